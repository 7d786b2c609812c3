package org.eigenpeel.formats.store;

import static java.util.Objects.requireNonNull;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import org.eigenpeel.formats.BlockReader;
import org.eigenpeel.solver.linalg.Arena;
import org.eigenpeel.solver.rows.Blocks;
import org.eigenpeel.solver.rows.CellType;
import org.eigenpeel.solver.rows.ColumnReader;
import org.eigenpeel.solver.rows.DenseRows;
import org.eigenpeel.solver.rows.PackedRows;
import org.eigenpeel.solver.rows.RowBlock;
import org.eigenpeel.solver.rows.SparseRows;
import org.eigenpeel.solver.rows.WeightedRows;
import org.jspecify.annotations.Nullable;

/**
 * Keeps blocks in their stored type: in memory up to a budget, and beyond it on disk, to be read again in each pass. A
 * block that lies in its input byte for byte is read from there; any other goes to a spill file, so nothing is parsed twice.
 */
public final class RowStore implements Blocks, AutoCloseable {

    private static final int SLAB_BYTES = 64 << 20;

    private final Arena arena = new Arena();
    private final List<Entry> entries = new ArrayList<>();
    private final BlocksOnDisk disk;
    private final boolean seldomRead;
    private ByteBuffer slab = ByteBuffer.allocate(0);
    private long budget;

    /** A block is in one of the last three. */
    private record Entry(
            long firstRow,
            int rows,
            double @Nullable [] weights,
            @Nullable DenseRows dense,
            @Nullable PackedRows packed,
            BlocksOnDisk.@Nullable Place place) {}

    /** Up to {@code budget} bytes are held. They are off the heap, where the collector would stop all threads to copy them. */
    public RowStore(long budget, int lanes) {
        this(budget, false, lanes);
    }

    /** Blocks that are {@code seldomRead} are not held if they can be read from the input. */
    public RowStore(long budget, boolean seldomRead, int lanes) {
        this.seldomRead = seldomRead;
        this.budget = budget;
        disk = new BlocksOnDisk(lanes, arena);
    }

    /** Gives a block its place. The result fills that place, which any thread may do while later blocks are added. */
    public Runnable add(WeightedRows rows, long firstRow, BlockReader.@Nullable Region region) {
        return add(rows, firstRow, region, rows.block().columns());
    }

    /** The same for a block of which only the first {@code columns} are needed. It is cut to them where that saves memory. */
    public Runnable add(WeightedRows rows, long firstRow, BlockReader.@Nullable Region region, int columns) {
        RowBlock block = rows.block();
        if (block instanceof DenseRows view
                && view.cells().isDirect()
                && view.cells().isReadOnly()) {
            // A view of the caller's own array, which costs nothing to keep. Other native memory is only lent.
            entries.add(new Entry(firstRow, rows.rows(), rows.weights(), view, null, null));
            return () -> {};
        }
        long bytes = block instanceof DenseRows ? block.bytes() / block.columns() * columns : block.bytes();
        boolean staysInInput = seldomRead && region != null;
        budget -= staysInInput ? 0 : bytes;
        if (staysInInput || budget < 0) {
            entries.add(new Entry(firstRow, rows.rows(), rows.weights(), null, null, disk.keep(block, region)));
            return () -> {};
        }
        ByteBuffer room = allocate(Math.toIntExact(bytes));
        if (block instanceof DenseRows given) {
            DenseRows copy = new DenseRows(given.rows(), columns, given.type(), room);
            entries.add(new Entry(firstRow, rows.rows(), rows.weights(), copy, null, null));
            return () -> copyRowStarts(given, room);
        }
        PackedRows packed = new PackedRows(block.rows(), block.columns(), room);
        entries.add(new Entry(firstRow, rows.rows(), rows.weights(), null, packed, null));
        return () -> packed.fill((SparseRows) block);
    }

    private static void copyRowStarts(DenseRows block, ByteBuffer room) {
        int runs = room.limit() == block.bytes() ? 1 : block.rows();
        int length = room.limit() / runs;
        for (int run = 0; run < runs; run++) {
            room.put(run * length, block.cells(), run * (block.cells().limit() / runs), length);
        }
    }

    /** Blocks lie end to end in slabs, which huge pages can cover. What is never touched takes no memory. */
    private ByteBuffer allocate(int length) {
        if (slab.remaining() < length) {
            slab = arena.bytes(Math.max(length, SLAB_BYTES));
        }
        int from = slab.position();
        // Rounded up, as the next block may be of doubles.
        slab.position((int) Math.min(slab.limit(), (from + length + 7L) / 8 * 8));
        return slab.slice(from, length);
    }

    @Override
    public int count() {
        return entries.size();
    }

    @Override
    public int rows(int index) {
        return entries.get(index).rows();
    }

    @Override
    public boolean isHeld(int index) {
        return entries.get(index).place() == null;
    }

    @Override
    public ByteBuffer handOver(int index) {
        PackedRows packed = entries.get(index).packed();
        if (packed == null) {
            return Blocks.super.handOver(index);
        }
        entries.set(index, new Entry(firstRow(index), rows(index), null, null, null, null));
        return packed.bytes();
    }

    @Override
    public long firstRow(int index) {
        return entries.get(index).firstRow();
    }

    @Override
    public WeightedRows block(int index, int lane) {
        Entry entry = entries.get(index);
        return new WeightedRows(entry.place() == null ? held(entry) : disk.read(entry.place(), lane), entry.weights());
    }

    @Override
    public WeightedRows entries(int index, int from, int to, int lane) {
        Entry entry = entries.get(index);
        return entry.packed() == null
                ? Blocks.super.entries(index, from, to, lane)
                : new WeightedRows(entry.packed().between(from, to), entry.weights());
    }

    private static RowBlock held(Entry entry) {
        return entry.dense() != null
                ? entry.dense()
                : requireNonNull(entry.packed()).unpack();
    }

    /** The rows {@code from} up to {@code to}, or up to the end if that comes first, in blocks that stay valid. */
    public synchronized List<WeightedRows> rows(long from, long to) {
        int index = Collections.binarySearch(
                entries, new Entry(from, 0, null, null, null, null), Comparator.comparingLong(Entry::firstRow));
        List<WeightedRows> blocks = new ArrayList<>();
        for (index = index < 0 ? -index - 2 : index; index < entries.size() && firstRow(index) < to; index++) {
            Entry entry = entries.get(index);
            int first = (int) Math.max(0, from - entry.firstRow());
            int last = (int) Math.min(entry.rows(), to - entry.firstRow());
            RowBlock block =
                    entry.place() == null ? held(entry).slice(first, last) : disk.readRows(entry.place(), first, last);
            blocks.add(new WeightedRows(
                    block, entry.weights() == null ? null : Arrays.copyOfRange(entry.weights(), first, last)));
        }
        return blocks;
    }

    /** The weights of all the rows, if they have any. */
    public double @Nullable [] weights() {
        return entries.isEmpty() || entries.get(0).weights() == null
                ? null
                : entries.stream()
                        .flatMapToDouble(entry -> Arrays.stream(requireNonNull(entry.weights())))
                        .toArray();
    }

    /** The same cells by columns: in their stored type if all blocks share one, and otherwise as doubles. */
    public ColumnReader byColumns() {
        int rows = entries.stream().mapToInt(Entry::rows).sum();
        List<Optional<CellType>> types =
                entries.stream().map(RowStore::typeOf).distinct().toList();
        CellType type = types.size() == 1 ? types.get(0).orElse(CellType.FLOAT64) : CellType.FLOAT64;
        return new ColumnReader() {
            @Override
            public int rows() {
                return rows;
            }

            @Override
            public boolean transposed() {
                return false;
            }

            @Override
            public DenseRows read(int from, int to, ByteBuffer scratch) {
                scratch.clear();
                entries.forEach(entry -> appendColumns(entry, type, from, to, scratch));
                return new DenseRows(rows, to - from, type, scratch.flip());
            }
        };
    }

    private static Optional<CellType> typeOf(Entry entry) {
        return entry.dense() != null
                ? Optional.of(entry.dense().type())
                : Optional.ofNullable(entry.place()).map(BlocksOnDisk.Place::type);
    }

    private void appendColumns(Entry entry, CellType type, int from, int to, ByteBuffer into) {
        int run = (to - from) * type.bytes();
        if (!typeOf(entry).equals(Optional.of(type))) {
            RowBlock block = entry.place() == null
                    ? held(entry)
                    : rows(entry.firstRow(), entry.firstRow() + entry.rows())
                            .get(0)
                            .block();
            double[] row = new double[block.columns()];
            for (int i = 0; i < block.rows(); i++) {
                block.copyRow(i, row);
                into.asDoubleBuffer().put(row, from, to - from);
                into.position(into.position() + run);
            }
        } else if (entry.dense() != null) {
            DenseRows dense = entry.dense();
            for (int i = 0; i < dense.rows(); i++) {
                into.put(into.position(), dense.cells(), (i * dense.columns() + from) * type.bytes(), run)
                        .position(into.position() + run);
            }
        } else {
            disk.appendRuns(requireNonNull(entry.place()), from * type.bytes(), run, into);
        }
    }

    @Override
    public void close() {
        try (arena) {
            disk.close();
        }
    }
}
