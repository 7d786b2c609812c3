package org.eigenpeel.formats.source;

import java.io.IOException;
import org.eigenpeel.formats.BlockReader;
import org.eigenpeel.formats.Room;
import org.eigenpeel.solver.rows.RowBlock;
import org.jspecify.annotations.Nullable;

/** A reader of a run of rows that are known by their numbers. */
public abstract class CountingReader implements BlockReader {
    private final String name;
    private final long end;
    private long blockStart;
    private long nextRow;

    /** Reads rows {@code from} up to but not including {@code to}. */
    protected CountingReader(String name, long from, long to) {
        this.name = name;
        this.nextRow = from;
        this.end = to;
    }

    /** A block that starts at row {@code first}, with at least one row and at most {@code left}. It may lie in {@code room}. */
    protected abstract RowBlock read(long first, long left, Room room) throws IOException;

    /** Checks what follows the last row. */
    protected void finish() throws IOException {}

    protected void release() throws IOException {}

    protected final String name() {
        return name;
    }

    /** The number, from 0, of the first row of the last block. */
    protected final long blockStart() {
        return blockStart;
    }

    @Override
    public final @Nullable RowBlock next() {
        return next(Room.NEW_EACH_TIME);
    }

    @Override
    public final @Nullable RowBlock next(Room room) {
        try {
            if (nextRow == end) {
                finish();
                return null;
            }
            RowBlock block = read(nextRow, end - nextRow, room);
            blockStart = nextRow;
            nextRow += block.rows();
            return block;
        } catch (IOException e) {
            throw Faults.unreadable(name, e);
        }
    }

    @Override
    public String locate(int row) {
        return name + ", row " + (blockStart + row + 1);
    }

    @Override
    public final void close() {
        try {
            release();
        } catch (IOException e) {
            throw Faults.unreadable(name, e);
        }
    }
}
