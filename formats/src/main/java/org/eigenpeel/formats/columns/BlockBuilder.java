package org.eigenpeel.formats.columns;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import org.eigenpeel.formats.Room;
import org.eigenpeel.solver.rows.CellType;
import org.eigenpeel.solver.rows.DenseRows;
import org.jspecify.annotations.Nullable;

/** Gathers rows into blocks, as bytes for as long as every cell of the block is a whole number from 0 to 255. */
public final class BlockBuilder {
    private static final int RUN_CELLS = 2048;

    private final int columns;
    private final int capacity;
    private final byte[] bytes;
    // Rows wait here, as putting each in a buffer costs more than its cells when they are few.
    private final double[] run;
    private Room room = Room.NEW_EACH_TIME;
    private @Nullable ByteBuffer doubles;
    private boolean lastWasFull;
    private int inRun;
    private int rows;

    public BlockBuilder(int columns) {
        this.columns = columns;
        this.capacity = DenseRows.blockRows(columns);
        this.bytes = new byte[capacity * columns];
        this.run = new double[Math.max(1, RUN_CELLS / Math.max(1, columns)) * columns];
    }

    /** The rows of a full block. */
    public int capacity() {
        return capacity;
    }

    /** Says where the next block may lie, before its first row. Room for a full one is not worth taking for a small table. */
    public void use(Room given) {
        room = lastWasFull ? given : Room.NEW_EACH_TIME;
    }

    /** Adds the first {@code count} rows of the row-major {@code values}. */
    public void addRows(double[] values, int count) {
        int done = 0;
        for (; done < count && doubles == null; done++) {
            add(values, done * columns);
        }
        endRun();
        if (doubles != null) {
            doubles.asDoubleBuffer().put(rows * columns, values, done * columns, (count - done) * columns);
            rows += count - done;
        }
    }

    /** Adds the row that starts at {@code values[from]}. */
    public void add(double[] values, int from) {
        if (doubles == null && !addAsBytes(values, from)) {
            doubles = room.take(bytes.length * Double.BYTES).order(ByteOrder.LITTLE_ENDIAN);
            for (int i = 0; i < rows * columns; i++) {
                doubles.putDouble(i * Double.BYTES, bytes[i] & 0xFF);
            }
        }
        rows++;
        if (doubles != null) {
            System.arraycopy(values, from, run, inRun, columns);
            inRun += columns;
            if (inRun == run.length) {
                endRun();
            }
        }
    }

    private void endRun() {
        if (doubles != null) {
            doubles.asDoubleBuffer().put(rows * columns - inRun, run, 0, inRun);
        }
        inRun = 0;
    }

    /** The rows added since the last block was taken; null when there are none. */
    public @Nullable DenseRows take() {
        if (rows == 0) {
            return null;
        }
        endRun();
        CellType type = doubles == null ? CellType.UINT8 : CellType.FLOAT64;
        int size = rows * columns * type.bytes();
        ByteBuffer filled = doubles == null ? ByteBuffer.wrap(bytes) : doubles;
        // A short block gets memory of its own size, as the caller may keep it.
        lastWasFull = rows == capacity;
        ByteBuffer cells = doubles != null && lastWasFull
                ? filled
                : ByteBuffer.allocate(size).put(0, filled, 0, size);
        DenseRows block = new DenseRows(rows, columns, type, cells);
        doubles = null;
        rows = 0;
        return block;
    }

    public static boolean isByte(double value) {
        return ((int) value & 0xFF) == value;
    }

    private boolean addAsBytes(double[] values, int from) {
        int at = rows * columns;
        for (int j = 0; j < columns; j++) {
            double value = values[from + j];
            if (!isByte(value)) {
                return false;
            }
            bytes[at + j] = (byte) (int) value;
        }
        return true;
    }
}
