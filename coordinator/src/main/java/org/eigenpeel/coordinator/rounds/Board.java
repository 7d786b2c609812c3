package org.eigenpeel.coordinator.rounds;

import java.util.Arrays;
import java.util.List;
import org.eigenpeel.protocol.Reply;
import org.eigenpeel.solver.method.Standing;
import org.eigenpeel.solver.result.Goals;

/** Every group's latest report, as of the slowest group's round. */
public record Board(int round, List<Reply.Report> reports, List<Standing> standings) {

    static Board of(int round, List<Reply.Report> reports) {
        return new Board(
                round,
                reports,
                reports.stream().flatMap(report -> report.standings().stream()).toList());
    }

    public double[] values() {
        return standings.stream().mapToDouble(Standing::value).toArray();
    }

    public long products() {
        return reports.stream().mapToLong(Reply.Report::products).sum();
    }

    public double[] squaredErrors() {
        return reports.stream()
                .flatMapToDouble(report -> Arrays.stream(report.squaredErrors()))
                .toArray();
    }

    /** The steps that the round had. */
    int steps() {
        return reports.stream().mapToInt(Reply.Report::steps).max().orElseThrow();
    }

    Goals goals(double tolerance) {
        return Goals.of(tolerance, values(), lowest());
    }

    double lowest() {
        return reports.stream()
                .mapToDouble(report -> report.outlook().lowest())
                .min()
                .orElseThrow();
    }
}
