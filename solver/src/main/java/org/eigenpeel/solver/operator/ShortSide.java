package org.eigenpeel.solver.operator;

import org.eigenpeel.solver.Operator;
import org.nd4j.linalg.api.ndarray.INDArray;

/**
 * The standardised rows Ŷ, scaled so that Σ = ŶᵀŶ, for data with fewer rows than columns. As an operator it is ŶŶᵀ, which has
 * the same eigenvalues and shorter vectors. Over a share of the columns, it gives that share's part.
 */
public interface ShortSide extends Operator {

    /** The columns that it has. */
    int columns();

    /** v = Ŷᵀu. */
    void combineRows(INDArray u, INDArray v);

    /** u = Ŷv. */
    void scores(INDArray v, INDArray u);
}
