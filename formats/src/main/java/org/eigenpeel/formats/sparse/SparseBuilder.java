package org.eigenpeel.formats.sparse;

import java.util.Arrays;
import java.util.List;
import org.eigenpeel.solver.rows.Shape;
import org.eigenpeel.solver.rows.SparseRows;

/** Gathers entries, row by row, into blocks. */
public final class SparseBuilder {
    private final int columns;
    private int[] start = new int[64];
    private int[] column = new int[256];
    private double[] value = new double[256];
    private int rows;
    private int entries;
    private int lastColumn = -1;
    private boolean rising = true;

    public SparseBuilder(int columns) {
        this.columns = columns;
    }

    /** Adds an entry to the current row, in any order. */
    public void add(int at, double number) {
        makeRoom(1);
        rising &= at > lastColumn;
        lastColumn = at;
        column[entries] = at;
        value[entries++] = number;
    }

    /** The same for entries {@code from} up to {@code to} of two arrays. */
    public void add(int[] at, double[] numbers, int from, int to) {
        makeRoom(to - from);
        int last = lastColumn;
        int falls = 0;
        for (int i = from; i < to; last = at[i++]) {
            falls |= at[i] - last - 1;
        }
        rising &= falls >= 0;
        lastColumn = last;
        System.arraycopy(at, from, column, entries, to - from);
        System.arraycopy(numbers, from, value, entries, to - from);
        entries += to - from;
    }

    private void makeRoom(int count) {
        if (entries + count > column.length) {
            int room = entries + Math.max(count, entries / 2);
            column = Arrays.copyOf(column, room);
            value = Arrays.copyOf(value, room);
        }
    }

    /** Ends the row. Entries in one column are summed; the result is such a column, or -1 if there was none. */
    public int endRow() {
        int repeated = rising ? -1 : sortRow();
        if (++rows == start.length) {
            start = Arrays.copyOf(start, 2 * rows);
        }
        start[rows] = entries;
        lastColumn = -1;
        rising = true;
        return repeated;
    }

    private int sortRow() {
        int first = start[rows];
        long[] order = new long[entries - first];
        Arrays.setAll(order, i -> ((long) column[first + i] << 32) | i);
        Arrays.sort(order);
        double[] unsorted = Arrays.copyOfRange(value, first, entries);
        int repeated = -1;
        entries = first;
        for (long key : order) {
            int at = (int) (key >> 32);
            if (entries > first && column[entries - 1] == at) {
                value[entries - 1] += unsorted[(int) key];
                repeated = at;
            } else {
                column[entries] = at;
                value[entries++] = unsorted[(int) key];
            }
        }
        return repeated;
    }

    public int rows() {
        return rows;
    }

    int entriesInRow() {
        return entries - start[rows];
    }

    public boolean full() {
        return entries >= SparseRows.BLOCK_ENTRIES || rows >= SparseRows.BLOCK_ENTRIES;
    }

    /** The rows so far, after which the builder is empty. */
    public SparseRows take() {
        SparseRows block = new SparseRows(
                columns, Arrays.copyOf(start, rows + 1), Arrays.copyOf(column, entries), Arrays.copyOf(value, entries));
        rows = 0;
        entries = 0;
        return block;
    }

    /** The shape of a sparse table with no names. */
    public static Shape shape(long rows, int columns, long entries) {
        return new Shape(rows, columns, true, 4 * rows + 12 * entries, List.of(), List.of());
    }
}
