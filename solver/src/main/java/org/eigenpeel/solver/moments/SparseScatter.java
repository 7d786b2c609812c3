package org.eigenpeel.solver.moments;

import java.util.Arrays;
import org.eigenpeel.solver.linalg.Arena;
import org.eigenpeel.solver.linalg.Tile;
import org.eigenpeel.solver.linalg.Vectors;
import org.eigenpeel.solver.rows.SparseRows;
import org.eigenpeel.solver.rows.WeightedRows;

/** The scatter of sparse rows, at the cost of the products of their entries. */
final class SparseScatter {

    // A column whose mean exceeds its spread is mostly filled, and is shifted first so that the mean cancels no digits.
    private final double[] shift;
    // The lower triangle: column j from its diagonal down.
    private final double[][] lower;

    SparseScatter(Moments first) {
        shift = first.mean();
        Arrays.setAll(shift, j -> first.isMostlyFilled(j) ? shift[j] : 0);
        lower = new double[shift.length][];
        Arrays.setAll(lower, j -> new double[shift.length - j]);
    }

    /** It goes through the block by columns, so that the sums being added to stay in the nearest cache. */
    void add(WeightedRows weighted) {
        SparseRows block = weighted.sparse(shift);
        int[] column = block.column();
        int[] next = new int[shift.length + 1];
        for (int j : column) {
            next[j + 1]++;
        }
        for (int j = 0; j < shift.length; j++) {
            next[j + 1] += next[j];
        }
        // For each column, the runs from its entry in a row to that row's end.
        int[] runs = new int[2 * column.length];
        for (int i = 0; i < block.rows(); i++) {
            place(column, block.start()[i], block.start()[i + 1], next, runs);
        }
        for (int j = 0, run = 0; j < shift.length; j++) {
            for (; run < next[j]; run++) {
                addRun(lower[j], j, column, block.value(), runs[2 * run], runs[2 * run + 1]);
            }
        }
    }

    private static void place(int[] column, int from, int to, int[] next, int[] runs) {
        for (int entry = from; entry < to; entry++) {
            int run = next[column[entry]]++;
            runs[2 * run] = entry;
            runs[2 * run + 1] = to;
        }
    }

    private static void addRun(double[] sums, int j, int[] column, double[] value, int from, int to) {
        double factor = value[from];
        for (int entry = from; entry < to; entry++) {
            sums[column[entry] - j] += factor * value[entry];
        }
    }

    /** The lower triangle of the scatter about the rows' mean. */
    Tile about(Moments moments, Arena arena) {
        int size = shift.length;
        Tile scatter = arena.tile(size, size);
        for (int j = 0; j < size; j++) {
            scatter.column(j).rows(j, size).write(0, lower[j]);
        }
        Sums.addOuter(
                scatter, -moments.mass(), Vectors.plus(Vectors.plus(moments.origin(), -1, shift), 1, moments.offset()));
        return scatter;
    }
}
