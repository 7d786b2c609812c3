package org.eigenpeel.solver.operator;

import org.eigenpeel.solver.Operator;

/** For data with fewer rows than columns. As an operator it is ŶŶᵀ, which has the eigenvalues of Σ and shorter vectors. */
public interface ShortSide extends Operator, StandardisedRows {}
