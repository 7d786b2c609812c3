package org.eigenpeel.solver.operator;

import java.util.Arrays;
import java.util.List;
import org.eigenpeel.solver.rows.SparseRows;
import org.jspecify.annotations.Nullable;

/**
 * A few thousand sparse rows, ordered by column. A product then runs through the long vectors from end to end, and jumps
 * about only in the rows' scores, which fit in cache.
 *
 * @param column the columns that have entries; the c-th holds entries {@code start[c]} up to {@code start[c + 1]}
 */
record SparsePanel(int rows, int[] column, int[] start, int[] row, double[] value) {

    /**
     * Takes {@code shift}, if there is one, from the columns that have no gaps. The others need none: a single zero among
     * n rows gives a column a spread of its mean over √n.
     */
    static SparsePanel of(List<SparseRows> blocks, double @Nullable [] shift) {
        int[] next = new int[blocks.get(0).columns()];
        for (SparseRows block : blocks) {
            for (int j : block.column()) {
                next[j]++;
            }
        }
        int[] column = new int[next.length];
        int[] start = new int[next.length + 1];
        int used = 0;
        for (int j = 0; j < next.length; j++) {
            if (next[j] > 0) {
                column[used] = j;
                start[used + 1] = start[used] + next[j];
                next[j] = start[used++];
            }
        }
        SparsePanel panel = new SparsePanel(
                blocks.stream().mapToInt(SparseRows::rows).sum(),
                Arrays.copyOf(column, used),
                Arrays.copyOf(start, used + 1),
                new int[start[used]],
                new double[start[used]]);
        int firstRow = 0;
        for (SparseRows block : blocks) {
            panel.place(block, firstRow, next);
            firstRow += block.rows();
        }
        if (shift != null) {
            panel.shiftFullColumns(shift);
        }
        return panel;
    }

    private void place(SparseRows block, int firstRow, int[] next) {
        for (int i = 0; i < block.rows(); i++) {
            for (int entry = block.start()[i]; entry < block.start()[i + 1]; entry++) {
                int at = next[block.column()[entry]]++;
                row[at] = firstRow + i;
                value[at] = block.value()[entry];
            }
        }
    }

    private void shiftFullColumns(double[] shift) {
        for (int c = 0; c < column.length; c++) {
            for (int entry = start[c]; isFull(c) && entry < start[c + 1]; entry++) {
                value[entry] -= shift[column[c]];
            }
        }
    }

    /** What a shifted panel has not taken from its cells. */
    double[] restOf(double[] shift) {
        double[] rest = shift.clone();
        for (int c = 0; c < column.length; c++) {
            if (isFull(c)) {
                rest[column[c]] = 0;
            }
        }
        return rest;
    }

    private boolean isFull(int c) {
        return start[c + 1] - start[c] == rows;
    }

    /** scores += Y·B. */
    void addScores(Strips b, Strips scores) {
        for (int c = 0; c < column.length; c++) {
            scores.scatter(row, value, start[c], start[c + 1], b, column[c]);
        }
    }

    /** total += Yᵀ·scores. */
    void addWeightedRows(Strips scores, Strips total) {
        for (int c = 0; c < column.length; c++) {
            scores.gather(row, value, start[c], start[c + 1], total, column[c]);
        }
    }
}
