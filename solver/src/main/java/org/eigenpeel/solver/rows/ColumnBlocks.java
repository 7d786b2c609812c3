package org.eigenpeel.solver.rows;

import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;
import org.eigenpeel.solver.linalg.Arena;
import org.eigenpeel.solver.linalg.Lanes;
import org.eigenpeel.solver.linalg.Scratch;
import org.jspecify.annotations.Nullable;

/** A node's share of a table's columns, in blocks that each hold all the rows. Blocks are kept as far as the budget goes. */
public final class ColumnBlocks {

    private static final int BLOCK_BYTES = 16 << 20;
    // A read of one page costs three times its copying. A block that is held needs no buffer, and so can have longer
    // rows.
    private static final int READ_BYTES = 16 << 10;
    private static final int HELD_BLOCK_BYTES = 128 << 20;
    private static final int CACHED_BYTES = 512 << 10;
    private static final int ROW_STEP = 32;
    private static final int WIDTH_STEP = 512;

    private final ColumnReader reader;
    private final double @Nullable [] weights;
    private final int first;
    private final int columns;
    private final int width;
    private final Arena arena;
    private final List<Lane> work;
    private final @Nullable DenseRows[] held;
    private final double[] @Nullable [] fills;
    private final AtomicLong budget;

    private record Lane(Scratch stored, Scratch turned, Transposition transposition) {}

    /** Columns {@code from} up to {@code to}, of rows with these {@code weights}. */
    public ColumnBlocks(
            ColumnReader reader, double @Nullable [] weights, int from, int to, long budget, Lanes lanes, Arena arena) {
        this.reader = reader;
        this.weights = weights;
        this.arena = arena;
        first = from;
        columns = to - from;
        int cellBytes = reader.cellBytes();
        int buffered = widthFor(reader.rows(), cellBytes, BLOCK_BYTES);
        int unbuffered = Math.min(READ_BYTES / cellBytes, widthFor(reader.rows(), cellBytes, HELD_BLOCK_BYTES));
        boolean holdsAll = budget >= (long) reader.rows() * columns * cellBytes;
        width = reader.splitsRows() && holdsAll
                ? Math.max(buffered, Math.min(unbuffered, columns / (4 * lanes.count()) / WIDTH_STEP * WIDTH_STEP))
                : buffered;
        this.budget = new AtomicLong(budget);
        work = lanes.each(() -> new Lane(new Scratch(arena), new Scratch(arena), new Transposition()));
        fills = new double[(columns + width - 1) / width][];
        held = new DenseRows[fills.length];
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

    public boolean isStoredByColumns() {
        return reader.transposed();
    }

    public double @Nullable [] weights() {
        return weights;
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
        return fills.length;
    }

    /** The number within this share of a block's first column. */
    public int firstColumn(int index) {
        return index * width;
    }

    /** The columns in a block. */
    public int columns(int index) {
        return Math.min(width, columns - firstColumn(index));
    }

    /** A block that is kept, with each column as a row. Whoever has it kept turns float64 cells into those of Ŷ. */
    public @Nullable DenseRows held(int index) {
        return held[index];
    }

    /** What a block's missing cells stand for, column by column; null if it has none. */
    public double @Nullable [] fill(int index) {
        return fills[index];
    }

    public void fillWith(int index, double[] means) {
        fills[index] = means;
    }

    /** One block from its reader, row by row, which lasts until the lane's next call. */
    public WeightedRows read(int index, int lane) {
        return new WeightedRows(readStored(index, lane).byRows(), weights);
    }

    /** One block from its reader, which lasts until the lane's next call. */
    public Stored readStored(int index, int lane) {
        int from = first + firstColumn(index);
        ByteBuffer room =
                work.get(lane).stored().tile(rows(), columns(index), false).bytes();
        return new Stored(reader.read(from, from + columns(index), room), reader.transposed(), work.get(lane));
    }

    /** The same, and it is {@link #held} from then on if the budget allows. */
    public Stored readAndKeep(int index, int lane) {
        if (reader.splitsRows()) {
            return spend((long) rows() * columns(index) * cellBytes())
                    ? keepInParts(index, lane)
                    : readStored(index, lane);
        }
        Stored block = readStored(index, lane);
        if (!spend(block.cells.bytes())) {
            return block;
        }
        ByteBuffer room = arena.bytes(block.cells.cells().limit());
        if (block.transposed) {
            room.put(0, block.cells.cells(), 0, room.limit());
        } else {
            block.turn(0, block.columns(), room, rows());
        }
        return keep(index, lane, block.type(), room);
    }

    private boolean spend(long bytes) {
        return budget.addAndGet(-bytes) >= 0;
    }

    /** A few rows at a time are turned while they are in cache, so that the block passes through memory only once. */
    private Stored keepInParts(int index, int lane) {
        int from = first + firstColumn(index);
        int count = columns(index);
        int step = Math.max(1, CACHED_BYTES / (count * cellBytes()) / ROW_STEP) * ROW_STEP;
        ByteBuffer room = arena.bytes(rows() * count * cellBytes());
        for (int top = 0; ; top += step) {
            int bottom = Math.min(rows(), top + step);
            ByteBuffer buffer =
                    work.get(lane).stored().tile(bottom - top, count, false).bytes();
            Stored part = new Stored(reader.readRows(top, bottom, from, from + count, buffer), false, work.get(lane));
            part.turn(0, count, room.slice(top * cellBytes(), room.limit() - top * cellBytes()), rows());
            if (bottom == rows()) {
                return keep(index, lane, part.type(), room);
            }
        }
    }

    private Stored keep(int index, int lane, CellType type, ByteBuffer columnByColumn) {
        DenseRows cells = new DenseRows(/* rows= */ columns(index), /* columns= */ rows(), type, columnByColumn);
        held[index] = cells;
        return new Stored(cells, true, work.get(lane));
    }

    /** A block as it lies in memory. Each of its two views lasts until the next call for either. */
    public static final class Stored {
        private final DenseRows cells;
        private final boolean transposed;
        private final Lane lane;

        private Stored(DenseRows cells, boolean transposed, Lane lane) {
            this.cells = cells;
            this.transposed = transposed;
            this.lane = lane;
        }

        public CellType type() {
            return cells.type();
        }

        public int columns() {
            return transposed ? cells.rows() : cells.columns();
        }

        public DenseRows byRows() {
            return transposed ? turned(0, cells.columns()) : cells;
        }

        /** Its columns from {@code from} up to {@code to}, each as a row. */
        public DenseRows byColumns(int from, int to) {
            return transposed ? cells.slice(from, to) : turned(from, to);
        }

        private DenseRows turned(int from, int to) {
            ByteBuffer room = lane.turned().bytes((to - from) * cells.rows() * type().bytes());
            turn(from, to, room, cells.rows());
            return new DenseRows(to - from, cells.rows(), type(), room);
        }

        private void turn(int from, int to, ByteBuffer into, int stride) {
            lane.transposition().copy(cells, from, to, into, stride);
        }
    }
}
