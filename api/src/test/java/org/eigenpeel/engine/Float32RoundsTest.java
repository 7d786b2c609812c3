package org.eigenpeel.engine;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.eigenpeel.coordinator.job.Job;
import org.eigenpeel.coordinator.job.JobEvent;
import org.eigenpeel.formats.Table;
import org.eigenpeel.solver.Reference;
import org.eigenpeel.solver.result.RunFacts;
import org.eigenpeel.solver.result.Solution;
import org.eigenpeel.solver.settings.ReadOptions;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Rounds on a float32 copy of the cells, whose results must be those of float64. */
class Float32RoundsTest extends EngineTestBase {
    private static final int ROWS = 150;
    private static final int COLUMNS = 600;
    private static final String ON_COPY = "in memory as float32";
    private static final String NEEDS_FLOAT64 = "needs products in float64";

    @TempDir
    Path folder;

    /** Rows with these singular values. */
    private static double[][] rowsWith(IntToDoubleFunction singular) {
        double[][] square = Reference.withSpectrum(ROWS, singular).matrix();
        double[][] axes = Arrays.copyOf(Reference.withSpectrum(COLUMNS, i -> 1).vectors(), ROWS);
        return Arrays.stream(square)
                .map(row -> IntStream.range(0, ROWS)
                        .mapToObj(i -> Reference.plus(new double[COLUMNS], row[i], axes[i]))
                        .reduce((sum, term) -> Reference.plus(sum, 1, term))
                        .orElseThrow())
                .toArray(double[][]::new);
    }

    private Solution assertSolved(RowsCase problem, String side) throws IOException {
        Solution solution = new Way(side + "+float32", 0, null, null, 1)
                .solve(engine, null, problem.write(folder), ReadOptions.DEFAULTS, problem.settings);
        Reference.assertSolves(
                solution, problem.expected().matrix(), problem.expected().values());
        return solution;
    }

    @ParameterizedTest
    @CsvSource({"short-side, <f8, 1", "short-side, <f4, 0.02", "rows, <f8, 0.02", "rows, <f4, 1"})
    void aToleranceBelowFloat32IsReachedOnTheCopy(String side, String type, double fall) throws IOException {
        double[][] rows = Reference.map(rowsWith(i -> 1 / (1 + fall * i)), cell -> cell + 3);
        assertThat(assertSolved(new RowsCase("falling", type, rows), side).run().plan())
                .contains(ON_COPY);
    }

    @ParameterizedTest
    @ValueSource(strings = {"short-side", "rows"})
    void theFirstPassCountsAsReading(String side) throws IOException {
        RunFacts run = assertSolved(new RowsCase("falling", "<f8", rowsWith(i -> 1 / (1.0 + i))), side)
                .run();
        assertThat(run.readSeconds()).isStrictlyBetween(0.0, run.totalSeconds());
    }

    @ParameterizedTest
    @ValueSource(strings = {"short-side", "rows"})
    void aSteepSpectrumStartsAgainInFloat64(String side) throws IOException {
        Solution solution = assertSolved(new RowsCase("steep", "<f8", rowsWith(i -> Math.pow(0.3, i))), side);
        assertThat(solution.run().notices()).anyMatch(notice -> notice.contains(NEEDS_FLOAT64));
        assertThat(solution.run().plan()).doesNotContain(ON_COPY);
    }

    @ParameterizedTest
    @CsvSource({"short-side, 0.9, true", "rows, 0.9, true", "short-side, 0.3, false", "rows, 0.3, false"})
    void nodesShareTheCopyAndStartAgainTogether(String side, double fall, boolean staysOnCopy) throws Exception {
        RowsCase problem = new RowsCase("geometric", "<f8", rowsWith(i -> Math.pow(fall, i)));
        try (TestCluster cluster = new TestCluster(2, 4L << 30)) {
            Solution solution = new Way(side + "+float32", 2, null, null, 1)
                    .solve(engine, cluster, problem.write(folder), ReadOptions.DEFAULTS, problem.settings);
            Reference.assertSolves(
                    solution, problem.expected().matrix(), problem.expected().values());
            assertThat(solution.run().nodes()).isEqualTo(2);
            assertThat(solution.run().plan().contains(ON_COPY)).isEqualTo(staysOnCopy);
        }
    }

    /** Float32 splits them, or puts them in another order. */
    @ParameterizedTest
    @CsvSource({"short-side, 0", "short-side, 1e-8", "short-side, 1e-6", "rows, 0", "rows, 1e-8", "rows, 1e-6"})
    void valuesThatAreAllButEqualAtTheLastComponentAreToldApart(String side, double gap) throws IOException {
        double[][] rows = rowsWith(i -> i < 3 ? 9 - i : i < 15 ? 3 * (1 - gap * i) : 1.0 / i);
        assertSolved(new RowsCase("cluster", "<f8", rows).with(job -> job.center(false)), side);
    }

    @ParameterizedTest
    @CsvSource({
        "short-side, 1e-100",
        "short-side, 1e-19",
        "short-side, 1e29",
        "short-side, 1e45",
        "rows, 1e-19",
        "rows, 1e29",
        "rows, 1e100"
    })
    void cellsNearOrBeyondTheEndsOfFloat32AreSolvedToo(String side, double scale) throws IOException {
        assertSolved(new RowsCase("scaled", "<f8", rowsWith(i -> scale / (1.0 + i))), side);
    }

    @ParameterizedTest
    @ValueSource(strings = {"short-side", "rows"})
    void aFileThatChangesDuringTheRoundsIsRefused(String side) throws IOException {
        Path file = new RowsCase("falling", "<f8", rowsWith(i -> 1 / (1.0 + i))).write(folder);
        Job job = new Job("test", List.of(file.toString()), ReadOptions.DEFAULTS, top(3).build(), null, null);
        try (Table table = open(file)) {
            assertThatThrownBy(() -> forced(
                            side + "+float32",
                            1,
                            () -> engine.start(job, table, event -> emptyOnRound(event, file))
                                    .result()
                                    .join()))
                    .hasMessageContaining("changed");
        }
    }

    private static void emptyOnRound(JobEvent event, Path file) {
        try {
            if (event instanceof JobEvent.Progress) {
                Files.write(file, new byte[0]);
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
