package org.eigenpeel.report;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.eigenpeel.solver.result.RoundRecord;
import org.jspecify.annotations.Nullable;

/** The history, thinned to what a chart can show. The first and last rounds and owners always stay. */
final class Convergence {
    private static final int MOST_ROUNDS = 250;
    private static final int MOST_OWNERS = 50;

    private Convergence() {}

    static Map<String, Object> of(List<RoundRecord> history) {
        int ownerCount = 0;
        List<RoundRecord> kept = new ArrayList<>();
        List<Integer> rounds = new ArrayList<>();
        List<Double> metricM = new ArrayList<>();
        List<@Nullable Double> metricE = new ArrayList<>();
        for (int place : Report.spread(history.size(), MOST_ROUNDS)) {
            RoundRecord round = history.get(place);
            kept.add(round);
            rounds.add(round.round());
            metricM.add(round.metricM());
            metricE.add(round.metricE());
            ownerCount = Math.max(ownerCount, round.residuals().length);
        }
        List<Integer> owners = new ArrayList<>();
        List<String> residuals = new ArrayList<>();
        for (int owner : Report.spread(ownerCount, MOST_OWNERS)) {
            double[] line = new double[kept.size()];
            for (int place = 0; place < line.length; place++) {
                double[] measured = kept.get(place).residuals();
                line[place] = owner < measured.length ? measured[owner] : Double.NaN;
            }
            owners.add(owner + 1);
            residuals.add(Report.packed(line));
        }
        return Map.of(
                "recorded", history.size(),
                "rounds", rounds,
                "metricM", metricM,
                "metricE", metricE,
                "ownerCount", ownerCount,
                "owners", owners,
                "residuals", residuals);
    }
}
