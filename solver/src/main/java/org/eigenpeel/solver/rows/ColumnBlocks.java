package org.eigenpeel.solver.rows;

import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.ObjIntConsumer;
import org.eigenpeel.solver.linalg.Arena;
import org.eigenpeel.solver.linalg.Lanes;
import org.eigenpeel.solver.linalg.Scratch;
import org.jspecify.annotations.Nullable;

/** A node's share of a table's columns, in blocks that each hold all the rows. Blocks are kept as far as the budget goes. */
public final class ColumnBlocks {

    private static final int CACHED_BYTES = 512 << 10;
    private static final int ROW_STEP = 32;

    private final ColumnReader reader;
    private final double @Nullable [] weights;
    private final int first;
    private final int columns;
    private final int width;
    private final Arena arena;
    private final List<Lane> work;
    private final @Nullable DenseRows[] held;
    private final double[] @Nullable [] fills;
    private final AtomicLong budget = new AtomicLong();

    private record Lane(Scratch stored, Scratch turned, Transposition transposition) {}

    /** Columns {@code from} up to {@code to}, of rows with these {@code weights}. */
    public ColumnBlocks(
            ColumnReader reader, double @Nullable [] weights, int from, int to, long budget, Lanes lanes, Arena arena) {
        this(
                reader,
                weights,
                from,
                to - from,
                BlockWidths.toHold(reader, to - from, budget, lanes.count()),
                workFor(lanes, arena),
                arena);
        this.budget.set(budget);
    }

    private ColumnBlocks(
            ColumnReader reader,
            double @Nullable [] weights,
            int first,
            int columns,
            int width,
            List<Lane> work,
            Arena arena) {
        this.reader = reader;
        this.weights = weights;
        this.first = first;
        this.columns = columns;
        this.width = width;
        this.work = work;
        this.arena = arena;
        fills = new double[(columns + width - 1) / width][];
        held = new DenseRows[fills.length];
    }

    private static List<Lane> workFor(Lanes lanes, Arena arena) {
        return lanes.each(() -> new Lane(new Scratch(arena), new Scratch(arena), new Transposition()));
    }

    /** Columns {@code from} up to {@code to}, of which none is kept, as the job keeps a float32 copy. */
    public static ColumnBlocks toCopy(ColumnReader reader, int from, int to, Lanes lanes, Arena arena) {
        int width = BlockWidths.toCopy(reader.rows(), reader.cellBytes());
        return new ColumnBlocks(reader, null, from, to - from, width, workFor(lanes, arena), arena);
    }

    /** The same columns in wider blocks, for a caller that reads them only by {@link #forEachRun}. That needs smaller buffers. */
    public ColumnBlocks forRuns() {
        int joined = reader.splitsRows() ? BlockWidths.toJoin(width, columns, cellBytes(), work.size()) : 1;
        for (Lane lane : work) {
            lane.stored().release();
            lane.turned().release();
        }
        ColumnBlocks wider = new ColumnBlocks(reader, weights, first, columns, joined * width, work, arena);
        for (int index = 0; index < count(); index++) {
            double[] means = fills[index];
            if (means != null) {
                double[] all = wider.fills[index / joined];
                all = all == null ? new double[wider.columns(index / joined)] : all;
                System.arraycopy(means, 0, all, index % joined * width, means.length);
                wider.fillWith(index / joined, all);
            }
        }
        return wider;
    }

    public int rows() {
        return reader.rows();
    }

    /** The bytes that a cell takes as a rule. */
    public int cellBytes() {
        return reader.cellBytes();
    }

    /** Whether {@link #forEachRun} reads a few rows at a time, into a buffer of its own. */
    public boolean readsRuns() {
        return reader.splitsRows();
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

    /** The same in runs of a multiple of {@code step} rows that stay in cache, each with the number of its first row. */
    public void forEachRun(int index, int step, int lane, ObjIntConsumer<WeightedRows> task) {
        if (!reader.splitsRows()) {
            task.accept(read(index, lane), 0);
            return;
        }
        int from = first + firstColumn(index);
        int count = columns(index);
        int length = Math.max(1, CACHED_BYTES / (count * cellBytes()) / step) * step;
        for (int top = 0; top < rows(); top += length) {
            int bottom = Math.min(rows(), top + length);
            ByteBuffer buffer =
                    work.get(lane).stored().tile(bottom - top, count, false).bytes();
            DenseRows run = reader.readRows(top, bottom, from, from + count, buffer);
            task.accept(new WeightedRows(run, weights == null ? null : Arrays.copyOfRange(weights, top, bottom)), top);
        }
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
            int bytes = rows() * columns(index) * cellBytes();
            boolean keeps = spend(bytes);
            DenseRows cells = turnInParts(
                    index,
                    lane,
                    keeps ? arena.bytes(bytes) : work.get(lane).turned().bytes(bytes));
            held[index] = keeps ? cells : null;
            return new Stored(cells, true, work.get(lane));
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
        DenseRows cells = new DenseRows(/* rows= */ columns(index), /* columns= */ rows(), block.type(), room);
        held[index] = cells;
        return new Stored(cells, true, work.get(lane));
    }

    private boolean spend(long bytes) {
        return budget.addAndGet(-bytes) >= 0;
    }

    /** A few rows at a time are turned while they are in cache, so that the block passes through memory only once. */
    private DenseRows turnInParts(int index, int lane, ByteBuffer room) {
        CellType[] type = new CellType[1];
        forEachRun(index, ROW_STEP, lane, (run, top) -> {
            DenseRows cells = (DenseRows) run.block();
            type[0] = cells.type();
            ByteBuffer rest = room.slice(top * cellBytes(), room.limit() - top * cellBytes());
            work.get(lane).transposition().copy(cells, 0, cells.columns(), rest, rows());
        });
        return new DenseRows(/* rows= */ columns(index), /* columns= */ rows(), type[0], room);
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

        public boolean liesByRows() {
            return !transposed;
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
