package org.eigenpeel.solver.settings;

/** How Σ is held. */
public enum OperatorKind implements Choice {
    /** The d × d covariance, made in one pass. */
    COVARIANCE,
    /** The rows themselves, dense or sparse. */
    ROWS,
    /** The input is Σ. */
    MATRIX,
    /** One mini-batch a step. */
    STREAM,
    /** The caller's own block product. */
    GIVEN
}
