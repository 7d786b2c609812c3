package org.eigenpeel.report;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
import org.eigenpeel.formats.RowSample;
import org.eigenpeel.formats.RowSample.Coverage;
import org.eigenpeel.formats.RowSample.Row;
import org.eigenpeel.solver.result.RowScores;
import org.eigenpeel.solver.result.Solution;
import org.eigenpeel.solver.rows.RowBlock;
import org.eigenpeel.solver.settings.Missing;

/**
 * The rows that the score plot shows.
 *
 * @param places each such as "line 12"; none if they are not known
 * @param byAxis for each of the first components, the rows' scores
 * @param cells each row's own; none if the fit gave the scores
 */
public record Points(
        List<String> labelNames,
        List<List<String>> labels,
        List<String> places,
        Coverage coverage,
        double[][] byAxis,
        List<RowBlock> cells) {
    /** From a sample in the solution's columns. */
    public static Points of(Solution solution, RowSample sample) {
        List<Row> rows = sample.rows();
        double[][] byAxis = new double[Math.min(Report.AXES, solution.components().length)][rows.size()];
        List<List<String>> labels = new ArrayList<>();
        List<String> places = new ArrayList<>();
        List<RowBlock> cells = new ArrayList<>();
        Projector projector = new Projector(solution, fill(solution, sample));
        for (Row row : rows) {
            double[] scores = projector.scores(row.cells());
            for (int k = 0; k < byAxis.length; k++) {
                byAxis[k][cells.size()] = scores[k];
            }
            labels.add(row.labels());
            if (!row.place().isEmpty()) {
                places.add(withoutFile(row.place()));
            }
            cells.add(row.cells());
        }
        return new Points(
                sample.labelNames(),
                labels,
                places.size() == rows.size() ? places : List.of(),
                sample.coverage(),
                byAxis,
                cells);
    }

    /** From the scores that the fit of this solution found. */
    public static Points of(
            Solution solution, RowScores scores, List<String> labelNames, IntFunction<List<String>> labelsOf) {
        return new Points(
                labelNames,
                Arrays.stream(scores.rows()).mapToObj(labelsOf).toList(),
                Arrays.stream(scores.rows()).mapToObj(row -> "row " + (row + 1)).toList(),
                scores.rows().length == solution.rows() ? Coverage.ALL : Coverage.SPREAD,
                Arrays.stream(scores.byComponent()).limit(Report.AXES).toArray(double[][]::new),
                List.of());
    }

    /** A model that is not centred keeps no means, so the sample's stand in for those that filled its gaps. */
    private static double[] fill(Solution solution, RowSample sample) {
        return solution.settings().center() || solution.readOptions().missingPolicy() != Missing.MEAN
                ? solution.mean()
                : sample.means();
    }

    private static String withoutFile(String place) {
        int afterFile = place.lastIndexOf(", ");
        return afterFile < 0 ? "" : place.substring(afterFile + 2);
    }
}
