package org.eigenpeel.solver.rows;

import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;
import org.eigenpeel.solver.linalg.Arena;
import org.eigenpeel.solver.linalg.Lanes;
import org.eigenpeel.solver.linalg.Scratch;
import org.eigenpeel.solver.linalg.Tile;
import org.jspecify.annotations.Nullable;

/** A node's share of a table's columns, in blocks that each hold all the rows. Blocks are kept as far as the budget goes. */
public final class ColumnBlocks {

    private static final int BLOCK_BYTES = 16 << 20;
    private static final int WIDTH_STEP = 512;
    private static final int PIECE = 64;

    private final ColumnReader reader;
    private final double @Nullable [] weights;
    private final int first;
    private final int columns;
    private final int width;
    private final Arena arena;
    private final List<Scratch> buffers;
    private final List<Scratch> transposed;
    private final @Nullable DenseRows[] held;
    private final boolean[] gaps;
    private final AtomicLong budget;

    /** Columns {@code from} up to {@code to}, of rows with these {@code weights}. */
    public ColumnBlocks(
            ColumnReader reader, double @Nullable [] weights, int from, int to, long budget, Lanes lanes, Arena arena) {
        this.reader = reader;
        this.weights = weights;
        this.arena = arena;
        this.budget = new AtomicLong(budget);
        first = from;
        columns = to - from;
        width = widthFor(reader.rows(), reader.cellBytes());
        buffers = lanes.each(() -> new Scratch(arena));
        transposed = lanes.each(() -> new Scratch(arena));
        held = new DenseRows[(columns + width - 1) / width];
        gaps = new boolean[held.length];
    }

    /** The columns in a block: enough that a read from each row of a file is worth its call. */
    private static int widthFor(long rows, int cellBytes) {
        long width = BLOCK_BYTES / cellBytes / Math.max(1, rows);
        return (int)
                (width >= WIDTH_STEP
                        ? Math.min(width / WIDTH_STEP, 16) * WIDTH_STEP
                        : Math.max(width, Math.min(256, (1 << 24) / rows + 1)));
    }

    public int rows() {
        return reader.rows();
    }

    public double mass() {
        return weights == null ? rows() : Arrays.stream(weights).sum();
    }

    /** The table's number for this share's first column. */
    public int first() {
        return first;
    }

    public int columns() {
        return columns;
    }

    public int count() {
        return held.length;
    }

    /** The number within this share of a block's first column. */
    public int firstColumn(int index) {
        return index * width;
    }

    /** Whether a block is in memory, where the caller may standardise it in place. */
    public boolean isHeld(int index) {
        return held[index] != null;
    }

    public boolean hasGaps(int index) {
        return gaps[index];
    }

    public void markGaps(int index) {
        gaps[index] = true;
    }

    /** One block, which lasts at least until the lane's next call. */
    public WeightedRows block(int index, int lane) {
        DenseRows block = held[index];
        if (block == null) {
            int from = first + firstColumn(index);
            int to = Math.min(first + columns, from + width);
            long room = (long) rows() * (to - from) * reader.cellBytes();
            boolean kept = budget.addAndGet(-room) >= 0;
            // Memory that is never written costs nothing.
            Tile last = kept ? arena.tile(rows(), to - from) : buffers.get(lane).tile(rows(), to - from, false);
            block = reader.transposed()
                    ? transpose(
                            reader.read(
                                    from,
                                    to,
                                    transposed
                                            .get(lane)
                                            .tile(rows(), to - from, false)
                                            .bytes()),
                            last.bytes())
                    : reader.read(from, to, last.bytes());
            if (kept) {
                budget.addAndGet(room - block.bytes());
                held[index] = block;
            }
        }
        return new WeightedRows(block, weights);
    }

    private static DenseRows transpose(DenseRows block, ByteBuffer into) {
        for (int i = 0; i < block.rows(); i += PIECE) {
            for (int j = 0; j < block.columns(); j++) {
                copyDown(block, j, i, Math.min(block.rows(), i + PIECE), into);
            }
        }
        return new DenseRows(
                block.columns(),
                block.rows(),
                block.type(),
                into.limit(block.cells().limit()));
    }

    /** Copies some rows of column j to row j of the transpose. */
    private static void copyDown(DenseRows block, int j, int from, int to, ByteBuffer into) {
        ByteBuffer cells = block.cells();
        int bytes = block.type().bytes();
        int step = block.columns() * bytes;
        int target = (j * block.rows() + from) * bytes;
        for (int i = from, source = from * step + j * bytes; i < to; i++, source += step, target += bytes) {
            switch (bytes) {
                case 1 -> into.put(target, cells.get(source));
                case 2 -> into.putShort(target, cells.getShort(source));
                case 4 -> into.putInt(target, cells.getInt(source));
                default -> into.putLong(target, cells.getLong(source));
            }
        }
    }
}
