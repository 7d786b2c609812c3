package org.eigenpeel.solver.linalg;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Random;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Products cut for each kind of kernel, whichever this machine has, against plain loops. */
class ThinProductsTest {
    private static final int ROWS = 2100;
    private static final int COLUMNS = 85;
    private static final double BETA = 0.5;

    private final Natives natives = Natives.hold();
    private final Arena arena = new Arena();
    private final Random random = new Random(1);

    @BeforeEach
    void load() {
        natives.awaitAll();
    }

    @AfterEach
    void close() {
        arena.close();
        natives.close();
    }

    @ParameterizedTest
    @CsvSource({"PACKING, 1", "PACKING, 4", "PACKING, 5", "AVX_512, 1", "AVX_512, 7", "AVX_512, 24", "AVX_512, 33"})
    void everyArrangementGivesTheProduct(BlasKernels kernels, int vectors) {
        ThinProducts products = new ThinProducts(kernels);
        Tile large = random(ROWS, COLUMNS);
        for (boolean turned : new boolean[] {false, true}) {
            int in = turned ? ROWS : COLUMNS;
            Tile columns = random(in, vectors);
            Tile rows = random(vectors, in);
            check(-2, large, turned, columns, false, c -> products.ofCached(c, -2, large, turned, columns, BETA));
            check(-2, large, turned, columns, false, c -> products.general(c, -2, large, turned, columns, false, BETA));
            check(-2, large, turned, rows, true, c -> products.general(c, -2, large, turned, rows, true, BETA));
            check(-2, rows, false, large, !turned, c -> products.general(c, -2, rows, false, large, !turned, BETA));
            check(-2, columns, true, large, !turned, c -> products.general(c, -2, columns, true, large, !turned, BETA));
        }
        Tile left = random(vectors, ROWS);
        check(-2, left, false, large, false, c -> products.fromLeft(c, -2, left, large, BETA));
        Tile right = random(COLUMNS, vectors);
        check(1, large, false, right, false, c -> products.fromRight(c, large, right, BETA));
    }

    /** Its columns lie further apart than they are long. */
    private Tile random(int rows, int columns) {
        Tile tile = arena.tile(rows + 3, columns).rows(1, rows + 1);
        IntStream.range(0, columns)
                .forEach(j -> tile.write(j, random.doubles(rows, -1, 1).toArray()));
        return tile;
    }

    private void check(double alpha, Tile a, boolean turnA, Tile b, boolean turnB, Consumer<Tile> product) {
        double[][] rows = lines(a, !turnA);
        double[][] columns = lines(b, turnB);
        Tile c = random(rows.length, columns.length);
        double[][] before = lines(c, false);
        product.accept(c);
        double worst = 0;
        for (int j = 0; j < columns.length; j++) {
            double[] found = c.read(j);
            for (int i = 0; i < rows.length; i++) {
                double expected = alpha * Vectors.dot(rows[i], columns[j]) + BETA * before[j][i];
                worst = Math.max(worst, Math.abs(found[i] - expected));
            }
        }
        assertThat(worst).isCloseTo(0, within(1e-11));
    }

    private static double[][] lines(Tile tile, boolean rows) {
        double[][] columns =
                IntStream.range(0, tile.columns()).mapToObj(tile::read).toArray(double[][]::new);
        return !rows
                ? columns
                : IntStream.range(0, tile.rows())
                        .mapToObj(i -> IntStream.range(0, columns.length)
                                .mapToDouble(j -> columns[j][i])
                                .toArray())
                        .toArray(double[][]::new);
    }
}
