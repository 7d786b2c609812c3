package org.eigenpeel.engine;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.eigenpeel.coordinator.job.Job;
import org.eigenpeel.formats.Tables;
import org.eigenpeel.solver.Reference;
import org.eigenpeel.solver.result.Solution;
import org.eigenpeel.solver.settings.Method;
import org.eigenpeel.solver.settings.ReadOptions;
import org.eigenpeel.solver.settings.Resources;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Inputs on which a plausible answer would be the wrong one. */
class NumbersTest extends EngineTestBase {

    @TempDir
    Path folder;

    @ParameterizedTest
    @CsvSource({"covariance+plain,1", "covariance+plain,3", "rows+plain,2", "rows+filter,1"})
    void aLooseWarmStartFindsANewLargestComponent(String route, int groups) {
        double[][] rows = Reference.graded(5000, 200, 1);
        Reference.Eigen before = Reference.pca(rows);
        double[] column = Reference.gaussian(1, 5000, 2)[0];
        // Uncorrelated with the old components, which therefore stay eigenvectors.
        for (int pass = 0; pass < 3; pass++) {
            for (int k = 0; k < 3; k++) {
                double[] scores = Reference.unit(Reference.times(rows, before.vectors()[k]));
                column = Reference.plus(column, -Reference.dot(column, scores), scores);
            }
        }
        column = Reference.unit(column);
        for (int i = 0; i < rows.length; i++) {
            rows[i][150] = column[i] * Math.sqrt(1.5 * 4999);
        }
        Job job = job(top(3).tolerance(1e-2).groups(groups), null, Arrays.copyOf(before.vectors(), 3));
        Solution solution = forced(route, 1, () -> solve(rows, job));
        assertThat(solution.converged()).isTrue();
        assertThat(solution.eigenvalues())
                .containsExactly(Arrays.copyOf(Reference.pca(rows).values(), 3), within(1e-3));
        assertThat(solution.eigenvalues()[0]).isCloseTo(1.5, within(0.01));
    }

    @Test
    void oneBatchIsExactAndLargerBatchesDoNoWorse() {
        double[][] rows = Reference.graded(301, 120, 3);
        double[] exact = Arrays.copyOf(Reference.pca(rows).values(), 2);
        assertThat(solve(rows, top(2).batch(301)).eigenvalues()).containsExactly(exact, within(1e-10));
        for (int batch : new int[] {30, 150, 300}) {
            assertThat(solve(rows, top(2).batch(batch)).eigenvalues()).containsExactly(exact, within(0.01));
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"covariance", "gram", "rows", "short-side"})
    void scalingTellsRoundingFromTinyValues(String route) {
        double[][] rest = Reference.graded(20, 30, 4);
        Arrays.stream(rest).forEach(row -> row[5] *= 1e-30);
        double[][] rows = IntStream.range(0, 20)
                .mapToObj(i -> DoubleStream.concat(
                                Arrays.stream(rest[i]), DoubleStream.of(i % 2 == 0 ? 0.3 : 0.1 + 0.2))
                        .toArray())
                .toArray(double[][]::new);
        Solution solution = forced(route, 1, () -> solve(rows, top(3).scale(true)));
        assertThat(solution.run().notices()).contains("Constant, so given no weight: column 31.");
        assertThat(solution.totalVariance()).isCloseTo(30, within(1e-12));
        assertThat(solution.eigenvalues())
                .containsExactly(
                        Arrays.copyOf(
                                Reference.lapack(Reference.covariance(rest, true, true))
                                        .values(),
                                3),
                        within(1e-12));
    }

    @ParameterizedTest
    @EnumSource(names = {"DAVIDSON", "HEBB"})
    void residualsAreThoseOfTheVectorsWithConstantColumnsCleared(Method method) {
        double[][] rows = Reference.graded(300, 60, 6);
        Arrays.stream(rows).forEach(row -> Arrays.fill(row, 30, 60, 2.5));
        double[][] covariance = Reference.covariance(rows, true, false);
        Solution solution = solve(
                rows,
                top(3).method(method)
                        .step(method.hasStep() ? 0.5 : null)
                        .tolerance(1e-3)
                        .groups(1));
        for (int k = 0; k < 3; k++) {
            double[] v = solution.components()[k];
            double[] left = Reference.plus(Reference.times(covariance, v), -solution.eigenvalues()[k], v);
            assertThat(Arrays.copyOfRange(v, 30, 60)).containsOnly(0.0);
            assertThat(solution.residuals()[k]).isCloseTo(Math.sqrt(Reference.dot(left, left)), within(1e-13));
        }
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 3})
    void loadingsThatTieInSizeGetOneSign(int threads) {
        double[][] rows = Reference.gaussian(3000, 2, 5);
        Arrays.stream(rows).forEach(row -> row[1] = 7 * row[1] - 3 * row[0]);
        double half = Math.sqrt(0.5);
        try (LocalEngine other = new LocalEngine(new Resources(4L << 30, threads))) {
            for (int seed = 0; seed < 4; seed++) {
                for (Method method : List.of(Method.DAVIDSON, Method.POWER)) {
                    Job job = job(top(2).scale(true).seed(seed).method(method).groups(1 + seed % 2), null, null);
                    double[][] components = solve(other, Tables.of(rows, ReadOptions.DEFAULTS), job)
                            .components();
                    assertThat(components[0]).containsExactly(new double[] {half, -half}, within(1e-6));
                    assertThat(components[1]).containsExactly(new double[] {half, half}, within(1e-6));
                }
            }
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"matrix+plain", "matrix+filter", "matrix+whole"})
    void symmetryIsJudgedByTheStoredType(String route) throws IOException {
        double[][] matrix =
                Reference.map(Reference.withSpectrum(40, i -> 1.0 / i).matrix(), cell -> (float) cell);
        double[][] average = Reference.map(matrix, cell -> cell);
        for (int i = 0; i < 40; i++) {
            for (int j = 0; j < i; j++) {
                matrix[i][j] = Math.nextUp((float) matrix[i][j]);
                average[i][j] = (matrix[i][j] + matrix[j][i]) / 2;
                average[j][i] = average[i][j];
            }
        }
        Job job = job(top(4).matrix(true), null, null);
        Path single = Files.write(folder.resolve("single.npy"), Forms.npy(matrix, "<f4"));
        Reference.assertSolves(
                forced(route, 1, () -> solve(engine, open(single), job)),
                average,
                Reference.lapack(average).values());

        Path precise = Files.write(folder.resolve("double.npy"), Forms.npy(matrix, "<f8"));
        assertThatThrownBy(() -> solve(engine, open(precise), job)).hasMessageContaining("not symmetric");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                ",a,b,c\na,1,,\nb,0.5,1,\nc,0.5,0.5,1\n",
                "1,,\n0.5,1,\n0.5,0.5,1\n",
                "a,b,c\n1,0.5,0.5\n,1,0.5\n,,1\n"
            })
    void anEmptyTriangleIsMirrored(String text) throws IOException {
        Path file = Files.writeString(folder.resolve("correlations.csv"), text);
        Reference.assertSolves(
                solve(engine, open(file), job(top(3).matrix(true), null, null)),
                new double[][] {{1, 0.5, 0.5}, {0.5, 1, 0.5}, {0.5, 0.5, 1}},
                new double[] {2, 0.5, 0.5});
    }
}
