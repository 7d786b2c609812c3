package org.eigenpeel.solver.operator;

import java.util.List;
import java.util.stream.IntStream;
import org.eigenpeel.solver.rows.SparseRows;
import org.eigenpeel.solver.rows.WeightedRows;

/**
 * A few thousand standardised sparse rows, ordered by column. A product then runs through the long vectors from end to end,
 * and jumps about only in the rows' scores, which stay in cache. One more column, after the last, holds the root of each row's
 * weight, through which the mean enters.
 */
record SparsePanel(long firstRow, int rows, SparseKernel.Lines columns) {

    /** Takes {@code shift} from the cells of consecutive {@code parts}, and multiplies them by their column's {@code weight}. */
    static SparsePanel of(List<WeightedRows> parts, long firstRow, double[] shift, double[] weight) {
        List<SparseRows> blocks = parts.stream().map(part -> part.sparse(shift)).toList();
        int size = weight.length;
        int[] next = new int[size + 1];
        for (SparseRows block : blocks) {
            count(block.column(), next);
            next[size] += block.rows();
        }
        int[] column = IntStream.rangeClosed(0, size).filter(j -> next[j] > 0).toArray();
        int[] start = starts(column, next);
        int[] row = new int[start[column.length]];
        double[] value = new double[row.length];
        int rows = 0;
        for (int part = 0; part < parts.size(); part++) {
            for (int i = 0; i < blocks.get(part).rows(); i++, rows++) {
                place(blocks.get(part), i, rows, weight, next, row, value);
                row[next[size]] = rows;
                value[next[size]++] = Math.sqrt(parts.get(part).weight(i));
            }
        }
        return new SparsePanel(firstRow, rows, new SparseKernel.Lines(start, 0, column.length, column, row, value, 1));
    }

    /** Where each column's entries start, which also replaces its count. */
    private static int[] starts(int[] column, int[] counts) {
        int[] start = new int[column.length + 1];
        for (int c = 0; c < column.length; c++) {
            start[c + 1] = start[c] + counts[column[c]];
            counts[column[c]] = start[c];
        }
        return start;
    }

    private static void count(int[] columns, int[] counts) {
        for (int j : columns) {
            counts[j]++;
        }
    }

    private static void place(
            SparseRows block, int i, int inPanel, double[] weight, int[] next, int[] row, double[] value) {
        for (int entry = block.start()[i]; entry < block.start()[i + 1]; entry++) {
            int j = block.column()[entry];
            int at = next[j]++;
            row[at] = inPanel;
            value[at] = block.value()[entry] * weight[j];
        }
    }
}
