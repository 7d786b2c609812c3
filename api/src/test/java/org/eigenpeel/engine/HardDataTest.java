package org.eigenpeel.engine;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.eigenpeel.coordinator.job.Job;
import org.eigenpeel.solver.BadInputException;
import org.eigenpeel.solver.Reference;
import org.eigenpeel.solver.result.Solution;
import org.eigenpeel.solver.settings.SolverSettings;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Data at the edges of what is valid, and beyond them, each with 1, 2 and 3 groups where groups matter. */
class HardDataTest extends EngineTestBase {
    private static final double[][] DATA = Reference.graded(3000, 12, 7);

    @ParameterizedTest
    @ValueSource(ints = {1, 2, 3})
    void allComponents(int groups) {
        Reference.Eigen expected = Reference.pca(DATA);
        Reference.assertSolves(solve(DATA, top(12).groups(groups)), expected.matrix(), expected.values());
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 2, 3})
    void oneColumn(int groups) {
        Solution solution =
                solve(new double[][] {{1}, {2}, {6}}, SolverSettings.builder().groups(groups));
        assertThat(solution.eigenvalues()).containsExactly(new double[] {7}, within(1e-14));
        assertThat(solution.components()).isDeepEqualTo(new double[][] {{1}});
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 2, 3})
    void hugeOffsetCancelsNothing(int groups) {
        double[][] shifted = Reference.map(DATA, cell -> cell + 1e9);
        Reference.Eigen expected = Reference.pca(Reference.map(shifted, cell -> cell - 1e9));
        Reference.assertSolves(solve(shifted, top(5).groups(groups)), expected.matrix(), expected.values());
    }

    @Test
    void driftingMeanCancelsNothing() {
        double[][] data = Reference.graded(40_000, 4, 3);
        for (int i = 20; i < data.length; i++) {
            data[i][0] += 1e4;
        }
        Reference.Eigen expected = Reference.pca(data);
        Reference.assertSolves(solve(data, top(4)), expected.matrix(), expected.values());
    }

    @ParameterizedTest
    @CsvSource({"1e-100,1", "1e-100,2", "1e-100,3", "1e100,1", "1e100,2", "1e100,3"})
    void extremeMagnitudes(double factor, int groups) {
        double[][] data = Reference.map(DATA, cell -> cell * factor);
        double[] values = Arrays.stream(Reference.pca(DATA).values())
                .map(value -> value * factor * factor)
                .toArray();
        double[][] covariance = Reference.covariance(data, true, false);
        Reference.assertSolves(solve(data, top(5).groups(groups)), covariance, values);
        Reference.assertSolves(solve(covariance, top(5).matrix(true).groups(groups)), covariance, values);
    }

    @ParameterizedTest
    @CsvSource({"1e-200,too small", "1e200,too large"})
    void squaresOutOfRangeAreRefused(double factor, String cause) {
        for (boolean scale : List.of(false, true)) {
            assertThatThrownBy(() -> solve(Reference.map(DATA, cell -> cell * factor), top(2).scale(scale)))
                    .isInstanceOf(BadInputException.class)
                    .hasMessageContaining(cause);
        }
    }

    @ParameterizedTest
    @CsvSource({"true,true", "false,true", "false,false"})
    void centringAndScaling(boolean center, boolean scale) {
        double[][] data = Reference.map(DATA, cell -> cell + 0.3);
        Reference.Eigen expected = Reference.lapack(Reference.covariance(data, center, scale));
        Solution solution = solve(data, top(4).center(center).scale(scale));
        Reference.assertSolves(solution, expected.matrix(), expected.values());
        assertThat(solution.totalVariance())
                .isCloseTo(Arrays.stream(expected.values()).sum(), withinPercentage(1e-10));
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 2, 3})
    void constantColumnIsNamedAndHasNoWeight(int groups) {
        double[][] data = Arrays.stream(DATA)
                .map(row -> DoubleStream.concat(Arrays.stream(row), DoubleStream.of(0.1))
                        .toArray())
                .toArray(double[][]::new);
        Solution solution = solve(data, top(4).scale(true).groups(groups));
        assertThat(solution.run().notices()).contains("Constant, so given no weight: column 13.");
        assertThat(solution.eigenvalues())
                .containsExactly(
                        Arrays.copyOf(
                                Reference.lapack(Reference.covariance(DATA, true, true))
                                        .values(),
                                4),
                        within(1e-12));
        assertThat(solution.totalVariance()).isCloseTo(12, within(1e-12));
        assertThat(Arrays.stream(solution.components()).map(component -> component[12]))
                .containsOnly(0.0);
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 2, 3})
    void noVarianceIsSaidSo(int groups) {
        for (boolean scale : List.of(false, true)) {
            Solution solution =
                    solve(Reference.map(DATA, cell -> 0.7), top(3).scale(scale).groups(groups));
            Reference.assertSolves(solution, new double[12][12], new double[3]);
            assertThat(solution.run().notices()).anyMatch(notice -> notice.contains("no variance"));
            assertThat(solution.explainedVarianceRatio()).isNull();
        }
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 2, 3})
    void stoppingShortNamesTheComponents(int groups) {
        Solution solution =
                solve(Reference.gaussian(400, 200, 1), top(5).maxRounds(2).groups(groups));
        assertThat(solution.converged()).isFalse();
        assertThat(solution.run().rounds()).isEqualTo(2);
        assertThat(solution.shortfall()).contains("components 1-5 did not reach");
    }

    @ParameterizedTest
    @CsvSource({"0.1,1", "0.5,2", "0.9,1", "0.9,3", "0.9999,2"})
    void shareOfVarianceKeepsTheFewest(double share, int groups) {
        double[][] data = Reference.graded(600, 120, 2);
        Reference.Eigen expected = Reference.pca(data);
        double trace = Arrays.stream(expected.values()).sum();
        int fewest = IntStream.rangeClosed(1, 120)
                .filter(count -> Arrays.stream(expected.values(), 0, count).sum() > share * trace)
                .findFirst()
                .orElseThrow();
        Solution solution = solve(data, SolverSettings.builder().variance(share).groups(groups));
        assertThat(solution.eigenvalues()).hasSize(fewest);
        Reference.assertSolves(solution, expected.matrix(), expected.values());
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 2, 3})
    void warmStartFindsWhatItMissed(int groups) {
        Reference.Eigen problem = Reference.withSpectrum(200, i -> 1.0 / i);
        Job job =
                job(top(6).matrix(true).groups(groups), problem.vectors(), Arrays.copyOfRange(problem.vectors(), 1, 7));
        Solution solution = solve(problem.matrix(), job);
        Reference.assertSolves(solution, problem.matrix(), problem.values());
        assertThat(solution.metricE())
                .isCloseTo(Reference.error(problem.vectors(), solution.components()), within(1e-14))
                .isLessThan(1e-6);
        assertThat(solution.metricM()).isCloseTo(1 + 1 / 4.0 + 1 / 9.0 + 1 / 16.0 + 1 / 25.0 + 1 / 36.0, within(1e-12));
    }

    @Test
    void sameSeedGivesTheSameBits() {
        double[][] data = Reference.graded(5000, 150, 5);
        assertThat(solve(data, top(9).groups(3)).components())
                .isDeepEqualTo(solve(data, top(9).groups(3)).components());
    }

    @Test
    void refusalsNameTheCause() {
        double[][] lopsided = {{1, 2, 0}, {2, 1, 5}, {0, 5.001, 1}};
        assertThatThrownBy(() -> solve(lopsided, top(1).matrix(true)))
                .hasMessageContaining("not symmetric")
                .hasMessageContaining("5.001");
        assertThatThrownBy(() -> solve(DATA, top(1).matrix(true))).hasMessageContaining("not a square");
        assertThatThrownBy(() -> solve(DATA, top(13))).hasMessageContaining("-k 13 is more than the 12 columns");
        assertThatThrownBy(() -> solve(Arrays.copyOf(DATA, 3), top(4)))
                .hasMessageContaining("-k 4 is more than the 3 rows");
        assertThatThrownBy(() -> solve(Arrays.copyOf(DATA, 1), top(1))).hasMessageContaining("only one row");
        assertThatThrownBy(() -> solve(DATA, job(top(1), lopsided, null)))
                .hasMessageContaining("--truth has vectors of length 3");
    }

    @Test
    void dominantColumnSuggestsScaling() {
        double[][] data = Reference.map(DATA, cell -> cell);
        Arrays.stream(data).forEach(row -> row[2] *= 1000);
        assertThat(solve(data, top(1)).run().notices())
                .anyMatch(notice -> notice.startsWith("Column 3 holds") && notice.contains("--scale"));
    }
}
