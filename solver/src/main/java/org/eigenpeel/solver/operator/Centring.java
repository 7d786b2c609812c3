package org.eigenpeel.solver.operator;

import java.util.Arrays;
import org.eigenpeel.solver.linalg.Vectors;
import org.eigenpeel.solver.moments.Standardisation;
import org.eigenpeel.solver.rows.SparseRows;
import org.jspecify.annotations.Nullable;

/**
 * Subtracting the mean, split in two. Taking it from the products afterwards is free but cancels digits where the mean
 * dwarfs the spread, so there it is taken from the cells first.
 *
 * @param before what to take from each cell, or null for nothing
 * @param after the rest of the mean
 */
record Centring(double @Nullable [] before, double[] after) {
    // Centring afterwards loses about this factor in accuracy.
    private static final double TOLERATED = 8;

    static Centring ofDense(Standardisation standard) {
        double[] mean = standard.mean();
        return isHarmless(standard) ? new Centring(null, mean) : new Centring(mean, new double[mean.length]);
    }

    /**
     * Sparse cells can be shifted only in columns that have no gaps. The others need no shift: a single zero among n rows
     * gives a column a spread of its mean over √n.
     */
    static Centring ofSparse(Standardisation standard, SparseRows block) {
        double[] mean = standard.mean();
        int[] stored = new int[mean.length];
        for (int entry = 0; entry < block.start()[block.rows()]; entry++) {
            stored[block.column()[entry]]++;
        }
        double[] before = new double[mean.length];
        Arrays.setAll(before, j -> stored[j] == block.rows() ? mean[j] : 0);
        return new Centring(before, Vectors.plus(mean, -1, before));
    }

    static boolean isHarmless(Standardisation standard) {
        double squares = 0;
        for (int j = 0; j < standard.mean().length; j++) {
            double scaled = standard.mean()[j] * standard.weight()[j];
            squares += scaled * scaled;
        }
        return squares <= TOLERATED * TOLERATED * standard.trace();
    }
}
