package org.eigenpeel.solver.operator;

import static org.eigenpeel.solver.operator.SparseKernel.COLUMN_BITS;
import static org.eigenpeel.solver.operator.SparseKernel.ROW_BITS;
import static org.eigenpeel.solver.operator.SparseKernel.columnOf;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import org.eigenpeel.solver.linalg.Arena;
import org.eigenpeel.solver.linalg.Scratch;
import org.eigenpeel.solver.operator.SparseKernel.Band;
import org.eigenpeel.solver.operator.SparseKernel.Span;
import org.eigenpeel.solver.rows.Share;
import org.eigenpeel.solver.rows.SparseRows;
import org.eigenpeel.solver.rows.WeightedRows;

/** Turns blocks of rows into {@link SparsePanel}s. One thread uses it at a time. */
final class PanelMaker {
    // Neighbours in a panel come from this many parts of it, or each would wait for the sum that the last one stores.
    private static final int WAYS = 4;
    // Columns that share a bucket come in no order, and the processor then guesses wrongly which sums wait for others.
    private static final int BUCKET_BITS = 17;
    private static final int CACHED_ROWS = 6144;
    // Short bands let the first product change to compiled code as soon as there is any.
    private static final int BAND_ENTRIES = 4096;

    private final SparsePanels.Cells cells;
    private final Arena arena;
    private final Scratch passing;
    private final int[] bandPlace = new int[BAND_ENTRIES];
    private final double[] bandValue = new double[BAND_ENTRIES];
    private int[] place = new int[0];
    private double[] value = new double[0];
    private ByteBuffer room = ByteBuffer.allocate(0);

    PanelMaker(SparsePanels.Cells cells, Arena arena) {
        this.cells = cells;
        this.arena = arena;
        passing = new Scratch(arena);
    }

    /** At least {@code least} panels, if there are as many rows. They fill {@code spare} before they take new memory. */
    List<SparsePanel> lasting(WeightedRows block, long firstRow, int least, ByteBuffer spare) {
        room = spare;
        return panelsOf(block, block.sparse(cells.shift(), cells.shifted()), firstRow, least, false);
    }

    /** Panels that last until the next call. */
    List<SparsePanel> forOnePass(WeightedRows block, long firstRow) {
        SparseRows rows = block.sparse(cells.shift(), cells.shifted());
        // Rounded up, so that blocks of about one size share the memory.
        int bands = (rows.value().length + rows.rows()) / BAND_ENTRIES + 1;
        room = passing.tile(BAND_ENTRIES * Band.ENTRY_BYTES / Double.BYTES, bands, false)
                .bytes();
        return panelsOf(block, rows, firstRow, 1, true);
    }

    private List<SparsePanel> panelsOf(WeightedRows block, SparseRows rows, long firstRow, int least, boolean once) {
        int count = Math.min(rows.rows(), Math.max(least, (rows.rows() - 1) / mostRows(rows) + 1));
        List<SparsePanel> panels = new ArrayList<>();
        for (int part = 0; part < count; part++) {
            int from = (int) new Share(part, count).from(rows.rows());
            int to = (int) new Share(part, count).to(rows.rows());
            List<Band> bands = new ArrayList<>();
            addEntries(rows, from, to, once, bands);
            if (cells.withMean()) {
                addRoots(block, from, to, bands);
            }
            panels.add(new SparsePanel(firstRow + from, to - from, bands));
        }
        return panels;
    }

    /** Fewer rows keep the scores in a nearer cache, but each panel reads all of the long vectors, and should use them well. */
    private static int mostRows(SparseRows rows) {
        double anEntryInEachColumn = (double) rows.columns() * rows.rows() / Math.max(1, rows.value().length);
        return (int) Math.max(CACHED_ROWS, Math.min(1 << ROW_BITS, anEntryInEachColumn));
    }

    private void addRoots(WeightedRows block, int from, int to, List<Band> bands) {
        for (int first = from; first < to; first += BAND_ENTRIES) {
            int count = Math.min(BAND_ENTRIES, to - first);
            for (int i = 0; i < count; i++) {
                bandPlace[i] = first - from + i;
                bandValue[i] = Math.sqrt(block.weight(first + i));
            }
            bands.add(band(cells.weight().length, List.of(), count));
        }
    }

    /** A counting sort into buckets of neighbouring columns. For one use, as few as a place's bits allow are enough. */
    private void addEntries(SparseRows rows, int from, int to, boolean once, List<Band> bands) {
        int first = rows.start()[from];
        int entries = rows.start()[to] - first;
        int fewBits = Math.min(BUCKET_BITS, bitsOf(entries));
        int shift = once ? COLUMN_BITS : Math.min(COLUMN_BITS, Math.max(0, bitsOf(rows.columns() - 1) - fewBits));
        int[] next = new int[((rows.columns() - 1) >> shift) + 2];
        count(rows.column(), first, first + entries, shift, next);
        accumulate(next);
        if (place.length < entries) {
            // With room to spare, as the next block may be a little larger.
            place = new int[entries + entries / 16];
            value = new double[place.length];
        }
        for (int i = from; i < to; i++) {
            place(rows, i, i - from, shift, next);
        }
        int bucketsInReach = 1 << (COLUMN_BITS - shift);
        for (int bucket = 0, start = 0; start < entries; bucket += bucketsInReach) {
            int end = next[Math.min(next.length, bucket + bucketsInReach) - 1];
            addBands(start, end, bucket << shift, once, bands);
            start = end;
        }
    }

    private void addBands(int start, int end, int firstColumn, boolean once, List<Band> bands) {
        int length = (end - start) / WAYS;
        for (int done = 0; done < end - start; done += BAND_ENTRIES) {
            int count = Math.min(BAND_ENTRIES, end - start - done);
            List<Span> fresh = new ArrayList<>(WAYS);
            for (int way = 0; !once && count >= WAYS && way < WAYS; way++) {
                int at = start + way * length + done / WAYS;
                fresh.add(new Span(
                        firstColumn + columnOf(place[at]), firstColumn + columnOf(place[at + count / WAYS - 1]) + 1));
            }
            interleave(start, length, done, count);
            bands.add(band(firstColumn, fresh, count));
        }
    }

    private static int bitsOf(int number) {
        return Integer.SIZE - Integer.numberOfLeadingZeros(number);
    }

    private static void count(int[] column, int from, int to, int shift, int[] counts) {
        for (int entry = from; entry < to; entry++) {
            counts[(column[entry] >> shift) + 1]++;
        }
    }

    private static void accumulate(int[] counts) {
        for (int bucket = 1; bucket < counts.length; bucket++) {
            counts[bucket] += counts[bucket - 1];
        }
    }

    private void place(SparseRows rows, int row, int inPanel, int shift, int[] next) {
        double[] weight = cells.weight();
        int[] columns = rows.column();
        double[] values = rows.value();
        for (int entry = rows.start()[row], end = rows.start()[row + 1]; entry < end; entry++) {
            int column = columns[entry];
            int at = next[column >> shift]++;
            place[at] = column << ROW_BITS | inPanel;
            value[at] = values[entry] * weight[column];
        }
    }

    /** Takes the next entries in turn from parts of this length. The few that are left over keep their order. */
    private void interleave(int start, int length, int done, int count) {
        int whole = Math.max(0, Math.min(count, length * WAYS - done));
        for (int way = 0; way < WAYS; way++) {
            spread(start + way * length + done / WAYS, way, whole);
        }
        System.arraycopy(place, start + done + whole, bandPlace, whole, count - whole);
        System.arraycopy(value, start + done + whole, bandValue, whole, count - whole);
    }

    private void spread(int source, int from, int to) {
        for (int i = from, next = source; i < to; i += WAYS, next++) {
            bandPlace[i] = place[next];
            bandValue[i] = value[next];
        }
    }

    private Band band(int firstColumn, List<Span> fresh, int count) {
        int bytes = count * Band.ENTRY_BYTES;
        ByteBuffer memory = room.remaining() < bytes ? arena.bytes(bytes) : room;
        return Band.copyOf(firstColumn, fresh, bandPlace, bandValue, count, memory);
    }
}
