package org.eigenpeel.solver.rows;

import java.util.Arrays;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/**
 * Compressed sparse rows. Row i holds entries {@code start[i]} up to {@code start[i + 1]}, with {@code start[0] = 0} and
 * the arrays no longer than they need be. Within a row the columns rise strictly.
 */
public record SparseRows(int columns, int[] start, int[] column, double[] value) implements RowBlock {
    /** A reader ends a block at the first row that brings it to this many entries, or this many rows. */
    public static final int BLOCK_ENTRIES = 1 << 19;

    /** The cells of any block that are not zero. */
    public static SparseRows of(RowBlock block) {
        int[] start = new int[block.rows() + 1];
        IntStream.Builder column = IntStream.builder();
        DoubleStream.Builder value = DoubleStream.builder();
        double[] row = new double[block.columns()];
        for (int i = 0; i < block.rows(); i++) {
            block.copyRow(i, row);
            start[i + 1] = start[i];
            for (int j = 0; j < row.length; j++) {
                if (row[j] != 0) {
                    column.add(j);
                    value.add(row[j]);
                    start[i + 1]++;
                }
            }
        }
        return new SparseRows(
                row.length, start, column.build().toArray(), value.build().toArray());
    }

    @Override
    public int rows() {
        return start.length - 1;
    }

    @Override
    public long bytes() {
        return 4L * start.length + 12L * value.length;
    }

    @Override
    public SparseRows slice(int from, int to) {
        int first = start[from];
        int[] shifted =
                Arrays.stream(start, from, to + 1).map(entry -> entry - first).toArray();
        return new SparseRows(
                columns,
                shifted,
                Arrays.copyOfRange(column, first, start[to]),
                Arrays.copyOfRange(value, first, start[to]));
    }

    @Override
    public void copyRow(int row, double[] into) {
        Arrays.fill(into, 0, columns, 0);
        for (int entry = start[row]; entry < start[row + 1]; entry++) {
            into[column[entry]] = value[entry];
        }
    }
}
