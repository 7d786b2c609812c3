package org.eigenpeel.solver.method;

/**
 * What an owner publishes: v and λ = vᵀΣv.
 *
 * @param product Σv, for the one method that needs it; otherwise {@link Chunks#NONE}
 */
public record Estimate(Chunks vector, double value, Chunks product) {}
