package org.eigenpeel.solver.operator;

import static org.eigenpeel.solver.operator.SparseKernel.COLUMN_BITS;
import static org.eigenpeel.solver.operator.SparseKernel.ROW_BITS;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.eigenpeel.solver.operator.SparseKernel.Band;
import org.eigenpeel.solver.rows.Share;
import org.eigenpeel.solver.rows.SparseRows;
import org.eigenpeel.solver.rows.WeightedRows;

/** Turns blocks of rows into {@link SparsePanel}s. One thread uses it at a time. */
final class PanelMaker {

    // Neighbours in a panel come from this many parts of it, or each would wait for the sum that the last one stores.
    private static final int WAYS = 4;
    private static final int BUCKET_BITS = 14;
    private static final int CACHED_ROWS = 4096;

    private final SparsePanels.Cells cells;
    private int[] place = new int[0];
    private double[] value = new double[0];

    PanelMaker(SparsePanels.Cells cells) {
        this.cells = cells;
    }

    /** How long a block's panels are used, and whether they may take over its arrays. */
    enum Use {
        ONCE,
        OFTEN,
        OFTEN_IN_PLACE
    }

    /** At least {@code least} panels, if there are as many rows. */
    List<SparsePanel> of(WeightedRows block, long firstRow, int least, Use use) {
        SparseRows rows = block.sparse(cells.shift());
        int entries = rows.value().length;
        boolean inPlace = use == Use.OFTEN_IN_PLACE || !rows.equals(block.block());
        Band all = inPlace
                ? new Band(0, rows.column(), rows.value(), 0, entries)
                : new Band(0, new int[entries], new double[entries], 0, entries);
        int count = Math.min(rows.rows(), Math.max(least, (rows.rows() - 1) / mostRows(rows) + 1));
        List<SparsePanel> panels = new ArrayList<>();
        for (int part = 0; part < count; part++) {
            int from = (int) new Share(part, count).from(rows.rows());
            int to = (int) new Share(part, count).to(rows.rows());
            List<Band> bands = bandsOf(rows, from, to, use == Use.ONCE, all);
            if (cells.withMean()) {
                bands.add(roots(block, from, to));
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

    private Band roots(WeightedRows block, int from, int to) {
        double[] roots = new double[to - from];
        Arrays.setAll(roots, i -> Math.sqrt(block.weight(from + i)));
        return new Band(cells.weight().length, IntStream.range(0, to - from).toArray(), roots, 0, to - from);
    }

    /** A counting sort into buckets of neighbouring columns. For one use it does not pay to have more than the bands. */
    private List<Band> bandsOf(SparseRows rows, int from, int to, boolean once, Band into) {
        int first = rows.start()[from];
        int entries = rows.start()[to] - first;
        int fewBits = Math.min(BUCKET_BITS, bitsOf(entries));
        int shift = once ? COLUMN_BITS : Math.min(COLUMN_BITS, Math.max(0, bitsOf(rows.columns() - 1) - fewBits));
        int[] next = new int[((rows.columns() - 1) >> shift) + 2];
        count(rows.column(), first, first + entries, shift, next);
        for (int bucket = 1; bucket < next.length; bucket++) {
            next[bucket] += next[bucket - 1];
        }
        if (place.length < entries) {
            place = new int[entries];
            value = new double[entries];
        }
        for (int i = from; i < to; i++) {
            place(rows, i, i - from, shift, next);
        }
        List<Band> bands = new ArrayList<>();
        int bucketsInBand = 1 << (COLUMN_BITS - shift);
        for (int bucket = 0, start = 0; start < entries; bucket += bucketsInBand) {
            int end = next[Math.min(next.length, bucket + bucketsInBand) - 1];
            Band band = new Band(bucket << shift, into.place(), into.value(), first + start, first + end);
            interleave(start, band);
            bands.add(band);
            start = end;
        }
        return bands;
    }

    private static int bitsOf(int number) {
        return Integer.SIZE - Integer.numberOfLeadingZeros(number);
    }

    private static void count(int[] column, int from, int to, int shift, int[] counts) {
        for (int entry = from; entry < to; entry++) {
            counts[(column[entry] >> shift) + 1]++;
        }
    }

    private void place(SparseRows rows, int row, int inPanel, int shift, int[] next) {
        double[] weight = cells.weight();
        for (int entry = rows.start()[row], end = rows.start()[row + 1]; entry < end; entry++) {
            int column = rows.column()[entry];
            int at = next[column >> shift]++;
            place[at] = column << ROW_BITS | inPanel;
            value[at] = rows.value()[entry] * weight[column];
        }
    }

    private void interleave(int start, Band band) {
        int length = (band.to() - band.from()) / WAYS;
        for (int i = 0; i < length * WAYS; i++) {
            int source = start + i % WAYS * length + i / WAYS;
            band.place()[band.from() + i] = place[source];
            band.value()[band.from() + i] = value[source];
        }
        int done = length * WAYS;
        int rest = band.to() - band.from() - done;
        System.arraycopy(place, start + done, band.place(), band.from() + done, rest);
        System.arraycopy(value, start + done, band.value(), band.from() + done, rest);
    }
}
