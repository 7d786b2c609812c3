package org.eigenpeel.solver.moments;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.eigenpeel.solver.linalg.Arena;
import org.eigenpeel.solver.linalg.Cores;
import org.eigenpeel.solver.linalg.Lanes;
import org.eigenpeel.solver.linalg.Natives;
import org.eigenpeel.solver.linalg.Tile;
import org.eigenpeel.solver.linalg.VectorApi;
import org.eigenpeel.solver.rows.CellType;
import org.eigenpeel.solver.rows.ColumnBlocks;
import org.eigenpeel.solver.rows.ColumnReader;
import org.eigenpeel.solver.rows.DenseRows;
import org.eigenpeel.solver.settings.SolverSettings;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class TernaryScatterTest {
    @ParameterizedTest
    @ValueSource(ints = {2, 7, 261})
    void sumsAreExactEvenWhenEveryProductIsTheLargest(int rows) {
        int columns = 17 * ExactScatter.TERMS - 3;
        Random random = new Random(rows);
        int[][] less1 = IntStream.range(0, rows)
                .mapToObj(i -> random.ints(columns, -1, 2)
                        .map(x -> i < 6 ? (i % 3 == 0 ? -1 : 1) : x)
                        .toArray())
                .toArray(int[][]::new);
        ByteBuffer cells = ByteBuffer.allocate(rows * columns);
        Arrays.stream(less1).flatMapToInt(Arrays::stream).forEach(x -> cells.put((byte) (x + 1)));
        DenseRows block = new DenseRows(rows, columns, CellType.INT8, cells.flip());
        Moments moments = Moments.blank(rows, rows, columns);
        assertThat(VectorApi.isAvailable()).isTrue();
        try (Natives natives = Natives.hold();
                Arena arena = new Arena()) {
            natives.awaitAll();
            ExactScatter scatter = new ExactScatter(arena.tile(rows, rows), arena);
            for (int from = 0; from < columns; from += ExactScatter.TERMS) {
                scatter.ternary().add(block, from, Math.min(ExactScatter.TERMS, columns - from), moments, from);
            }
            Tile total = scatter.total();
            for (int j = 0; j < rows; j++) {
                int[] own = less1[j];
                assertThat(total.column(j).rows(j, rows).read(0))
                        .containsExactly(IntStream.range(j, rows)
                                .mapToDouble(i -> dot(less1[i], own))
                                .toArray());
            }
        }
        double[] means = moments.mean();
        for (int j = 0; j < columns; j++) {
            int at = j;
            double[] column =
                    Arrays.stream(less1).mapToDouble(row -> row[at] + 1).toArray();
            double mean = Arrays.stream(column).average().orElseThrow();
            double squares =
                    Arrays.stream(column).map(x -> (x - mean) * (x - mean)).sum();
            assertThat(new double[] {means[j], moments.squares()[j]})
                    .containsExactly(new double[] {mean, squares}, within(1e-10));
        }
    }

    @Test
    void aLargeSurveyMixesAlleleCountsWithOtherBytes() {
        int rows = 1500;
        int columns = 22_301;
        SplittableRandom random = new SplittableRandom(1);
        byte[] cells = new byte[rows * columns];
        for (int at = 0; at < cells.length; at++) {
            cells[at] = (byte) random.nextInt(3);
        }
        cells[10_000] = 9;
        ColumnReader reader = new ColumnReader() {
            @Override
            public int rows() {
                return rows;
            }

            @Override
            public int cellBytes() {
                return 1;
            }

            @Override
            public boolean transposed() {
                return false;
            }

            @Override
            public DenseRows read(int from, int to, ByteBuffer scratch) {
                scratch.clear();
                IntStream.range(0, rows).forEach(i -> scratch.put(cells, i * columns + from, to - from));
                return new DenseRows(rows, to - from, CellType.INT8, scratch.flip());
            }
        };
        double[] means = new double[columns];
        for (int at = 0; at < cells.length; at++) {
            means[at % columns] += cells[at] / (double) rows;
        }
        assertThat(TernaryScatter.pays(rows, columns)).isTrue();
        try (Natives natives = Natives.hold();
                Lanes lanes = new Lanes(new Cores(2));
                Arena arena = new Arena()) {
            natives.awaitAll();
            ColumnSurvey survey = new ColumnSurvey(
                    new ColumnBlocks(reader, null, 0, columns, 0, lanes, arena),
                    new Scaling(SolverSettings.builder().build(), null),
                    false);
            survey.run(true, lanes, arena, count -> {});

            for (int sample = 0; sample < 200; sample++) {
                int j = random.nextInt(rows);
                int i = random.nextInt(j, rows);
                double expected = IntStream.range(0, columns)
                        .mapToDouble(c -> (cells[i * columns + c] - means[c]) * (cells[j * columns + c] - means[c]))
                        .sum();
                assertThat(survey.gram().read(j)[i]).isCloseTo(expected / (rows - 1), within(1e-10));
            }
        }
    }

    private static int dot(int[] x, int[] y) {
        int sum = 0;
        for (int i = 0; i < x.length; i++) {
            sum += x[i] * y[i];
        }
        return sum;
    }

    @Test
    void anyOtherByteAnywhereIsNoticed() {
        for (int at = 0; at < 19; at++) {
            for (int value = 0; value < 256; value++) {
                byte[] cells = new byte[19];
                Arrays.fill(cells, (byte) (at % 3));
                cells[at] = (byte) value;
                assertThat(TernaryScatter.suits(new DenseRows(1, 19, CellType.INT8, ByteBuffer.wrap(cells))))
                        .isEqualTo(value <= 2);
            }
        }
    }
}
