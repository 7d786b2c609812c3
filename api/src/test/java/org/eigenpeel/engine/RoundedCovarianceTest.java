package org.eigenpeel.engine;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.eigenpeel.solver.Reference;
import org.eigenpeel.solver.result.Solution;
import org.eigenpeel.solver.settings.SolverSettings;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Float32 rows under a loose tolerance, against LAPACK on a covariance made by plain loops in float64. */
class RoundedCovarianceTest extends EngineTestBase {

    private static final double TOLERANCE = 1e-5;
    private static final double[][] GRADED = Reference.graded(20_500, 384, 5);

    @TempDir
    Path folder;

    private interface Cell {
        double at(int row, int column);
    }

    static Stream<Arguments> tables() {
        return Stream.of(
                table("graded", true, (i, j) -> GRADED[i][j]),
                table("far from zero, and drifting", true, (i, j) -> 1000 + GRADED[i][j] + (j == 7 ? i / 5e3 : 0)),
                table("not centred", false, (i, j) -> 0.1 + GRADED[i][j]),
                table("two values, which always round alike", true, (i, j) -> GRADED[i][j] > 0.2 ? 0.7 : 0.1),
                table("with a constant column", true, (i, j) -> j == 2 ? 3 : GRADED[i][j]),
                table("huge from halfway on", true, (i, j) -> GRADED[i][j] * (i < 10_000 ? 1 : 1e37)),
                table("tiny", true, (i, j) -> GRADED[i][j] * 1e-36));
    }

    private static Arguments table(String name, boolean centred, Cell cell) {
        return Arguments.of(name, centred, cell);
    }

    @ParameterizedTest(name = "{0}")
    @MethodSource("tables")
    void reportedResidualsBoundTheTrueOnes(String name, boolean centred, Cell cell) throws IOException {
        Solution solution = solveAndCheck(cell, top(24).center(centred).tolerance(TOLERANCE), "covariance");
        assertThat(solution.run().notices()).anyMatch(notice -> notice.contains("summed in float32"));
    }

    @ParameterizedTest
    @ValueSource(strings = {"covariance+whole", "covariance+plain", "covariance+lanczos"})
    void aSteepSpectrumIsSummedAgainInFloat64(String route) throws IOException {
        Cell steep = (i, j) -> j == 383 ? 3 : 100 * GRADED[i][0] + GRADED[i][j];
        Solution solution = solveAndCheck(steep, top(24).tolerance(TOLERANCE), route);
        assertThat(solution.run().notices())
                .doesNotHaveDuplicates()
                .anyMatch(notice -> notice.contains("read again"))
                .noneMatch(notice -> notice.contains("summed in float32"));
        assertThat(solution.run().history()).hasSize(solution.run().rounds());
    }

    @Test
    void aTighterToleranceKeepsToFloat64() throws IOException {
        Solution solution = solveAndCheck((i, j) -> GRADED[i][j], top(24).tolerance(9e-6), "covariance");
        assertThat(solution.run().notices()).noneMatch(notice -> notice.contains("float32"));
    }

    private Solution solveAndCheck(Cell cell, SolverSettings.Builder settings, String route) throws IOException {
        double[][] rows = IntStream.range(0, GRADED.length)
                .mapToObj(i -> IntStream.range(0, GRADED[i].length)
                        .mapToDouble(j -> (float) cell.at(i, j))
                        .toArray())
                .toArray(double[][]::new);
        Path file = Files.write(folder.resolve("rows.npy"), Forms.npy(rows, "<f4"));
        Solution solution = forced(route, 1, () -> solve(engine, open(file), job(settings, null, null)));

        Reference.Eigen expected =
                Reference.lapack(Reference.covariance(rows, settings.build().center(), false));
        double rounding = 5e-14 * expected.values()[0];
        assertThat(solution.converged()).isTrue();
        assertThat(solution.totalVariance())
                .isCloseTo(Arrays.stream(expected.values()).sum(), within(1e3 * rounding));
        for (int k = 0; k < solution.components().length; k++) {
            double value = solution.eigenvalues()[k];
            double[] vector = solution.components()[k];
            double[] left = Reference.plus(Reference.times(expected.matrix(), vector), -value, vector);
            assertThat(solution.residuals()[k])
                    .isBetween(Arrays.stream(left).reduce(0, Math::hypot) - rounding, TOLERANCE * value);
            assertThat(value).isCloseTo(expected.values()[k], within(solution.residuals()[k] + rounding));
        }
        return solution;
    }
}
