package org.eigenpeel.solver.method;

import org.eigenpeel.solver.linalg.Vectors;

/** A unit vector x and its product Σx. Neither array is ever changed. */
public record Pair(double[] x, double[] product) {
    /** λ = xᵀΣx. */
    public double value() {
        return Vectors.dot(x, product);
    }

    /** ‖Σx − λx‖. */
    public double residual() {
        return Vectors.norm(Vectors.reject(product, x));
    }
}
