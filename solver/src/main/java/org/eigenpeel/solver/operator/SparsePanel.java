package org.eigenpeel.solver.operator;

import java.util.stream.IntStream;
import org.eigenpeel.solver.rows.SparseRows;
import org.eigenpeel.solver.rows.WeightedRows;

/**
 * A few thousand standardised sparse rows, ordered by column. A product then runs through the long vectors from end to end,
 * and jumps about only in the rows' scores, which fit in cache. One more column, after the last, holds the root of each row's
 * weight, through which the mean enters.
 */
record SparsePanel(long firstRow, int rows, SparseKernel.Lines columns) {

    static final int MOST_ROWS = 8192;

    /** Takes {@code shift} from the cells, and multiplies them by their column's {@code weight}. */
    static SparsePanel of(WeightedRows weighted, long firstRow, double[] shift, double[] weight) {
        SparseRows block = weighted.sparse(shift);
        int size = weight.length;
        int[] next = new int[size + 1];
        for (int j : block.column()) {
            next[j]++;
        }
        next[size] = block.rows();
        int[] column = IntStream.rangeClosed(0, size).filter(j -> next[j] > 0).toArray();
        int[] start = new int[column.length + 1];
        for (int c = 0; c < column.length; c++) {
            start[c + 1] = start[c] + next[column[c]];
            next[column[c]] = start[c];
        }
        int[] row = new int[start[column.length]];
        double[] value = new double[row.length];
        for (int i = 0; i < block.rows(); i++) {
            place(block, i, weight, next, row, value);
            row[next[size]] = i;
            value[next[size]++] = Math.sqrt(weighted.weight(i));
        }
        return new SparsePanel(
                firstRow, block.rows(), new SparseKernel.Lines(start, 0, column.length, column, row, value, 1));
    }

    private static void place(SparseRows block, int i, double[] weight, int[] next, int[] row, double[] value) {
        for (int entry = block.start()[i]; entry < block.start()[i + 1]; entry++) {
            int j = block.column()[entry];
            int at = next[j]++;
            row[at] = i;
            value[at] = block.value()[entry] * weight[j];
        }
    }
}
