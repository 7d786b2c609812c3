package org.eigenpeel.solver;

import org.eigenpeel.solver.linalg.Matrix;

/** A symmetric matrix Σ, known only by its size and its products. Several groups may call it at once. */
public interface Operator {
    int size();

    /** out = Σ·x, for a block of vectors. */
    void multiply(Matrix x, Matrix out);

    /** This operator divided by {@code unit}, a power of two that brings it near 1 so that squares stay in range. */
    default Operator inUnitsOf(double unit) {
        Operator whole = this;
        return new Operator() {
            @Override
            public int size() {
                return whole.size();
            }

            @Override
            public void multiply(Matrix x, Matrix out) {
                whole.multiply(x, out);
                out.scale(1 / unit);
            }
        };
    }

    /** The power of two nearest below {@code magnitude}, or 1 for 0. */
    static double unitFor(double magnitude) {
        return magnitude == 0 ? 1 : Math.scalb(1.0, Math.max(Double.MIN_EXPONENT, Math.getExponent(magnitude)));
    }
}
