package org.eigenpeel.solver.linalg;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.Random;
import java.util.stream.IntStream;
import org.eigenpeel.solver.Reference;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Small whole numbers, whose sums are exact in any order. */
class TallProductsTest {

    @ParameterizedTest(name = "{0} rows, {1} and {2} columns, {3} lanes")
    @CsvSource({"300,257,200,3", "300,131,290,2", "200,200,200,1", "5000,40,30,3", "300,257,5,3"})
    void productsAreWholeHoweverTheLanesShareThem(int rows, int left, int right, int cores) {
        Random random = new Random(rows + left);
        double[][] a = wholeNumbers(left, rows, random);
        double[][] b = wholeNumbers(right, rows, random);
        try (Natives natives = Natives.hold();
                Lanes lanes = new Lanes(new Cores(cores));
                Arena arena = new Arena()) {
            natives.awaitAll();
            Tile inner = tileOf(wholeNumbers(right, left, random), arena);
            Tile square = tileOf(wholeNumbers(left, left, random), arena);

            new TallProducts(lanes).inner(inner, tileOf(a, arena), tileOf(b, arena));
            new TallProducts(lanes).square(square, tileOf(a, arena));

            for (int j = 0; j < right; j++) {
                assertThat(inner.read(j)).containsExactly(dots(a, 0, b[j]));
            }
            for (int j = 0; j < left; j++) {
                assertThat(square.rows(j, left).read(j)).containsExactly(dots(a, j, a[j]));
            }
        }
    }

    private static double[] dots(double[][] columns, int from, double[] other) {
        return Arrays.stream(columns, from, columns.length)
                .mapToDouble(column -> Reference.dot(column, other))
                .toArray();
    }

    private static double[][] wholeNumbers(int columns, int rows, Random random) {
        return IntStream.range(0, columns)
                .mapToObj(j -> random.ints(rows, 1, 100).asDoubleStream().toArray())
                .toArray(double[][]::new);
    }

    private static Tile tileOf(double[][] columns, Arena arena) {
        Tile tile = arena.tile(columns[0].length, columns.length);
        IntStream.range(0, columns.length).forEach(j -> tile.write(j, columns[j]));
        return tile;
    }
}
