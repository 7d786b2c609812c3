package org.eigenpeel.server.store;

import java.time.Instant;
import java.util.List;
import java.util.Map;
import org.eigenpeel.protocol.http.JobRequest;
import org.eigenpeel.protocol.http.Json;
import org.eigenpeel.solver.result.Checkpoint;
import org.eigenpeel.solver.result.RoundRecord;
import org.eigenpeel.solver.result.RunFacts;
import org.eigenpeel.solver.result.Solution;
import org.eigenpeel.solver.settings.ReadOptions;
import org.eigenpeel.solver.settings.SolverSettings;

/** Small things to store. */
public final class Samples {
    private Samples() {}

    public static JobRequest request(String input) {
        return JobRequest.parse(Json.write(Map.of("inputs", List.of(input))));
    }

    public static JobRecord job(String id, long sequence) {
        return JobRecord.of(id, sequence, Instant.EPOCH, request("rows.csv"));
    }

    public static Checkpoint checkpoint(int round) {
        return new Checkpoint(
                round,
                new double[][] {{0.6, 0.8}, {-0.8, 0.6}},
                List.of(
                        new RoundRecord(round - 1, 0.25, 2, new double[0], 3, null),
                        new RoundRecord(round, 0.5, 4, new double[] {1e-3, 1e-2}, 3.5, 0.125)),
                new double[0]);
    }

    public static Solution solution(double eigenvalue) {
        RunFacts run = new RunFacts(
                7, 1, 1, 0, 0, 0.1, 0.2, 0.3, "plan", List.of(), checkpoint(7).history());
        return new Solution(
                5,
                List.of(),
                List.of(),
                new double[] {eigenvalue},
                new double[][] {{0.6, 0.8}},
                new double[2],
                new double[] {1, 1},
                10.0,
                new double[] {0},
                true,
                null,
                eigenvalue,
                null,
                run,
                SolverSettings.builder().build(),
                ReadOptions.DEFAULTS,
                new double[0]);
    }
}
