package org.eigenpeel.solver.moments;

import java.util.Arrays;
import org.eigenpeel.solver.linalg.Vectors;

/**
 * What is known of the error E that float32 products have left in a scatter matrix.
 *
 * @param images E·z for each random probe z; none if all was summed in float64
 */
public record Rounding(double[][] images) {

    public static final Rounding NONE = new Rounding(new double[0][]);

    static final int PROBES = 6;

    // The mean of (zᵀEv)² is ‖Ev‖² times χ²₆/6, which falls below 1/14² less than once in a million times.
    private static final double SAFETY = 14;
    private static final long SEED = 0x5EED_0F_F10A7L;

    /** The same on every thread, with entries of variance 1. */
    static double[] probe(int index, int size) {
        return Vectors.times(Math.sqrt(size), Vectors.random(SEED, index, size));
    }

    public boolean isNone() {
        return images.length == 0;
    }

    /** That of the two matrices' sum. */
    public Rounding plus(Rounding other) {
        if (isNone() || other.isNone()) {
            return isNone() ? other : this;
        }
        double[][] sums = new double[PROBES][];
        Arrays.setAll(sums, k -> Vectors.plus(images[k], 1, other.images[k]));
        return new Rounding(sums);
    }

    /** A bound on ‖E·v‖, for a unit vector that owes nothing to the probes. */
    public double boundFor(double[] vector) {
        double length = 0;
        for (double[] image : images) {
            length = Math.hypot(length, Vectors.dot(image, vector));
        }
        return SAFETY * length / Math.sqrt(PROBES);
    }
}
