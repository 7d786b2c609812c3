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
    private static final int SHORT_READ_BYTES = 4096;
    private static final int WIDTH_STEP = 512;

    private final ColumnReader reader;
    private final double @Nullable [] weights;
    private final int first;
    private final int columns;
    private final int width;
    private final Arena arena;
    private final List<Lane> work;
    private final @Nullable Tile[] heldColumns;
    private final @Nullable DenseRows[] heldRows;
    private final boolean[] gaps;
    private final AtomicLong budget;

    private record Lane(Scratch stored, Scratch upright, Transposition transposition) {}

    /** Columns {@code from} up to {@code to}, of rows with these {@code weights}. */
    public ColumnBlocks(
            ColumnReader reader, double @Nullable [] weights, int from, int to, long budget, Lanes lanes, Arena arena) {
        this.reader = reader;
        this.weights = weights;
        this.arena = arena;
        first = from;
        columns = to - from;
        long more = (long) lanes.count() * BLOCK_BYTES;
        long whole = (long) reader.rows() * columns * reader.cellBytes();
        // A read of one page costs three times its copying, so spare memory goes to wider blocks.
        boolean wider = !reader.transposed()
                && (long) reader.rows() * SHORT_READ_BYTES * 2 > BLOCK_BYTES
                && budget - more >= whole;
        width = widthFor(reader.rows(), reader.cellBytes(), wider ? 2 * BLOCK_BYTES : BLOCK_BYTES);
        this.budget = new AtomicLong(wider ? budget - more : budget);
        work = lanes.each(() -> new Lane(new Scratch(arena), new Scratch(arena), new Transposition()));
        gaps = new boolean[(columns + width - 1) / width];
        heldColumns = new Tile[gaps.length];
        heldRows = new DenseRows[gaps.length];
    }

    /** The columns in a block: enough that a read from each row of a file is worth its call. */
    private static int widthFor(long rows, int cellBytes, int blockBytes) {
        long width = blockBytes / cellBytes / Math.max(1, rows);
        return (int)
                (width >= WIDTH_STEP
                        ? Math.min(width / WIDTH_STEP, 16) * WIDTH_STEP
                        : Math.max(width, Math.min(256, (1 << 24) / rows + 1)));
    }

    public int rows() {
        return reader.rows();
    }

    /** The bytes that a cell takes as a rule. */
    public int cellBytes() {
        return reader.cellBytes();
    }

    public boolean isWeighted() {
        return weights != null;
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
        return gaps.length;
    }

    /** The number within this share of a block's first column. */
    public int firstColumn(int index) {
        return index * width;
    }

    /** A block of float64 that was kept when it was first read, column by column. The caller may change it. */
    public @Nullable Tile heldColumns(int index) {
        return heldColumns[index];
    }

    public boolean hasGaps(int index) {
        return gaps[index];
    }

    public void markGaps(int index) {
        gaps[index] = true;
    }

    /** One block, row by row, which lasts at least until the lane's next call. */
    public WeightedRows read(int index, int lane) {
        DenseRows kept = heldRows[index];
        if (kept != null) {
            return new WeightedRows(kept, weights);
        }
        int from = first + firstColumn(index);
        int count = Math.min(first + columns - from, width);
        Lane own = work.get(lane);
        DenseRows stored = reader.read(
                from, from + count, own.stored().tile(rows(), count, false).bytes());
        DenseRows upright = reader.transposed()
                ? own.transposition()
                        .of(stored, own.upright().tile(rows(), count, false).bytes())
                : stored;
        if (heldColumns[index] == null && budget.addAndGet(-stored.bytes()) >= 0) {
            keep(index, stored, upright, own.transposition());
        }
        return new WeightedRows(upright, weights);
    }

    private void keep(int index, DenseRows stored, DenseRows upright, Transposition transposition) {
        if (stored.type() != CellType.FLOAT64 || weights != null) {
            heldRows[index] = copy(upright, arena.bytes(upright.cells().limit()));
            return;
        }
        Tile room = arena.tile(rows(), upright.columns());
        if (reader.transposed()) {
            copy(stored, room.bytes());
        } else {
            transposition.of(stored, room.bytes());
        }
        heldColumns[index] = room;
    }

    private static DenseRows copy(DenseRows block, ByteBuffer into) {
        return new DenseRows(block.rows(), block.columns(), block.type(), into.put(0, block.cells(), 0, into.limit()));
    }
}
