package org.eigenpeel.solver.operator;

import org.nd4j.linalg.api.ndarray.INDArray;

/** The standardised rows Ŷ, scaled so that Σ = ŶᵀŶ. Over a share of the columns, it gives that share's part. */
public interface StandardisedRows {
    /** v = Ŷᵀu. */
    void combineRows(INDArray u, INDArray v);

    /** u = Ŷv. */
    void scores(INDArray v, INDArray u);
}
