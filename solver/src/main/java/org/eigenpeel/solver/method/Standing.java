package org.eigenpeel.solver.method;

/**
 * Where an owner stands after a round.
 *
 * @param value λ = vᵀΣv
 * @param residual ‖Σv − λv‖
 * @param pull the size of the deflated product g at the last step
 * @param deflatedResidual ‖g − (xᵀg)x‖ at the last step
 * @param overflowed whether a step left the range of a double
 */
public record Standing(double value, double residual, double pull, double deflatedResidual, boolean overflowed) {}
