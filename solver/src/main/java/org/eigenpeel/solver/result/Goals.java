package org.eigenpeel.solver.result;

import org.eigenpeel.solver.linalg.Vectors;

/**
 * The residual that each pair has to reach: tol·|λ|, but no less than rounding allows.
 *
 * @param norm the largest eigenvalue in size that is known, wanted or not
 */
public record Goals(double tolerance, double norm) {

    /** The goals for these eigenvalues, where {@code lowest} is the most negative one seen elsewhere, or 0. */
    public static Goals of(double tolerance, double[] values, double lowest) {
        return new Goals(tolerance, Math.max(Vectors.largest(values), -lowest));
    }

    public double floor() {
        return 100 * Math.ulp(1.0) * norm;
    }

    public double of(double value) {
        return Math.max(tolerance * Math.abs(value), floor());
    }
}
