package org.eigenpeel.solver.rows;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Random;
import java.util.stream.IntStream;
import org.eigenpeel.solver.linalg.Arena;
import org.eigenpeel.solver.linalg.Cores;
import org.eigenpeel.solver.linalg.Lanes;
import org.eigenpeel.solver.linalg.Natives;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ColumnBlocksTest {
    /** Random bits give floating-point cells of every size, subnormal ones among them. */
    @ParameterizedTest
    @CsvSource({
        "UINT8, 0",
        "INT8, 0",
        "INT16, 0",
        "INT32, 0",
        "FLOAT32, 0",
        "FLOAT32, NaN",
        "FLOAT32, -Infinity",
        "FLOAT64, 0",
        "FLOAT64, NaN",
        "FLOAT64, Infinity"
    })
    void everyViewHoldsEveryCellExactly(CellType type, double oneCell) {
        try (Natives natives = Natives.hold();
                Lanes lanes = new Lanes(new Cores(1));
                Arena arena = new Arena()) {
            natives.awaitAll();
            for (int[] shape : new int[][] {{1, 1}, {1, 250}, {121, 2}, {243, 251}, {1100, 509}}) {
                DenseRows cells = random(shape[0], shape[1], type, oneCell);
                int from = shape[1] / 3;
                ColumnBlocks byRows =
                        new ColumnBlocks(new Stored(cells, false, false), null, 0, shape[1], 0, lanes, arena);
                assertTurned(cells, from, byRows.readStored(0, 0).byColumns(from, shape[1]));
                ColumnBlocks byColumns =
                        new ColumnBlocks(new Stored(cells, true, false), null, 0, shape[0], 0, lanes, arena);
                assertTurned(cells, 0, byColumns.readStored(0, 0).byRows());
                for (boolean inParts : new boolean[] {false, true}) {
                    ColumnBlocks kept = new ColumnBlocks(
                            new Stored(cells, false, inParts), null, 0, shape[1], Long.MAX_VALUE, lanes, arena);
                    assertTurned(cells, from, kept.readAndKeep(0, 0).byColumns(from, shape[1]));
                    assertTurned(cells, 0, kept.held(0));
                }
            }
        }
    }

    private static DenseRows random(int rows, int columns, CellType type, double oneCell) {
        byte[] bytes = new byte[rows * columns * type.bytes()];
        new Random(1).nextBytes(bytes);
        ByteBuffer cells = ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN);
        if (type == CellType.FLOAT32 || type == CellType.FLOAT64) {
            // Without its exponent's top bit a number is below 2.
            IntStream.rangeClosed(1, rows * columns).forEach(cell -> bytes[cell * type.bytes() - 1] &= (byte) 0xBF);
            if (type == CellType.FLOAT32) {
                cells.putFloat(bytes.length - Float.BYTES, (float) oneCell);
            } else {
                cells.putDouble(bytes.length - Double.BYTES, oneCell);
            }
        }
        return new DenseRows(rows, columns, type, cells);
    }

    private static void assertTurned(DenseRows block, int from, DenseRows turned) {
        assertThat(turned.rows()).isEqualTo(block.columns() - from);
        for (int j = from; j < block.columns(); j++) {
            int column = j;
            double[] row = new double[block.rows()];
            turned.copyRow(j - from, row);
            assertThat(row)
                    .isEqualTo(IntStream.range(0, block.rows())
                            .mapToDouble(i -> block.at(i, column))
                            .toArray());
        }
    }

    private record Stored(DenseRows block, boolean transposed, boolean splitsRows) implements ColumnReader {
        @Override
        public int cellBytes() {
            return block.type().bytes();
        }

        @Override
        public DenseRows readRows(int top, int bottom, int from, int to, ByteBuffer scratch) {
            return new Stored(block.slice(top, bottom), false, false).read(from, to, scratch);
        }

        @Override
        public int rows() {
            return transposed ? block.columns() : block.rows();
        }

        @Override
        public DenseRows read(int from, int to, ByteBuffer scratch) {
            return new DenseRows(
                    block.rows(),
                    block.columns(),
                    block.type(),
                    scratch.put(block.cells().duplicate()).flip());
        }
    }
}
