package org.eigenpeel.solver.moments;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.Random;
import java.util.stream.IntStream;
import org.eigenpeel.solver.linalg.Arena;
import org.eigenpeel.solver.linalg.Natives;
import org.eigenpeel.solver.linalg.Tile;
import org.eigenpeel.solver.rows.CellType;
import org.eigenpeel.solver.rows.DenseRows;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class TernaryScatterTest {
    @ParameterizedTest
    @ValueSource(ints = {2, 7, 261})
    void sumsAreExactEvenAtTheEndsOfADigit(int size) {
        int calls = 12;
        Random random = new Random(size);
        // Constant columns drive both digits to either end.
        int[][] columns = IntStream.range(0, size)
                .mapToObj(j -> random.ints(calls * ExactScatter.TERMS - 3, -1, 2)
                        .map(x -> j < 6 ? (j % 3 == 0 ? -1 : 1) : x)
                        .toArray())
                .toArray(int[][]::new);
        try (Natives natives = Natives.hold();
                Arena arena = new Arena()) {
            natives.awaitAll();
            ExactScatter scatter = new ExactScatter(size, arena);
            for (int from = 0; from < columns[0].length; from += ExactScatter.TERMS) {
                Tile tile = arena.tile(Math.min(ExactScatter.TERMS, columns[0].length - from), size, true);
                float[] cells = new float[tile.rows()];
                for (int j = 0; j < size; j++) {
                    for (int i = 0; i < cells.length; i++) {
                        cells[i] = columns[j][from + i];
                    }
                    tile.write(j, cells);
                }
                scatter.addTernary(tile);
            }
            for (int j = 0; j < size; j++) {
                int[] own = columns[j];
                assertThat(scatter.total().column(j).rows(j, size).read(0))
                        .containsExactly(IntStream.range(j, size)
                                .mapToDouble(i -> dot(columns[i], own))
                                .toArray());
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
