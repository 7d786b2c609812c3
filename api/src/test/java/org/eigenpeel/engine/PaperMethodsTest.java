package org.eigenpeel.engine;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.eigenpeel.coordinator.job.Job;
import org.eigenpeel.solver.BadInputException;
import org.eigenpeel.solver.Reference;
import org.eigenpeel.solver.linalg.Columns;
import org.eigenpeel.solver.linalg.Cores;
import org.eigenpeel.solver.linalg.Lanes;
import org.eigenpeel.solver.linalg.TallProducts;
import org.eigenpeel.solver.linalg.Vectors;
import org.eigenpeel.solver.method.Deflation;
import org.eigenpeel.solver.result.RoundRecord;
import org.eigenpeel.solver.result.Solution;
import org.eigenpeel.solver.settings.Method;
import org.eigenpeel.solver.settings.Schedule;
import org.eigenpeel.solver.settings.SolverSettings;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.nd4j.linalg.api.ndarray.INDArray;

/** The paper's methods and schedules on the real actors. */
class PaperMethodsTest extends EngineTestBase {
    private static final int SIZE = 24;
    private static final int K = 5;
    private static final Reference.Eigen PROBLEM = Reference.withSpectrum(SIZE, i -> 3.0 / i);
    private static final double[][] START =
            IntStream.range(0, K).mapToObj(k -> Vectors.random(0, k, SIZE)).toArray(double[][]::new);

    static Stream<Method> methods() {
        return Arrays.stream(Method.values()).filter(Method::fromPaper);
    }

    static Stream<Arguments> methodsAndGroups() {
        return methods().flatMap(method -> Stream.of(Arguments.of(method, 1), Arguments.of(method, 3)));
    }

    private static SolverSettings.Builder on(Method method) {
        return top(K).matrix(true).method(method);
    }

    /** The output is sorted by eigenvalue, which an unfinished run's owners need not be. */
    private static void assertSameVectors(Solution solution, double[][] expected) {
        for (double[] vector : expected) {
            assertThat(Arrays.stream(solution.components())
                            .mapToDouble(found -> Reference.error(new double[][] {vector}, new double[][] {found}))
                            .min()
                            .orElseThrow())
                    .isLessThan(1e-10);
        }
    }

    @ParameterizedTest
    @MethodSource("methodsAndGroups")
    void equalsItsListing(Method method, int groups) {
        for (int steps : new int[] {1, 3}) {
            Solution solution = solve(
                    PROBLEM.matrix(),
                    on(method)
                            .step(method.hasStep() ? 0.3 : null)
                            .rounds(8)
                            .localSteps(steps)
                            .groups(groups));
            assertSameVectors(solution, Listings.run(method, START, 8, steps, step -> PROBLEM.matrix(), t -> 0.3));
            assertThat(solution.shortfall()).isNull();
            assertThat(solution.run().history()).hasSize(8);
        }
    }

    @ParameterizedTest
    @MethodSource("methodsAndGroups")
    void onBatchesEqualsItsListing(Method method, int groups) {
        int batch = 30;
        double[][] rows = Reference.graded(16 * batch, SIZE, 4);
        IntFunction<double[][]> sigma = step -> Reference.map(
                Reference.covariance(Arrays.copyOfRange(rows, step * batch, (step + 1) * batch), false, false),
                cell -> cell * (batch - 1) / batch);
        Job job = job(
                top(K).method(method)
                        .step(method.hasStep() ? 0.7 : null)
                        .center(false)
                        .batch(batch)
                        .localSteps(2)
                        .groups(groups),
                null,
                null);
        Solution solution = solve(engine, StreamTest.piped(rows), job);
        assertThat(solution.run().rounds()).isEqualTo(8);
        assertSameVectors(solution, Listings.run(method, START, 8, 2, sigma, t -> 0.7 / (1 + t / 5.0)));
    }

    @ParameterizedTest
    @EnumSource(value = Method.class, names = "INCREMENTAL", mode = EnumSource.Mode.EXCLUDE)
    void everyScheduleReachesTheTolerance(Method method) {
        for (Schedule schedule : Schedule.values()) {
            Solution solution =
                    solve(PROBLEM.matrix(), on(method).schedule(schedule).groups(3));
            assertThat(solution.shortfall()).as("%s", schedule).isNull();
            assertThat(Reference.error(PROBLEM.vectors(), solution.components()))
                    .isLessThan(1e-6);
            assertThat(solution.eigenvalues()).containsExactly(Arrays.copyOf(PROBLEM.values(), K), within(1e-12));
        }
    }

    @Test
    void sequentialMovesOneOwnerAtATime() {
        List<RoundRecord> history = solve(
                        PROBLEM.matrix(),
                        on(Method.POWER).schedule(Schedule.SEQUENTIAL).rounds(20))
                .run()
                .history();
        for (int round = 1; round < 20; round++) {
            for (int k = 0; k < K; k++) {
                assertThat(history.get(round).residuals()[k]
                                != history.get(round - 1).residuals()[k])
                        .isEqualTo(k == round / 4);
            }
        }
    }

    @ParameterizedTest
    @MethodSource("methods")
    void defaultStepIgnoresTheScale(Method method) {
        double[][] rows = Reference.graded(600, SIZE, 9);
        for (Integer batch : Arrays.asList(null, 50)) {
            SolverSettings.Builder settings = top(K).method(method).batch(batch).rounds(12);
            assertSameVectors(
                    solve(Reference.map(rows, cell -> 1e6 * cell), settings),
                    solve(rows, settings).components());
        }
    }

    @ParameterizedTest
    @MethodSource("methods")
    void tooLowARankIsSaidSo(Method method) {
        Solution solution =
                solve(Reference.withSpectrum(SIZE, i -> Math.max(0, 4 - i)).matrix(), on(method));
        assertThat(solution.shortfall()).contains("davidson");
        assertThat(solution.run().rounds()).isLessThan(2000);
    }

    @Test
    void negativeEigenvalueIsSaidSo() {
        Solution solution =
                solve(Reference.withSpectrum(SIZE, i -> i == 2 ? -2 : 3.0 / i).matrix(), on(Method.POWER));
        assertThat(solution.converged()).isFalse();
        assertThat(solution.shortfall())
                .contains("Component 2 settled on a negative eigenvalue")
                .contains("davidson");
    }

    @ParameterizedTest
    @CsvSource({"OJA,50", "HEBB,1e308"})
    void divergenceIsSaidSo(Method method, double step) {
        Solution solution = solve(PROBLEM.matrix(), on(method).step(step));
        assertThat(solution.shortfall()).contains("diverged").contains("--step");
        assertThat(Arrays.stream(solution.components()).flatMapToDouble(Arrays::stream))
                .allMatch(Double::isFinite);
    }

    @Test
    void fewerRoundsThanOwnersAreRefused() {
        assertThatThrownBy(() -> solve(PROBLEM.matrix(), on(Method.POWER).rounds(K - 1)))
                .isInstanceOf(BadInputException.class)
                .hasMessageContaining("--rounds 5 or more");
    }

    @Test
    void powerLawAfter1200Rounds() {
        Reference.Eigen problem = Reference.withSpectrum(1000, i -> 1 / Math.sqrt(i));
        Solution solution = solve(
                problem.matrix(), top(30).matrix(true).method(Method.POWER).rounds(1200));
        assertThat(Reference.error(problem.vectors(), solution.components())).isLessThan(1e-6);
    }

    /** Theorem 1, with the utility xᵀg taken from the product's own deflation. */
    @Test
    void trueEigenvectorsAreTheOnlyEquilibrium() {
        double[][] truth = PROBLEM.vectors();
        for (int k = 0; k < K; k++) {
            for (int trial = 0; trial < 50; trial++) {
                double[] moved = Reference.unit(Reference.plus(truth[k], 1e-2, Vectors.random(trial, k, SIZE)));
                assertThat(utility(moved, Arrays.copyOf(truth, k)))
                        .isLessThan(utility(truth[k], Arrays.copyOf(truth, k)));
            }
        }
        double[][] lower = {truth[0]};
        assertThat(utility(Reference.unit(Reference.plus(truth[2], 1e-2, truth[1])), lower))
                .isGreaterThan(utility(truth[2], lower));
    }

    private static double utility(double[] x, double[][] lower) {
        double[] product = Reference.times(PROBLEM.matrix(), x);
        if (lower.length == 0) {
            return Reference.dot(x, product);
        }
        double[] values = Arrays.stream(lower)
                .mapToDouble(v -> Reference.dot(v, Reference.times(PROBLEM.matrix(), v)))
                .toArray();
        try (Lanes lanes = new Lanes(new Cores(1));
                INDArray g = Columns.detached(new double[][] {product});
                INDArray y = Columns.detached(new double[][] {x});
                INDArray v = Columns.detached(lower)) {
            new Deflation(new TallProducts(lanes)).deflate(g, y, v, values, v, Deflation.ABOVE_ALL);
            return Reference.dot(x, Columns.toArrays(g)[0]);
        }
    }

    @ParameterizedTest
    @MethodSource("methods")
    void aLooseToleranceDoesNotSettleForAWarmStartThatLacksTheFirstComponent(Method method) {
        double[][] warm = {PROBLEM.vectors()[1]};
        SolverSettings.Builder loose = on(method).components(1).tolerance(1e-2);

        Solution solution = solve(PROBLEM.matrix(), job(loose, null, warm));
        Solution cutShort = solve(PROBLEM.matrix(), job(loose.maxRounds(2), null, warm));

        assertThat(solution.converged()).isTrue();
        assertThat(solution.eigenvalues()[0]).isCloseTo(PROBLEM.values()[0], within(1e-6));
        assertThat(cutShort.shortfall()).contains("no larger eigenvalue");
    }

    @ParameterizedTest
    @MethodSource("methods")
    void aLooseToleranceDoesNotSettleForARandomStart(Method method) {
        // Any random vector is nearly an eigenvector of the flat part.
        double[][] matrix = Reference.withSpectrum(400, i -> i == 1 ? 1.3 : 1).matrix();

        Solution solution = solve(matrix, top(1).matrix(true).method(method).tolerance(0.1));

        assertThat(solution.eigenvalues()[0]).isCloseTo(1.3, within(0.01));
    }

    /** Theorem 2. With gaps that narrow as k grows, no lower owner holds owner k back from the rate λₖ₊₁/λₖ. */
    @Test
    void eachOwnerConvergesLinearlyOnceThoseBeforeItHave() {
        List<RoundRecord> history =
                solve(PROBLEM.matrix(), on(Method.POWER).rounds(200)).run().history();
        for (int k = 0; k < K; k++) {
            int owner = k;
            double[] tail = history.stream()
                    .mapToDouble(round -> round.residuals()[owner])
                    .filter(residual -> residual < 1e-8 && residual > 1e-12)
                    .toArray();
            assertThat(tail).hasSizeGreaterThan(10);
            for (int i = 1; i < tail.length; i++) {
                assertThat(tail[i] / tail[i - 1]).isLessThan(PROBLEM.values()[k + 1] / PROBLEM.values()[k] + 0.01);
            }
        }
    }
}
