package org.eigenpeel.solver.operator;

import org.eigenpeel.solver.moments.Standardisation;
import org.jspecify.annotations.Nullable;

/**
 * Subtracting the mean, split in two. Taking it from the products afterwards is free but cancels digits where the mean
 * exceeds the spread, so there it is taken from the cells first.
 *
 * @param before what to take from each cell, or null for nothing
 * @param after the rest of the mean
 */
public record Centring(double @Nullable [] before, double[] after) {
    static Centring of(Standardisation standard) {
        double[] mean = standard.mean();
        return isHarmless(standard) ? new Centring(null, mean) : new Centring(mean, new double[mean.length]);
    }

    /** Whether the mean is small enough to be taken from the products. */
    public static boolean isHarmless(Standardisation standard) {
        double squares = 0;
        for (int j = 0; j < standard.mean().length; j++) {
            double scaled = standard.mean()[j] * standard.weight()[j];
            squares += scaled * scaled;
        }
        return squares <= standard.trace();
    }
}
