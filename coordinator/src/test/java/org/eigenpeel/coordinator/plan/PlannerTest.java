package org.eigenpeel.coordinator.plan;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.ByteBuffer;
import java.util.Collections;
import java.util.List;
import java.util.stream.Stream;
import org.eigenpeel.formats.BlockReader;
import org.eigenpeel.formats.Table;
import org.eigenpeel.protocol.Capacity;
import org.eigenpeel.solver.BadInputException;
import org.eigenpeel.solver.linalg.BlasKernels;
import org.eigenpeel.solver.operator.Route;
import org.eigenpeel.solver.rows.ColumnReader;
import org.eigenpeel.solver.rows.DenseRows;
import org.eigenpeel.solver.rows.Shape;
import org.eigenpeel.solver.rows.Share;
import org.eigenpeel.solver.settings.Layout;
import org.eigenpeel.solver.settings.ReadOptions;
import org.eigenpeel.solver.settings.SolverSettings;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

class PlannerTest {
    private static final long GB = 1L << 30;

    private static Planner planner(
            long rows, int columns, long sparseEntries, int nodes, long memory, SolverSettings.Builder settings) {
        Shape shape = new Shape(
                rows,
                columns,
                sparseEntries > 0,
                sparseEntries > 0 ? 12 * sparseEntries : 8 * rows * columns,
                List.of(),
                List.of());
        return planner(shape, false, nodes, memory, settings, BlasKernels.PACKING);
    }

    private static Planner planner(
            Shape shape,
            boolean byColumns,
            int nodes,
            long memory,
            SolverSettings.Builder settings,
            BlasKernels kernels) {
        Table table = new Table() {
            @Override
            public ColumnReader byColumns() {
                return !byColumns
                        ? null
                        : new ColumnReader() {
                            @Override
                            public int rows() {
                                return (int) shape.rows();
                            }

                            @Override
                            public boolean transposed() {
                                return false;
                            }

                            @Override
                            public DenseRows read(int from, int to, ByteBuffer scratch) {
                                throw new AssertionError("Planning reads no columns");
                            }
                        };
            }

            @Override
            public String name() {
                return "input";
            }

            @Override
            public Shape shape() {
                return shape;
            }

            @Override
            public BlockReader read(Share share) {
                throw new AssertionError("Planning reads no rows");
            }
        };
        return new Planner(
                table,
                ReadOptions.DEFAULTS,
                settings.build(),
                Collections.nCopies(nodes, new Capacity(memory, memory / 4, 2)),
                kernels);
    }

    private static Plan plan(long rows, int columns, long sparseEntries, int nodes, long memory) {
        return planner(rows, columns, sparseEntries, nodes, memory, SolverSettings.builder())
                .plan();
    }

    @Test
    void tallDataGetsTheCovarianceWhateverItsLength() {
        assertThat(plan(1_000_000_000, 784, 0, 1, GB).route()).isEqualTo(Route.COVARIANCE);
        Plan shared = plan(60_000_000, 784, 0, 3, GB);
        assertThat(shared.route()).isEqualTo(Route.COVARIANCE);
        assertThat(shared.nodes()).isEqualTo(3);
        assertThat(shared.dividesData()).isTrue();
    }

    @Test
    void theReplicatedLayoutPutsAGroupOnEachNode() {
        assertThat(planner(60_000, 784, 0, 3, GB, SolverSettings.builder().layout(Layout.REPLICATED))
                        .plan()
                        .line())
                .contains("3 groups, replicated on 3 nodes");
    }

    @Test
    void evenOneComponentOfALargeFileGainsFromTheCopy() {
        Shape shape = new Shape(5000, 40_000, false, 8L * 5000 * 40_000, List.of(), List.of());
        assertThat(BlasKernels.values())
                .allMatch(kernels -> planner(
                                shape,
                                true,
                                1,
                                16 * GB,
                                SolverSettings.builder().components(1),
                                kernels)
                        .plan()
                        .runsOnCopy());
    }

    @Test
    void aFileThatIsLargeBothWaysIsCopiedToFloat32IfThatFitsAndCanReachTheTolerance() {
        Shape shape = new Shape(20_000, 50_000, false, 8L * 20_000 * 50_000, List.of(), List.of());
        for (BlasKernels kernels : BlasKernels.values()) {
            Plan plan = planner(shape, true, 1, 6 * GB, SolverSettings.builder(), kernels)
                    .plan();
            assertThat(plan.runsOnCopy()).isTrue();
            assertThat(plan.peakBytes()).isBetween(shape.bytes() / 2, shape.bytes() * 6 / 10);
            assertThat(List.of(
                            planner(shape, true, 1, 4 * GB, SolverSettings.builder(), kernels),
                            planner(shape, false, 1, 16 * GB, SolverSettings.builder(), kernels),
                            planner(
                                    shape,
                                    true,
                                    1,
                                    16 * GB,
                                    SolverSettings.builder().tolerance(1e-9),
                                    kernels),
                            planner(shape, true, 1, 16 * GB, SolverSettings.builder(), kernels)
                                    .inFloat64()))
                    .noneMatch(planner -> planner.plan().runsOnCopy());
        }
    }

    @Test
    void shortDataGetsTheGramMatrix() {
        assertThat(plan(500, 500_000, 0, 1, 16 * GB).route()).isEqualTo(Route.GRAM);
    }

    @Test
    void shortSparseDataGetsTheGramMatrixOnOneNodeWhileItsRowsAreHeld() {
        SolverSettings.Builder many = SolverSettings.builder().components(50);
        Plan plan = planner(2000, 100_000, 20_000_000, 3, 16 * GB, many).plan();
        assertThat(plan.route()).isEqualTo(Route.GRAM);
        assertThat(plan.nodes()).isEqualTo(1);
        assertThat(planner(2000, 200_000, 200_000_000, 1, 2 * GB, many).plan().route())
                .isNotEqualTo(Route.GRAM);
        assertThat(planner(20_000, 100_000, 2_000_000, 1, 64 * GB, many).plan().route())
                .isEqualTo(Route.SHORT_SIDE);
    }

    @Test
    void roundsOverRowsGiveWayToTheCovarianceOnlyWhenMuchIsLeft() {
        Planner planner =
                planner(20_000, 6000, 0, 1, 16 * GB, SolverSettings.builder().components(5));
        assertThat(planner.plan().route()).isEqualTo(Route.ROWS);
        long usual = planner.expected().products();
        assertThat(planner.quickerFor(new Outlook(5, 2 * usual, 0.8))).isNull();
        assertThat(planner.quickerFor(new Outlook(5, 4 * usual, 0.1)).plan().route())
                .isEqualTo(Route.COVARIANCE);
        assertThat(planner.quickerFor(new Outlook(1500, 10, 0)).plan().route()).isEqualTo(Route.COVARIANCE);
        assertThat(planner(20_000, 6000, 0, 1, GB, SolverSettings.builder().components(5))
                        .quickerFor(new Outlook(5, 4 * usual, 0.1)))
                .isNull();
    }

    @Test
    void aGramMatrixHoldsForMoreRowsThanWereGuessedAsFarAsItFits() {
        SolverSettings.Builder many = SolverSettings.builder().components(100);
        assertThat(planner(2000, 50_000, 0, 1, 16 * GB, many).mostRows()).isEqualTo(6000);
        assertThat(planner(2000, 50_000, 0, 1, GB, many).mostRows()).isBetween(2000L, 5000L);
        assertThat(planner(50_000, 200, 0, 1, GB, many).mostRows()).isEqualTo(Long.MAX_VALUE);
    }

    @Test
    void scaledGenotypesAreTakenToBeFlat() {
        Shape calls = new Shape(2500, 100_000, false, 250_000_000, List.of(), List.of());
        assertThat(Stream.of(
                                SolverSettings.builder().scale(true),
                                SolverSettings.builder().genotypeScale(true))
                        .map(settings -> planner(calls, true, 1, 16 * GB, settings, BlasKernels.AVX_512)
                                .plan()
                                .route()))
                .containsExactly(Route.SHORT_SIDE, Route.GRAM);
    }

    @Test
    void aLargeShareOfTheSpectrumGoesToLapack() {
        assertThat(planner(60_000, 1000, 0, 1, 16 * GB, SolverSettings.builder().components(600))
                        .plan()
                        .wholeSpace())
                .isTrue();
    }

    @Test
    void dataThatIsLargeBothWaysIsShardedUnderOneGroup() {
        assertThat(plan(60_000, 50_176, 0, 1, 64 * GB).line())
                .contains("wide operator")
                .contains("in memory");
        assertThat(plan(60_000, 50_176, 0, 3, 16 * GB).line()).contains("1 group, sharded on 3 nodes");
    }

    @Test
    void sparseDataIsNeverMadeDense() {
        assertThat(plan(1_000_000, 20, 2_000_000, 1, GB).route()).isEqualTo(Route.COVARIANCE);
        assertThat(plan(1_000_000, 100_000, 5_000_000, 1, 8 * GB).line()).contains("sparse operator");
        assertThat(plan(20_000, 1_000_000, 5_000_000, 1, 8 * GB).route()).isEqualTo(Route.SHORT_SIDE);
    }

    @Test
    void sparseDataGetsLanczosUnlessThereAreVectorsToStartFrom() {
        SolverSettings.Builder many = SolverSettings.builder().components(100);
        assertThat(planner(200_000, 50_000, 20_000_000, 1, 8 * GB, many)
                        .plan()
                        .lanczos()
                        .isUsed())
                .isTrue();
        Planner resuming = planner(200_000, 50_000, 20_000_000, 1, 8 * GB, many);
        resuming.resume();
        assertThat(resuming.plan().lanczos().isUsed()).isFalse();
    }

    @Test
    void quickLanczosStepsMakeLongerRounds() {
        assertThat(plan(60_000, 20_000, 0, 1, 64 * GB).lanczos().steps()).isEqualTo(12);
        assertThat(plan(1_000_000, 600, 0, 1, 64 * GB).lanczos().steps()).isGreaterThan(20);
    }

    @Test
    void denseRowsGetFewVectorsAtATimeUnlessEachPassReadsThemAgain() {
        Plan held = plan(60_000, 20_000, 0, 1, 64 * GB);
        assertThat(held.route()).isEqualTo(Route.ROWS);
        assertThat(held.lanczos().width()).isBetween(1, 4);
        Plan onDisk = plan(60_000, 20_000, 0, 1, GB);
        assertThat(onDisk.route()).isEqualTo(Route.ROWS);
        assertThat(onDisk.lanczos().width()).isNotIn(2, 4);
    }

    @ParameterizedTest
    @EnumSource(BlasKernels.class)
    void aLargeDenseMatrixGetsEightVectorsAtATime(BlasKernels kernels) {
        Shape shape = new Shape(9000, 9000, false, 8L * 9000 * 9000, List.of(), List.of());
        SolverSettings.Builder settings = SolverSettings.builder().matrix(true).components(15);
        assertThat(planner(shape, false, 1, 16 * GB, settings, kernels)
                        .plan()
                        .lanczos()
                        .width())
                .isEqualTo(8);
    }

    @Test
    void kernelsThatDoNotPackTakeMoreVectorsInAPass() {
        assertThat(Stream.of(BlasKernels.PACKING, BlasKernels.AVX_512)
                        .map(kernels ->
                                widePlan(Double.BYTES, true, kernels).lanczos().width()))
                .containsExactly(4, 8);
    }

    @ParameterizedTest
    @CsvSource({"8, true, SHORT_SIDE", "4, true, SHORT_SIDE", "8, false, ROWS", "4, false, ROWS"})
    void wideDataTakesTheShortSideOnlyIfItCanBeReadByColumns(int cellBytes, boolean byColumns, Route route) {
        for (BlasKernels kernels : BlasKernels.values()) {
            assertThat(widePlan(cellBytes, byColumns, kernels).route()).isEqualTo(route);
        }
    }

    private static Plan widePlan(int cellBytes, boolean byColumns, BlasKernels kernels) {
        Shape shape = new Shape(8000, 100_000, false, 8000L * 100_000 * cellBytes, List.of(), List.of());
        return planner(shape, byColumns, 1, 64 * GB, SolverSettings.builder(), kernels)
                .plan();
    }

    @Test
    void rowsBeyondTheBudgetAreReadAgain() {
        Plan plan = plan(60_000, 50_176, 0, 1, GB);
        assertThat(plan.line()).contains("read again each round");
        assertThat(plan.budgets().get(0)).isBetween(GB / 8, GB / 2);
    }

    @Test
    void aSpareSumNeverCostsAJobItsRouteOrItsRows() {
        assertThat(plan(2000, 200_000, 0, 1, 16 * GB).spareSum()).isTrue();
        Plan tight = plan(2000, 200_000, 0, 1, 680L << 20);
        assertThat(tight.route()).isEqualTo(Route.GRAM);
        assertThat(tight.spareSum()).isFalse();
        Plan onDisk = plan(60_000, 50_176, 0, 1, 16 * GB);
        assertThat(onDisk.line()).contains("read again each round");
        assertThat(onDisk.spareSum()).isFalse();
    }

    @Test
    void aSearchSpaceTooLargeForANodeIsNarrowed() {
        Plan plan = planner(
                        2_000_000,
                        1_000_000,
                        20_000_000,
                        1,
                        40 * GB,
                        SolverSettings.builder().components(400))
                .plan();
        assertThat(plan.window()).isLessThan(400);
        assertThat(plan.peakBytes()).isLessThan(40 * GB);
    }

    @Test
    void whatCannotFitIsRefusedWithTheFigures() {
        assertThatThrownBy(() -> plan(10, 2_000_000_000, 5, 1, GB))
                .isInstanceOf(BadInputException.class)
                .hasMessageContaining("2,000,000,000 columns need about")
                .hasMessageContaining("it has 1.0 GB");
    }

    @Test
    void explainingListsEachOption() {
        assertThat(planner(4000, 50_176, 0, 1, GB, SolverSettings.builder()).explain())
                .anyMatch(line -> line.startsWith("covariance") && line.endsWith("does not fit"))
                .anyMatch(line -> line.startsWith("wide operator") && line.contains("read again"));
    }
}
