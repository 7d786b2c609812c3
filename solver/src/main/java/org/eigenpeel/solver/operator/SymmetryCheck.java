package org.eigenpeel.solver.operator;

import java.util.SplittableRandom;
import org.eigenpeel.solver.linalg.Vectors;
import org.eigenpeel.solver.rows.RowBlock;
import org.eigenpeel.solver.rows.SparseRows;

/**
 * Tests a matrix for symmetry in one pass over its rows and O(d) memory, by comparing A·u with Aᵀ·u for a random u. Any
 * difference between two mirrored entries shows there, unless u is chosen against it.
 */
public final class SymmetryCheck {
    // Relative to the sizes in the row: far above rounding in whatever made the matrix, far below the default
    // tolerance.
    private static final double TOLERANCE = 1e-11;

    private final double[] probe;
    private final double[] difference;
    private final double[] rowSize;
    private final double[] row;
    private double largest;

    public SymmetryCheck(int size) {
        probe = new SplittableRandom(size).doubles(size, 0.5, 1).toArray();
        difference = new double[size];
        rowSize = new double[size];
        row = new double[size];
    }

    public void add(RowBlock block, int firstRow) {
        for (int r = 0; r < block.rows(); r++) {
            int i = firstRow + r;
            if (block instanceof SparseRows sparse) {
                for (int entry = sparse.start()[r]; entry < sparse.start()[r + 1]; entry++) {
                    int j = sparse.column()[entry];
                    double value = sparse.value()[entry];
                    difference[i] += value * probe[j];
                    difference[j] -= value * probe[i];
                    rowSize[i] += Math.abs(value);
                }
            } else {
                block.copyRow(r, row);
                addDense(i);
            }
            largest = Math.max(largest, rowSize[i]);
        }
    }

    private void addDense(int i) {
        double factor = probe[i];
        for (int j = 0; j < row.length; j++) {
            difference[j] -= factor * row[j];
        }
        difference[i] += Vectors.dot(row, probe);
        double sum = 0;
        for (double entry : row) {
            sum += Math.abs(entry);
        }
        rowSize[i] = sum;
    }

    /** The largest sum of absolute entries in a row, which bounds every eigenvalue. */
    public double norm() {
        return largest;
    }

    /** The row that differs most from its column, or −1 when the matrix is symmetric. */
    public int worstRow() {
        int worst = -1;
        for (int i = 0; i < difference.length; i++) {
            double allowed = TOLERANCE * rowSize[i] + 100 * Math.ulp(1.0) * largest;
            if (Math.abs(difference[i]) > allowed
                    && (worst < 0 || Math.abs(difference[i]) > Math.abs(difference[worst]))) {
                worst = i;
            }
        }
        return worst;
    }
}
