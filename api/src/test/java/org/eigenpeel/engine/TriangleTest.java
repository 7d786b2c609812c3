package org.eigenpeel.engine;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.eigenpeel.coordinator.job.Job;
import org.eigenpeel.solver.Reference;
import org.eigenpeel.solver.operator.Matrix;
import org.eigenpeel.solver.result.Solution;
import org.eigenpeel.solver.settings.Resources;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Matrices that are large enough for only a triangle to be kept. */
class TriangleTest extends EngineTestBase {
    private static final int SIZE = Matrix.LEAST_TRIANGLE + 101;
    private static final double[] VALUES =
            IntStream.rangeClosed(1, SIZE).mapToDouble(i -> 1.0 / i).toArray();

    private final double[][] matrix = reflectedDiagonal();

    @TempDir
    Path folder;

    /** H·D·H for a reflection H, which is dense and has D's eigenvalues. */
    private static double[][] reflectedDiagonal() {
        double[] u = Reference.unit(Reference.gaussian(1, SIZE, 1)[0]);
        double mean = IntStream.range(0, SIZE)
                .mapToDouble(i -> VALUES[i] * u[i] * u[i])
                .sum();
        double[][] matrix = new double[SIZE][SIZE];
        for (int i = 0; i < SIZE; i++) {
            for (int j = 0; j < SIZE; j++) {
                matrix[i][j] = (i == j ? VALUES[i] : 0) + u[i] * u[j] * (4 * mean - 2 * (VALUES[i] + VALUES[j]));
            }
        }
        return matrix;
    }

    private Solution solve(LocalEngine on, String route, int count, double[][] rows, String type) throws IOException {
        Path file = Files.write(folder.resolve("matrix.npy"), Forms.npy(rows, type));
        Job job = job(top(count).matrix(true), null, null);
        return forced(route, 1, () -> solve(on, open(file), job));
    }

    @ParameterizedTest
    @CsvSource({"matrix+lanczos, 5", "matrix+plain, 1", "matrix+plain, 12", "matrix+filter, 30", "matrix+whole, 300"})
    void everySearchFindsThePairs(String route, int count) throws IOException {
        Solution solution = solve(engine, route, count, matrix, "<f8");
        assertThat(solution.eigenvalues()).hasSize(count);
        Reference.assertSolves(solution, matrix, VALUES);
    }

    @Test
    void rowsThatAreReadAgainServeAsATriangleToo() throws IOException {
        try (LocalEngine small = new LocalEngine(new Resources(300 << 20, 2))) {
            Reference.assertSolves(solve(small, "matrix+lanczos+8", 5, matrix, "<f8"), matrix, VALUES);
        }
    }

    @Test
    void bothTrianglesCountOnceTheyTurnOutToDiffer() throws IOException {
        double[][] rounded = Reference.map(matrix, cell -> (float) cell);
        double[][] average = Reference.map(rounded, cell -> cell);
        // These cells lie outside all that is kept of a triangle.
        for (int j = SIZE - 50; j < SIZE; j++) {
            rounded[0][j] = Math.nextUp(Math.nextUp((float) rounded[0][j]));
            average[0][j] = (rounded[0][j] + rounded[j][0]) / 2;
            average[j][0] = average[0][j];
        }
        Reference.assertSolves(
                solve(engine, "matrix+plain", 4, rounded, "<f4"),
                average,
                Arrays.copyOf(Reference.lapack(average).values(), 4));

        matrix[2][SIZE - 1] += 1e-6;
        assertThatThrownBy(() -> solve(engine, "matrix+plain", 4, matrix, "<f8"))
                .hasMessageContainingAll("not symmetric", "row 3, column " + SIZE);
    }
}
