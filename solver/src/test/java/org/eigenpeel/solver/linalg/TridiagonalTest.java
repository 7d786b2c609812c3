package org.eigenpeel.solver.linalg;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.eigenpeel.solver.Reference;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.nd4j.linalg.api.ndarray.INDArray;

/** Matrices made from their eigenvalues, on both sides of the gap that inverse iteration needs. */
class TridiagonalTest {

    static Stream<Arguments> spectra() {
        return Stream.of(1, 2, 97, 98, 230)
                .flatMap(size -> Stream.of(
                        spectrum("apart", size, k -> 1 / Math.sqrt(k)),
                        spectrum("of both signs", size, k -> 50.5 - k),
                        spectrum("just apart", size, k -> 1 - 2e-9 * k),
                        spectrum("in close pairs", size, k -> 1 - k / 2 * 1e-3 - k % 2 * 2e-9),
                        spectrum("nearly repeated", size, k -> 1 - 1e-13 * k),
                        spectrum("repeated", size, k -> 9 - k / 40),
                        spectrum("steep", size, k -> Math.pow(0.7, k)),
                        spectrum("zero", size, k -> 0)));
    }

    private static Arguments spectrum(String name, int size, IntToDoubleFunction value) {
        return Arguments.of(name, size, value);
    }

    @ParameterizedTest(name = "{0}, size {1}")
    @MethodSource("spectra")
    void findsTheTopHalf(String name, int size, IntToDoubleFunction value) {
        Reference.Eigen made = Reference.withSpectrum(size, value);
        assertTop((size + 1) / 2, made.matrix(), made.values());
    }

    @ParameterizedTest(name = "{0}, size {1}")
    @MethodSource("spectra")
    void findsThemAll(String name, int size, IntToDoubleFunction value) {
        Reference.Eigen made = Reference.withSpectrum(size, value);
        assertTop(size, made.matrix(), made.values());
    }

    @ParameterizedTest(name = "{0}, size {1}")
    @MethodSource("spectra")
    void findsThoseOfADiagonalMatrix(String name, int size, IntToDoubleFunction value) {
        double[] values = IntStream.rangeClosed(1, size).mapToDouble(value).toArray();
        double[][] matrix = new double[size][size];
        IntStream.range(0, size).forEach(k -> matrix[k][k] = values[(k + size / 3) % size]);
        assertTop((size + 1) / 2, matrix, values);
    }

    private static void assertTop(int count, double[][] matrix, double[] falling) {
        int size = matrix.length;
        double slack = 2e-14 * Vectors.largest(falling);
        try (Natives natives = Natives.hold();
                Lanes lanes = new Lanes(new Cores(3));
                Arena arena = new Arena()) {
            natives.awaitAll();
            Tile copy = arena.tile(size, size);
            IntStream.range(0, size).forEach(j -> copy.write(j, matrix[j]));
            Tridiagonal reduced = new Tridiagonal(copy, lanes, arena);
            int[] wanted = IntStream.range(0, count).map(k -> size - 1 - k).toArray();
            INDArray block = arena.array(size, wanted.length);
            reduced.eigenvectors(wanted, Tile.of(block));
            double[][] vectors = Columns.toArrays(block);
            for (int k = 0; k < vectors.length; k++) {
                assertThat(reduced.eigenvalues()[wanted[k]]).isCloseTo(falling[k], within(slack));
                double[] residual = Reference.plus(Reference.times(matrix, vectors[k]), -falling[k], vectors[k]);
                assertThat(Arrays.stream(residual).reduce(0, Math::hypot)).isLessThanOrEqualTo(slack);
                for (int j = 0; j <= k; j++) {
                    assertThat(Reference.dot(vectors[j], vectors[k])).isCloseTo(j == k ? 1 : 0, within(2e-14));
                }
            }
        }
    }
}
