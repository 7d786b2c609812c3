package org.eigenpeel.solver.moments;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.eigenpeel.solver.linalg.Lanes;
import org.eigenpeel.solver.linalg.Tile;
import org.eigenpeel.solver.linalg.Vectors;
import org.eigenpeel.solver.rows.Blocks;
import org.eigenpeel.solver.rows.SparseRows;
import org.eigenpeel.solver.rows.WeightedRows;
import org.jspecify.annotations.Nullable;

/**
 * The scaled and weighted columns of sparse rows, in runs of about equal entries. Only a mean that exceeds its column's
 * spread is taken from the cells. Any thread may use it.
 */
public final class SparseColumns {
    // Few entries in many columns still make several runs, for the lanes to share.
    private static final int MOST_RUN_COLUMNS = 1 << 13;

    private final Blocks blocks;
    private final int rows;
    private final double[] weight;
    private final double[] shift;
    // The unit vector that centring the columns takes out of short vectors; null if they keep their means.
    private final double @Nullable [] meanDirection;
    private final int[] entries;
    private final int[] firstColumns;

    /** A run's columns that have entries, each as a row. The full ones come last. */
    record Sorted(SparseRows columns, int firstFull) {}

    /** The blocks have to hold all the rows. */
    public SparseColumns(Blocks blocks, Standardisation standard, boolean centred, Lanes lanes) {
        this.blocks = blocks;
        rows = Math.toIntExact(blocks.rows());
        weight = standard.weight();
        shift = standard.sparseShift();
        double[] roots = new double[rows];
        List<int[]> counts = lanes.each(() -> new int[weight.length]);
        lanes.forEach(blocks.count(), (index, lane) -> survey(index, lane, counts.get(lane), roots));
        meanDirection = centred ? Vectors.unit(roots) : null;
        entries = counts.get(0);
        counts.stream().skip(1).forEach(more -> add(more, entries));
        Arrays.setAll(entries, j -> weight[j] == 0 ? 0 : shift[j] == 0 ? entries[j] : rows);
        firstColumns = cut(entries, runEntries(rows));
    }

    /** Each run passes over all the sums of a Gram matrix, and should have enough to add to them. */
    public static int runEntries(double rows) {
        return (int) Math.min(1 << 24, Math.max(SparseRows.BLOCK_ENTRIES, rows * rows / 16));
    }

    private static int[] cut(int[] entries, int runEntries) {
        IntStream.Builder firsts = IntStream.builder().add(0);
        for (int end = 1, first = 0, inRun = 0; end <= entries.length; end++) {
            inRun += entries[end - 1];
            if (inRun >= runEntries || end - first == MOST_RUN_COLUMNS || end == entries.length) {
                firsts.add(end);
                first = end;
                inRun = 0;
            }
        }
        return firsts.build().toArray();
    }

    private void survey(int index, int lane, int[] counts, double[] roots) {
        WeightedRows block = blocks.block(index, lane);
        count(block.entries().column(), counts);
        for (int i = 0; i < block.rows(); i++) {
            roots[(int) blocks.firstRow(index) + i] = Math.sqrt(block.weight(i));
        }
    }

    private static void count(int[] columns, int[] counts) {
        for (int column : columns) {
            counts[column]++;
        }
    }

    private static void add(int[] counts, int[] total) {
        for (int j = 0; j < total.length; j++) {
            total[j] += counts[j];
        }
    }

    int rows() {
        return rows;
    }

    /** The part of a short vector that is left if the columns are to be centred. */
    public double[] centred(double[] vector) {
        return meanDirection == null ? vector : Vectors.reject(vector, meanDirection);
    }

    /** The same on both sides of the columns' Gram matrix. */
    void centre(Tile lower) {
        if (meanDirection != null) {
            GramCentring.project(lower, meanDirection);
        }
    }

    /** How many entries each column has. */
    int[] entries() {
        return entries;
    }

    public int runs() {
        return firstColumns.length - 1;
    }

    /** Of a run, or the end of the last. */
    public int firstColumn(int run) {
        return firstColumns[run];
    }

    /** A run's columns, each as a row. */
    public SparseRows read(int run, int lane) {
        return read(run, 0, rows + 1, lane).columns();
    }

    /** A column with at least {@code full} entries is full. */
    Sorted readSorted(int run, int full, int lane) {
        return read(run, 1, full, lane);
    }

    private Sorted read(int run, int least, int full, int lane) {
        int from = firstColumns[run];
        int to = firstColumns[run + 1];
        int[] start = new int[to - from + 1];
        int[] next = new int[to - from];
        int firstFull = order(from, least, full - 1, 0, start, next);
        int count = order(from, full, rows, firstFull, start, next);
        SparseRows columns =
                new SparseRows(rows, Arrays.copyOf(start, count + 1), new int[start[count]], new double[start[count]]);
        int[] shifted = IntStream.range(from, to).filter(j -> shift[j] != 0).toArray();
        for (int index = 0; index < blocks.count(); index++) {
            SparseRows cut = blocks.entries(index, from, to, lane).sparse(shift, shifted);
            for (int i = 0; i < cut.rows(); i++) {
                place(cut, i, (int) blocks.firstRow(index) + i, from, next, columns);
            }
        }
        return new Sorted(columns, firstFull);
    }

    /** Gives room to the columns that have from {@code least} to {@code most} entries. Returns how many then have it. */
    private int order(int from, int least, int most, int before, int[] start, int[] next) {
        int count = before;
        for (int j = 0; j < next.length; j++) {
            if (entries[from + j] >= least && entries[from + j] <= most) {
                next[j] = start[count];
                start[++count] = next[j] + entries[from + j];
            }
        }
        return count;
    }

    private void place(SparseRows cut, int inCut, int row, int from, int[] next, SparseRows columns) {
        for (int entry = cut.start()[inCut], end = cut.start()[inCut + 1]; entry < end; entry++) {
            int column = cut.column()[entry];
            if (weight[column] != 0) {
                int at = next[column - from]++;
                columns.column()[at] = row;
                columns.value()[at] = cut.value()[entry] * weight[column];
            }
        }
    }
}
