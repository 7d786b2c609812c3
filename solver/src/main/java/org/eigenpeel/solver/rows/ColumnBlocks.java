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
    private final double[] @Nullable [] fills;
    private final AtomicLong budget;

    private record Lane(Scratch stored, Scratch turned, ProductTransposition byProducts, Transposition byCopies) {}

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
        work = lanes.each(() ->
                new Lane(new Scratch(arena), new Scratch(arena), new ProductTransposition(arena), new Transposition()));
        fills = new double[(columns + width - 1) / width][];
        heldColumns = new Tile[fills.length];
        heldRows = new DenseRows[fills.length];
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

    /** A block of float64 that is kept column by column. */
    public @Nullable Tile heldColumns(int index) {
        return heldColumns[index];
    }

    /** What a block's missing cells stand for, column by column; null if it has none. */
    public double @Nullable [] fill(int index) {
        return fills[index];
    }

    public void fillWith(int index, double[] means) {
        fills[index] = means;
    }

    /** One block, row by row, which lasts at least until the lane's next call. */
    public WeightedRows read(int index, int lane) {
        DenseRows kept = heldRows[index];
        return new WeightedRows(kept != null ? kept : new Stored(index, lane).byRows(), weights);
    }

    /** One block from its reader, which lasts until the lane's next call. */
    public Stored readStored(int index, int lane) {
        return new Stored(index, lane);
    }

    /** A block as its reader gives it. Each of its two views lasts until the next call for either. */
    public final class Stored {
        private final int index;
        private final Lane lane;
        private final DenseRows cells;
        private boolean takesProducts = true;

        private Stored(int index, int laneNumber) {
            this.index = index;
            lane = work.get(laneNumber);
            int from = first + firstColumn(index);
            int count = Math.min(first + columns - from, width);
            cells = reader.read(
                    from, from + count, lane.stored().tile(rows(), count, false).bytes());
        }

        public CellType type() {
            return cells.type();
        }

        public int columns() {
            return reader.transposed() ? cells.rows() : cells.columns();
        }

        public DenseRows byRows() {
            return reader.transposed() ? turned(0, cells.columns()) : cells;
        }

        /** Its columns from {@code from} up to {@code to}, each as a row. */
        public DenseRows byColumns(int from, int to) {
            return reader.transposed() ? cells.slice(from, to) : turned(from, to);
        }

        /** Holds the block if the budget allows. One of float64 only gets its {@link #heldColumns}, for the caller to fill. */
        public void keep() {
            if (budget.addAndGet(-cells.bytes()) < 0) {
                return;
            }
            if (type() == CellType.FLOAT64) {
                heldColumns[index] = arena.tile(rows(), columns());
            } else {
                ByteBuffer room = arena.bytes(cells.cells().limit());
                heldRows[index] =
                        new DenseRows(rows(), columns(), type(), room.put(0, byRows().cells(), 0, room.limit()));
            }
        }

        private DenseRows turned(int from, int to) {
            int bytes = type().bytes();
            ByteBuffer room = lane.turned().bytes((to - from) * cells.rows() * bytes);
            takesProducts = takesProducts && lane.byProducts().copy(cells, from, to, room);
            if (!takesProducts) {
                ByteBuffer part =
                        cells.cells().slice(from * bytes, cells.cells().limit() - from * bytes);
                lane.byCopies()
                        .copy(new Transposition.Source(part, cells.rows(), to - from, cells.columns(), bytes), room);
            }
            return new DenseRows(to - from, cells.rows(), type(), room);
        }
    }
}
