package org.eigenpeel.solver;

import org.jspecify.annotations.Nullable;
import org.nd4j.linalg.api.ndarray.INDArray;

/** A symmetric matrix Σ, scaled to about 1, and known only by its size and its products. One thread calls it at a time. */
public interface Operator {

    int size();

    /** out = Σ·x, for a block of vectors. With float32 blocks, the product need only be as exact as they are. */
    void multiply(INDArray x, INDArray out);

    /**
     * A cheaper operator for the rounds, whose products err by up to 10⁻⁷·‖Σ‖; null if there is none. It takes float64
     * blocks. Results come from this one, after whose product the other is exact on that block.
     */
    default @Nullable Operator rough() {
        return null;
    }

    /** The power of two nearest below {@code magnitude}, or 1 for 0. Dividing Σ by it keeps squares in range. */
    static double unitFor(double magnitude) {
        return magnitude == 0 ? 1 : Math.scalb(1.0, Math.max(Double.MIN_EXPONENT, Math.getExponent(magnitude)));
    }
}
