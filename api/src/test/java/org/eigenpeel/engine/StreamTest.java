package org.eigenpeel.engine;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import org.eigenpeel.coordinator.job.JobEvent;
import org.eigenpeel.formats.BlockReader;
import org.eigenpeel.formats.Table;
import org.eigenpeel.formats.Tables;
import org.eigenpeel.solver.Reference;
import org.eigenpeel.solver.result.Solution;
import org.eigenpeel.solver.rows.DenseRows;
import org.eigenpeel.solver.rows.RowBlock;
import org.eigenpeel.solver.rows.Shape;
import org.eigenpeel.solver.rows.Share;
import org.eigenpeel.solver.settings.Method;
import org.eigenpeel.solver.settings.ReadOptions;
import org.eigenpeel.solver.settings.SolverSettings;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Mini-batches, from files and from pipes. */
class StreamTest extends EngineTestBase {
    private static final double[][] ROWS = Reference.map(Reference.graded(6000, 30, 11), cell -> cell + 1e6);
    private static final Reference.Eigen EXACT = Reference.pca(ROWS);

    static Table piped(double[][] rows) {
        return piped(rows, () -> {});
    }

    /** The rows in order and once only, in blocks of 70; {@code atEnd} runs before the end is given. */
    static Table piped(double[][] rows, Runnable atEnd) {
        int columns = rows[0].length;
        return new Table() {
            @Override
            public String name() {
                return "a pipe";
            }

            @Override
            public Shape shape() {
                return new Shape(0, columns, false, 0, List.of(), List.of());
            }

            @Override
            public boolean onePass() {
                return true;
            }

            @Override
            public BlockReader read(Share share) {
                return new BlockReader() {
                    private int next;

                    @Override
                    public RowBlock next() {
                        int count = Math.min(70, rows.length - next);
                        if (count == 0) {
                            atEnd.run();
                            return null;
                        }
                        next += count;
                        return DenseRows.of(
                                count,
                                columns,
                                Arrays.stream(rows, next - count, next)
                                        .flatMapToDouble(Arrays::stream)
                                        .toArray());
                    }

                    @Override
                    public String locate(int row) {
                        return "a pipe";
                    }

                    @Override
                    public void close() {}
                };
            }
        };
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 2, 500, 10_000})
    void incrementalIsNearExactPcaWhateverTheBatch(int batch) {
        double[][] rows = batch < 10 ? Arrays.copyOf(ROWS, 1500) : ROWS;
        Reference.Eigen exact = Reference.pca(rows);
        Solution solution = solve(engine, piped(rows), job(top(8).batch(batch), null, null));
        assertThat(Reference.error(exact.vectors(), Arrays.copyOf(solution.components(), 3)))
                .isLessThan(0.05);
        assertThat(solution.rows()).isEqualTo(rows.length);
        assertThat(solution.residuals()).isNull();
        assertThat(solution.converged()).isFalse();
        assertThat(solution.shortfall()).isNull();
    }

    /** With 2K = d the summary loses nothing, so any error would be in the centring. */
    @Test
    void theMeanIsLearnedOnTheWay() {
        double[][] drifting = Reference.map(ROWS, cell -> cell);
        IntStream.range(0, drifting.length).forEach(i -> drifting[i][3] += i / 500.0);
        Reference.Eigen exact = Reference.pca(drifting);
        for (Table table : List.of(piped(drifting), Tables.of(drifting, ReadOptions.DEFAULTS))) {
            Solution solution = solve(engine, table, job(top(15).batch(700), null, null));
            assertThat(solution.eigenvalues()).containsExactly(Arrays.copyOf(exact.values(), 15), within(1e-8));
            assertThat(solution.mean()[3])
                    .isCloseTo(
                            Arrays.stream(drifting)
                                    .mapToDouble(row -> row[3])
                                    .average()
                                    .orElseThrow(),
                            within(1e-8));
            assertThat(solution.totalVariance())
                    .isCloseTo(Arrays.stream(exact.values()).sum(), within(1e-8));
        }
    }

    @ParameterizedTest
    @EnumSource(names = {"HEBB", "OJA", "EIGENGAME_ALPHA", "EIGENGAME_MU"})
    void stochasticRulesFindTheTopWithNoStepGiven(Method method) {
        Solution solution =
                solve(ROWS, top(3).method(method).batch(200).epochs(20).groups(2));
        assertThat(solution.run().rounds()).isEqualTo(600);
        assertThat(Reference.error(EXACT.vectors(), solution.components())).isLessThan(0.1);
        assertThat(solution.eigenvalues()).containsExactly(Arrays.copyOf(EXACT.values(), 3), within(0.02));
    }

    @Test
    void theOrderOfAFilesBatchesFollowsTheSeed() {
        SolverSettings.Builder settings =
                top(2).method(Method.POWER).batch(100).localSteps(30).epochs(2);
        double[][] first = solve(ROWS, settings.seed(1)).components();
        assertThat(solve(ROWS, settings.seed(1)).components()).isDeepEqualTo(first);
        // After so many steps the start is forgotten, and only the last batches matter.
        assertThat(Reference.error(first, solve(ROWS, settings.seed(2)).components()))
                .isGreaterThan(1e-3);
    }

    @Test
    void aStreamTooShortForEveryOwnerSaysSo() {
        assertThat(solve(ROWS, top(6).method(Method.HEBB).batch(2000)).shortfall())
                .contains("components 4-6 had started");
    }

    @Test
    void endingAnIdlePipeGivesTheModelSoFar() {
        CompletableFuture<Void> never = new CompletableFuture<>();
        CompletableFuture<Void> lastRound = new CompletableFuture<>();
        RunningJob running = engine.start(job(top(3).batch(500), null, null), piped(ROWS, never::join), event -> {
            if (event instanceof JobEvent.Progress progress && progress.round().round() == 12) {
                lastRound.complete(null);
            }
        });
        lastRound.join();
        running.endStream();
        Solution solution = running.result().join();
        never.complete(null);
        assertThat(solution.rows()).isEqualTo(6000);
        assertThat(Reference.error(EXACT.vectors(), solution.components())).isLessThan(0.1);
    }
}
