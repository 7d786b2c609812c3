package org.eigenpeel.solver.method;

import java.nio.DoubleBuffer;
import java.util.List;

/**
 * What an owner publishes after a round: v and λ = vᵀΣv.
 *
 * @param locked whether this is the owner's last estimate
 * @param numbers v, and then Σv for the one method that needs it, in runs that {@link Estimates} joins
 */
public record Estimate(int owner, int round, double value, boolean locked, List<DoubleBuffer> numbers) {}
