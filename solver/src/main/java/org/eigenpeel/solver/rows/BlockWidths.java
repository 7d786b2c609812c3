package org.eigenpeel.solver.rows;

/**
 * The columns in each of the {@link ColumnBlocks}. A read of one page costs three times its copying, so a block should take
 * much of each row of a file, but every lane needs memory for one.
 */
public final class BlockWidths {
    private static final int BUFFER_BYTES = 16 << 20;
    private static final int MOST_BYTES = 128 << 20;
    private static final int GOOD_READ_BYTES = 16 << 10;
    private static final int LEAST_READ_BYTES = 4 << 10;
    private static final int STEP = 512;
    private static final int MOST_COLUMNS = 8192;
    // So that the lanes end together.
    private static final int BLOCKS_PER_LANE = 4;

    private BlockWidths() {}

    /** For blocks that are held as far as the {@code budget} goes. One that is held needs no buffer, and so can be wider. */
    static int toHold(ColumnReader reader, int columns, long budget, int lanes) {
        int cellBytes = reader.cellBytes();
        int buffered = within(BUFFER_BYTES, reader.rows(), cellBytes);
        int unbuffered = Math.min(GOOD_READ_BYTES / cellBytes, within(MOST_BYTES, reader.rows(), cellBytes));
        boolean holdsAll = budget >= (long) reader.rows() * columns * cellBytes;
        return reader.splitsRows() && holdsAll
                ? Math.max(buffered, Math.min(unbuffered, columns / (BLOCKS_PER_LANE * lanes) / STEP * STEP))
                : buffered;
    }

    /** For blocks that pass through a buffer on their way to a float32 copy. */
    public static int toCopy(long rows, int cellBytes) {
        return Math.max(
                within(2 * BUFFER_BYTES, rows, cellBytes),
                Math.min(LEAST_READ_BYTES / cellBytes, within(MOST_BYTES, rows, cellBytes)));
    }

    /** How many blocks of this {@code width} to join when only a few rows are read at a time. */
    static int toJoin(int width, int columns, int cellBytes, int lanes) {
        int most = Math.min(MOST_COLUMNS, 2 * GOOD_READ_BYTES / cellBytes);
        return Math.max(1, Math.min(most, columns / (BLOCKS_PER_LANE * lanes)) / width);
    }

    private static int within(int blockBytes, long rows, int cellBytes) {
        long width = blockBytes / cellBytes / Math.max(1, rows);
        return (int)
                (width >= STEP
                        ? Math.min(width / STEP * STEP, MOST_COLUMNS)
                        : Math.max(width, Math.min(STEP / 2, (1 << 24) / rows + 1)));
    }
}
