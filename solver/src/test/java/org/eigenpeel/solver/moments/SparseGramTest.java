package org.eigenpeel.solver.moments;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.eigenpeel.solver.linalg.Arena;
import org.eigenpeel.solver.linalg.Blas;
import org.eigenpeel.solver.linalg.Cores;
import org.eigenpeel.solver.linalg.Lanes;
import org.eigenpeel.solver.linalg.Natives;
import org.eigenpeel.solver.linalg.Tile;
import org.eigenpeel.solver.operator.SparseColumnProducts;
import org.eigenpeel.solver.operator.StandardisedRows;
import org.eigenpeel.solver.rows.Blocks;
import org.eigenpeel.solver.rows.DenseRows;
import org.eigenpeel.solver.rows.SparseRows;
import org.eigenpeel.solver.rows.WeightedRows;
import org.eigenpeel.solver.settings.SolverSettings;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The Gram matrix of sparse rows and the products that follow it, against plain loops over the same rows made dense. */
class SparseGramTest {
    private static final int VECTORS = 3;

    private final Random random = new Random(1);

    @ParameterizedTest
    @CsvSource({
        // Several runs, by their columns; some are empty, and a few are full.
        "40, 20000, 0, false, true",
        "40, 20000, 0, true, true",
        "41, 9000, 0, true, false",
        // Full columns alone.
        "30, 500, 0.6, false, true",
        // Enough products for strips.
        "2600, 11500, 0.15, true, true"
    })
    void matchesTheDenseProducts(int rows, int size, double leastFill, boolean weighted, boolean centred) {
        double[][] cells = cells(rows, size, leastFill, centred ? 1e6 : 1);
        double[] weights = weighted ? random.doubles(rows, 0.5, 2).toArray() : null;
        double[] columnWeights = random.doubles(size, 0.5, 2).toArray();
        List<WeightedRows> blocks = List.of(
                block(cells, weights, 0, 1), block(cells, weights, 1, rows / 3), block(cells, weights, rows / 3, rows));
        standardise(cells, weights, columnWeights, centred);
        try (Natives natives = Natives.hold();
                Lanes lanes = new Lanes(new Cores(2));
                Arena arena = new Arena()) {
            natives.awaitAll();
            SparseSums sums = new SparseSums(size, false);
            blocks.forEach(sums::add);
            Scaling scaling =
                    new Scaling(SolverSettings.builder().center(centred).build(), columnWeights);
            Standardisation standard = Standardisation.of(sums.moments(), scaling, String::valueOf);
            SparseColumns columns = new SparseColumns(Blocks.of(blocks), standard, centred, lanes);
            Tile u = arena.tile(rows, VECTORS);
            IntStream.range(0, VECTORS)
                    .forEach(k -> u.write(k, random.doubles(rows).toArray()));
            Tile image = arena.tile(rows, VECTORS);
            Blas.symmetricProduct(image, SparseGram.of(columns, 0.25, lanes, arena), u, 0);
            StandardisedRows products = new SparseColumnProducts(columns, 2, lanes, arena);
            Tile v = arena.tile(size, VECTORS);
            Tile scores = arena.tile(rows, VECTORS);
            products.combineRows(u.array(), v.array());
            products.scores(v.array(), scores.array());
            for (int k = 0; k < VECTORS; k++) {
                double[] combined = twiceCombined(cells, u.read(k));
                double[] expected = Arrays.stream(cells)
                        .mapToDouble(row -> 2
                                * IntStream.range(0, size)
                                        .mapToDouble(j -> row[j] * combined[j])
                                        .sum())
                        .toArray();
                assertClose(v.read(k), combined);
                assertClose(scores.read(k), expected);
                assertClose(image.read(k), expected);
            }
        }
    }

    private static void assertClose(double[] found, double[] expected) {
        double largest = Arrays.stream(expected).map(Math::abs).max().orElseThrow();
        assertThat(IntStream.range(0, expected.length)
                        .mapToDouble(i -> Math.abs(found[i] - expected[i]))
                        .max()
                        .orElseThrow())
                .isLessThan(1e-12 * largest);
    }

    /** Column 7 is full, and lies about the {@code offset}. */
    private double[][] cells(int rows, int size, double leastFill, double offset) {
        double[] fill =
                random.doubles(size).map(u -> leastFill + 0.4 * Math.pow(u, 9)).toArray();
        double[][] cells = new double[rows][size];
        for (double[] row : cells) {
            Arrays.setAll(row, j -> random.nextDouble() < fill[j] ? 3 + random.nextDouble() : 0);
            row[7] = offset + random.nextGaussian();
        }
        return cells;
    }

    private static WeightedRows block(double[][] cells, double[] weights, int from, int to) {
        double[] flat =
                Arrays.stream(cells, from, to).flatMapToDouble(Arrays::stream).toArray();
        return new WeightedRows(
                SparseRows.of(DenseRows.of(to - from, cells[0].length, flat)),
                weights == null ? null : Arrays.copyOfRange(weights, from, to));
    }

    private static void standardise(double[][] cells, double[] given, double[] columnWeights, boolean centred) {
        double[] weights =
                given == null ? Arrays.stream(cells).mapToDouble(row -> 1).toArray() : given;
        double mass = Arrays.stream(weights).sum();
        // The second pass takes out what rounding left of the mean.
        for (int pass = 0; centred && pass < 2; pass++) {
            double[] sums = twiceCombined(cells, weights);
            Arrays.stream(cells).forEach(row -> Arrays.setAll(row, j -> row[j] - sums[j] / 2 / mass));
        }
        for (int i = 0; i < cells.length; i++) {
            for (int j = 0; j < columnWeights.length; j++) {
                cells[i][j] *= Math.sqrt(weights[i] * columnWeights[j]);
            }
        }
    }

    private static double[] twiceCombined(double[][] cells, double[] u) {
        double[] sum = new double[cells[0].length];
        for (int i = 0; i < cells.length; i++) {
            for (int j = 0; j < sum.length; j++) {
                sum[j] += 2 * u[i] * cells[i][j];
            }
        }
        return sum;
    }
}
