package org.eigenpeel.engine;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import org.eigenpeel.coordinator.job.Job;
import org.eigenpeel.coordinator.plan.Planner;
import org.eigenpeel.formats.Table;
import org.eigenpeel.formats.Tables;
import org.eigenpeel.solver.Reference;
import org.eigenpeel.solver.result.Solution;
import org.eigenpeel.solver.settings.Missing;
import org.eigenpeel.solver.settings.ReadOptions;
import org.eigenpeel.solver.settings.SolverSettings;
import org.eigenpeel.solver.settings.Which;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Jobs whose rounds turn out far dearer than their plan expected. */
class SecondPlanTest extends EngineTestBase {
    private static final int SIZE = 400;
    private static final String ANOTHER_PLAN = "another plan";

    @TempDir
    Path folder;

    /** The lowest values of a spectrum that falls geometrically lie far too close for any iteration. */
    private static double[][] kernel() {
        return Reference.withSpectrum(SIZE, i -> Math.pow(0.95, i)).matrix();
    }

    private static SolverSettings.Builder lowest() {
        return top(3).matrix(true).which(Which.SMALLEST);
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void aMatrixThatIterationCannotSolveIsSolvedWhole(boolean onCluster) throws IOException {
        double[][] matrix = kernel();
        Solution solution;
        if (onCluster) {
            Path file = Files.write(folder.resolve("kernel.npy"), Forms.npy(matrix, "<f8"));
            try (TestCluster cluster = new TestCluster(2, 4L << 30)) {
                solution = TestCluster.solutionOf(
                        cluster.run(List.of(file.toString()), ReadOptions.DEFAULTS, lowest(), 2, null));
            }
        } else {
            solution = solve(matrix, lowest());
        }
        double[] rising =
                Arrays.stream(Reference.lapack(matrix).values()).sorted().toArray();
        Reference.assertSolves(solution, matrix, rising);
        assertThat(solution.run().plan()).contains("whole space");
        assertThat(solution.run().notices()).anyMatch(notice -> notice.contains(ANOTHER_PLAN));
        assertThat(solution.run().rounds()).isEqualTo(1);
    }

    @Test
    void aJobWhoseRoundsAreLimitedKeepsItsPlan() {
        Solution solution = solve(kernel(), lowest().maxRounds(150));
        assertThat(solution.converged()).isFalse();
        assertThat(solution.run().rounds()).isEqualTo(150);
    }

    @Test
    void aSpectrumThatFallsQuicklyKeepsItsPlan() {
        assertThat(solve(kernel(), top(3).matrix(true)).run().notices())
                .noneMatch(notice -> notice.contains(ANOTHER_PLAN));
    }

    @ParameterizedTest
    @CsvSource({"900, 600, text, rows", "600, 900, <f4, short-side", "400, 600, sparse, rows", "400, 600, <f8, rows"})
    void aShareOfAFlatSpectrumMovesToAMatrix(int rows, int columns, String type, String firstRoute) throws Exception {
        RowsCase problem = new RowsCase("flat", type, Reference.gaussian(rows, columns, 3))
                .withGaps(Missing.MEAN)
                .with(job -> job.components(null).variance(0.6));
        List<String> inputs = List.of(problem.write(folder).toString());
        Job job = new Job("test", inputs, problem.reading(folder), problem.settings.build(), null, null);
        try (Table table = Tables.open(inputs, job.readOptions())) {
            // Only the first plan is forced: its line is the first event.
            Solution solution = forced(
                    firstRoute,
                    1,
                    () -> engine.start(job, table, event -> System.clearProperty(Planner.FORCED_ROUTE))
                            .result()
                            .join());
            assertThat(solution.run().notices()).anyMatch(notice -> notice.contains(ANOTHER_PLAN));
            assertThat(solution.run().plan()).contains("in one pass");
            assertThat(solution.eigenvalues()).hasSize(problem.count());
            Reference.assertSolves(
                    solution, problem.expected().matrix(), problem.expected().values());
        }
    }
}
