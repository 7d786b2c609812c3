package org.eigenpeel.solver.rounds;

import java.util.ArrayList;
import java.util.List;
import org.eigenpeel.solver.method.GroupReport;
import org.eigenpeel.solver.method.OwnerStatus;
import org.eigenpeel.solver.result.Goals;

/**
 * Every group's latest report, as of the slowest group's round.
 *
 * @param owners those that have started, from owner 0 on with none left out
 */
public record RoundReports(int round, List<GroupReport> groups, List<OwnerStatus> owners) {

    static RoundReports of(int round, List<GroupReport> groups, List<OwnerRange> ranges) {
        List<OwnerStatus> owners = new ArrayList<>();
        for (int group = 0;
                group < groups.size() && owners.size() == ranges.get(group).first();
                group++) {
            owners.addAll(groups.get(group).owners());
        }
        return new RoundReports(round, groups, owners);
    }

    public double[] values() {
        return owners.stream().mapToDouble(OwnerStatus::value).toArray();
    }

    public int locked() {
        return (int) owners.stream().takeWhile(OwnerStatus::isLocked).count();
    }

    public long products() {
        return groups.stream().mapToLong(GroupReport::products).sum();
    }

    public double[] squaredErrors() {
        return owners.stream()
                .mapToDouble(OwnerStatus::squaredError)
                .filter(error -> !Double.isNaN(error))
                .toArray();
    }

    /** The steps that the round had. */
    int steps() {
        return groups.stream().mapToInt(GroupReport::steps).max().orElseThrow();
    }

    Goals goals(double tolerance) {
        return Goals.of(tolerance, values(), lowest());
    }

    double lowest() {
        return groups.stream()
                .mapToDouble(report -> report.search().lowest())
                .min()
                .orElseThrow();
    }

    boolean overflowed() {
        return owners.stream().anyMatch(owner -> owner.state() == OwnerStatus.State.OVERFLOWED);
    }
}
