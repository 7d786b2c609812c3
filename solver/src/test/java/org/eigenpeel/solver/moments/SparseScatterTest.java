package org.eigenpeel.solver.moments;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.eigenpeel.solver.linalg.Arena;
import org.eigenpeel.solver.linalg.Cores;
import org.eigenpeel.solver.linalg.Lanes;
import org.eigenpeel.solver.linalg.Natives;
import org.eigenpeel.solver.linalg.Tile;
import org.eigenpeel.solver.rows.SparseRows;
import org.eigenpeel.solver.rows.WeightedRows;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The scatter of sparse rows, with and without dense strips, against two passes over the same rows made dense. */
class SparseScatterTest {
    private final Random random = new Random(1);

    @ParameterizedTest
    @CsvSource({
        // Too few entries for strips.
        "300, 150, 0.01, false",
        "300, 150, 0.01, true",
        // Strips, then the rest.
        "13000, 150, 0.01, false",
        "13000, 150, 0.01, true",
        // Strips alone, the last of them not full.
        "13000, 41, 0.5, true"
    })
    void matchesTheDenseScatter(int rows, int size, double leastFill, boolean weighted) {
        double[] fill =
                random.doubles(size).map(u -> leastFill + 0.8 * Math.pow(u, 5)).toArray();
        List<WeightedRows> blocks = new ArrayList<>(List.of(block(rows, fill, weighted)));
        assertThat(((SparseRows) blocks.get(0).block()).value().length >= SparseRows.BLOCK_ENTRIES / 2)
                .isEqualTo(rows > 300);
        // Later blocks belie the first: other columns are full, or none is.
        blocks.add(block(
                rows / 3,
                IntStream.range(0, size).mapToDouble(j -> fill[size - 1 - j]).toArray(),
                weighted));
        blocks.add(block(1, new double[size], weighted));
        blocks.add(block(rows / 3, new double[size], weighted));
        try (Natives natives = Natives.hold();
                Lanes lanes = new Lanes(new Cores(2));
                Arena arena = new Arena()) {
            natives.awaitAll();
            SparseSums sums = new SparseSums(size, true);
            blocks.forEach(sums::add);
            Tile found = arena.tile(size, size);
            sums.addScatter(found, lanes);
            double[][] expected = scatterOf(blocks, size);
            double worst = 0;
            for (int j = 0; j < size; j++) {
                double[] column = found.read(j);
                for (int i = j; i < size; i++) {
                    worst = Math.max(
                            worst,
                            Math.abs(column[i] - expected[i][j])
                                    / Math.sqrt(expected[i][i] * expected[j][j] + Double.MIN_NORMAL));
                }
            }
            assertThat(worst).isLessThan(1e-12);
        }
    }

    /** Column 7 is always full, and far from 0. */
    private WeightedRows block(int rows, double[] fill, boolean weighted) {
        int[] start = new int[rows + 1];
        IntStream.Builder column = IntStream.builder();
        DoubleStream.Builder value = DoubleStream.builder();
        for (int i = 0; i < rows; i++) {
            start[i + 1] = start[i];
            for (int j = 0; j < fill.length; j++) {
                if (j == 7 || random.nextDouble() < fill[j]) {
                    column.add(j);
                    value.add((j == 7 ? 1e6 : 3) + random.nextGaussian());
                    start[i + 1]++;
                }
            }
        }
        return new WeightedRows(
                new SparseRows(
                        fill.length,
                        start,
                        column.build().toArray(),
                        value.build().toArray()),
                weighted ? random.doubles(rows, 0.5, 2).toArray() : null);
    }

    private static double[][] scatterOf(List<WeightedRows> blocks, int size) {
        List<double[]> rows = new ArrayList<>();
        double[] weights = blocks.stream()
                .flatMapToDouble(block -> IntStream.range(0, block.rows()).mapToDouble(block::weight))
                .toArray();
        for (WeightedRows block : blocks) {
            for (int i = 0; i < block.rows(); i++) {
                rows.add(new double[size]);
                block.block().copyRow(i, rows.get(rows.size() - 1));
            }
        }
        double mass = DoubleStream.of(weights).sum();
        double[] mean = IntStream.range(0, size)
                .mapToDouble(j -> IntStream.range(0, rows.size())
                                .mapToDouble(i -> weights[i] * rows.get(i)[j])
                                .sum()
                        / mass)
                .toArray();
        double[][] scatter = new double[size][size];
        for (int r = 0; r < rows.size(); r++) {
            double[] row = rows.get(r);
            for (int i = 0; i < size; i++) {
                for (int j = 0; j <= i; j++) {
                    scatter[i][j] += weights[r] * (row[i] - mean[i]) * (row[j] - mean[j]);
                }
            }
        }
        return scatter;
    }
}
