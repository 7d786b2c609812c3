package org.eigenpeel.formats.store;

import static java.util.Objects.requireNonNull;

import java.nio.ByteBuffer;
import java.nio.DoubleBuffer;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import org.eigenpeel.formats.BlockReader;
import org.eigenpeel.solver.linalg.Arena;
import org.eigenpeel.solver.linalg.Lanes;
import org.eigenpeel.solver.linalg.Vectors;
import org.eigenpeel.solver.rows.Blocks;
import org.eigenpeel.solver.rows.CellType;
import org.eigenpeel.solver.rows.DenseRows;
import org.eigenpeel.solver.rows.RowBlock;
import org.jspecify.annotations.Nullable;

/**
 * Keeps blocks in their stored type: in memory up to a budget, and beyond it on disk, to be read again in each pass. A
 * block that lies in its input byte for byte is read from there; any other goes to a spill file, so nothing is parsed twice.
 */
public final class RowStore implements Blocks, AutoCloseable {
    private static final int SLAB_BYTES = 64 << 20;

    private final Arena arena = new Arena();
    private final List<Entry> entries = new ArrayList<>();
    private final Disk disk;
    private ByteBuffer slab = ByteBuffer.allocate(0);
    private long denseBudget;
    private final long sparseBudget;
    private long sparseBytes;
    private long borrowedBytes;
    private long bytesOnDisk;

    private record Entry(long firstRow, int rows, @Nullable RowBlock held, Disk.@Nullable Place place) {}

    /** Dense blocks are held off the heap, up to {@code denseBudget} bytes; sparse ones on it, up to {@code sparseBudget}. */
    public RowStore(long denseBudget, long sparseBudget, int lanes) {
        this.denseBudget = denseBudget;
        this.sparseBudget = sparseBudget;
        disk = new Disk(lanes, arena);
    }

    public void add(RowBlock block, long firstRow, BlockReader.@Nullable Region region) {
        RowBlock held = hold(block);
        bytesOnDisk += held == null ? block.bytes() : 0;
        entries.add(new Entry(firstRow, block.rows(), held, held == null ? disk.keep(block, region) : null));
    }

    private @Nullable RowBlock hold(RowBlock block) {
        if (!(block instanceof DenseRows dense)) {
            sparseBytes += block.bytes();
            return sparseBytes <= sparseBudget ? block : null;
        }
        if (dense.cells().isDirect()) {
            // A view of the caller's own array, which costs nothing to keep.
            borrowedBytes += dense.bytes();
            return dense;
        }
        denseBudget -= dense.bytes();
        if (denseBudget < 0) {
            return null;
        }
        int length = dense.cells().limit();
        return new DenseRows(
                dense.rows(), dense.columns(), dense.type(), allocate(length).put(0, dense.cells(), 0, length));
    }

    /**
     * Takes {@code mean} from every row for good, which spares each pass a copy. It does nothing and returns false unless
     * all rows are doubles in memory, with room to copy those that are the caller's.
     */
    public boolean centre(double[] mean, Lanes lanes) {
        if (borrowedBytes > denseBudget
                || !entries.stream()
                        .allMatch(entry -> entry.held() instanceof DenseRows rows && rows.type() == CellType.FLOAT64)) {
            return false;
        }
        lanes.run(lane -> {
            double[] row = new double[mean.length];
            for (int index = lane; index < entries.size(); index += lanes.count()) {
                lanes.checkCancelled();
                entries.set(index, centred(entries.get(index), mean, row));
            }
        });
        return true;
    }

    private Entry centred(Entry entry, double[] mean, double[] row) {
        DenseRows rows = (DenseRows) requireNonNull(entry.held());
        DenseRows to = borrowedBytes == 0
                ? rows
                : new DenseRows(
                        rows.rows(),
                        rows.columns(),
                        rows.type(),
                        allocate(rows.cells().limit()));
        DoubleBuffer cells = to.cells().asDoubleBuffer();
        for (int i = 0; i < rows.rows(); i++) {
            rows.copyRow(i, row);
            Vectors.subtract(row, mean);
            cells.put(row);
        }
        return new Entry(entry.firstRow(), entry.rows(), to, null);
    }

    /** Blocks lie end to end in slabs, so that a product can take several at once. What is never touched takes no memory. */
    private synchronized ByteBuffer allocate(int length) {
        if (slab.remaining() < length) {
            slab = arena.bytes(Math.max(length, SLAB_BYTES));
        }
        int from = slab.position();
        // Rounded up, as the next block may be of doubles.
        slab.position((int) Math.min(slab.limit(), (from + length + 7L) / 8 * 8));
        return slab.slice(from, length);
    }

    public long bytesOnDisk() {
        return bytesOnDisk;
    }

    @Override
    public int count() {
        return entries.size();
    }

    @Override
    public boolean isHeld(int index) {
        return entries.get(index).held() != null;
    }

    // The copy can be larger than the rows, and the collector needs room to move it.
    @Override
    public boolean hasRoomForCopy() {
        return 4 * sparseBytes <= sparseBudget;
    }

    @Override
    public long firstRow(int index) {
        return entries.get(index).firstRow();
    }

    @Override
    public RowBlock block(int index, int lane) {
        Entry entry = entries.get(index);
        return entry.held() != null ? entry.held() : disk.read(requireNonNull(entry.place()), lane);
    }

    /** The rows {@code from} up to {@code to}, or up to the end if that comes first, in blocks that stay valid. */
    public synchronized List<RowBlock> rows(long from, long to) {
        int index = Collections.binarySearch(
                entries, new Entry(from, 0, null, null), Comparator.comparingLong(Entry::firstRow));
        List<RowBlock> blocks = new ArrayList<>();
        for (index = index < 0 ? -index - 2 : index; index < entries.size() && firstRow(index) < to; index++) {
            Entry entry = entries.get(index);
            int first = (int) Math.max(0, from - entry.firstRow());
            int last = (int) Math.min(entry.rows(), to - entry.firstRow());
            blocks.add(
                    entry.held() != null
                            ? entry.held().slice(first, last)
                            : disk.readRows(requireNonNull(entry.place()), first, last));
        }
        return blocks;
    }

    @Override
    public void close() {
        try (arena) {
            disk.close();
        }
    }
}
