package org.eigenpeel.solver.rows;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.stream.IntStream;

/**
 * Rows in their stored type.
 *
 * @param cells row-major and little-endian, from the buffer's position to its limit; on the heap or direct
 */
public record DenseRows(int rows, int columns, CellType type, ByteBuffer cells) implements RowBlock {

    // Looking a byte up is quicker than converting it.
    private static final double[] SIGNED =
            IntStream.range(0, 256).mapToDouble(bits -> (byte) bits).toArray();
    private static final double[] UNSIGNED =
            IntStream.range(0, 256).asDoubleStream().toArray();

    public DenseRows {
        if (cells.remaining() != (long) rows * columns * type.bytes()) {
            throw new IllegalArgumentException(
                    cells.remaining() + " bytes are not " + rows + " x " + columns + " cells of " + type);
        }
        cells = cells.slice().order(ByteOrder.LITTLE_ENDIAN);
    }

    /** A copy of the first {@code rows × columns} of the row-major {@code values}. */
    public static DenseRows of(int rows, int columns, double[] values) {
        ByteBuffer cells = ByteBuffer.allocate(rows * columns * Double.BYTES).order(ByteOrder.LITTLE_ENDIAN);
        cells.asDoubleBuffer().put(values, 0, rows * columns);
        return new DenseRows(rows, columns, CellType.FLOAT64, cells);
    }

    /** The rows that a reader puts in a block: at most 1,024, in at most 8 MB as doubles unless one row is larger. */
    public static int blockRows(int columns) {
        return Math.max(1, Math.min(1024, (1 << 20) / Math.max(1, columns)));
    }

    @Override
    public long bytes() {
        return cells.limit();
    }

    @Override
    public DenseRows slice(int from, int to) {
        int stride = columns * type.bytes();
        return new DenseRows(to - from, columns, type, cells.slice(from * stride, (to - from) * stride));
    }

    @Override
    public void copyRow(int row, double[] into) {
        copyCells(row, 0, columns, into);
    }

    /** Writes {@code count} cells of a row, from column {@code from} on, to the start of {@code into}. */
    public void copyCells(int row, int from, int count, double[] into) {
        int first = row * columns + from;
        switch (type) {
            case FLOAT64 -> cells.asDoubleBuffer().get(first, into, 0, count);
            case FLOAT32 -> {
                for (int j = 0; j < count; j++) {
                    into[j] = cells.getFloat((first + j) << 2);
                }
            }
            case INT32 -> {
                for (int j = 0; j < count; j++) {
                    into[j] = cells.getInt((first + j) << 2);
                }
            }
            case INT16 -> {
                for (int j = 0; j < count; j++) {
                    into[j] = cells.getShort((first + j) << 1);
                }
            }
            case INT8, UINT8 -> {
                double[] values = type == CellType.INT8 ? SIGNED : UNSIGNED;
                for (int j = 0; j < count; j++) {
                    into[j] = values[cells.get(first + j) & 0xFF];
                }
            }
        }
    }
}
