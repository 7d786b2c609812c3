package org.eigenpeel.solver.rows;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;

/**
 * Rows in their stored type.
 *
 * @param cells row-major and little-endian, from the buffer's position to its limit; on the heap or direct
 */
public record DenseRows(int rows, int columns, CellType type, ByteBuffer cells) implements RowBlock {

    private static final int WORTH_BULK = 16;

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

    /** The rows in a block, as a rule: at most 1,024, in at most 8 MB as doubles unless one row is larger. */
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
        if (count >= WORTH_BULK) {
            Widener.ofThisThread().widen(cells, type, row * columns + from, count, into);
        } else {
            for (int j = 0; j < count; j++) {
                into[j] = at(row, from + j);
            }
        }
    }

    public double at(int row, int column) {
        int cell = row * columns + column;
        return switch (type) {
            case FLOAT64 -> cells.getDouble(cell << 3);
            case FLOAT32 -> cells.getFloat(cell << 2);
            case INT32 -> cells.getInt(cell << 2);
            case INT16 -> cells.getShort(cell << 1);
            case INT8 -> cells.get(cell);
            case UINT8 -> cells.get(cell) & 0xFF;
        };
    }
}
