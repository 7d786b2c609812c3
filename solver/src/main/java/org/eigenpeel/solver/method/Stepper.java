package org.eigenpeel.solver.method;

import java.util.List;
import org.eigenpeel.solver.linalg.Vectors;
import org.jspecify.annotations.Nullable;

/** Applies an update rule: picks the step size, normalises, and keeps what the coordinator needs to spot a failure. */
final class Stepper {
    private final UpdateRule rule;
    private final @Nullable Double givenStep;
    private final Deflation deflation;
    private double pull = Double.MAX_VALUE;
    private double deflatedResidual = Double.MAX_VALUE;
    private boolean overflowed;

    Stepper(UpdateRule rule, @Nullable Double givenStep, Deflation deflation) {
        this.rule = rule;
        this.givenStep = givenStep;
        this.deflation = deflation;
    }

    /** The user's η, or else the rule's own over this owner's λ, which makes it independent of the data's scale. */
    double stepSize(double value, boolean stochastic) {
        if (givenStep != null) {
            return givenStep;
        }
        // Under noise the decay does the damping, and every rule does best from about the same start.
        return (stochastic ? 10 : rule.defaultStep()) / Math.max(Math.abs(value), 1e-30);
    }

    double[] step(Pair pair, List<Estimate> lower, double eta) {
        double[] x = pair.x();
        double[] g = rule.gradient(pair, lower, deflation);
        pull = Vectors.norm(g);
        deflatedResidual = Vectors.norm(Vectors.reject(g, x));
        double[] next = rule.next(x, g, eta);
        double length = Vectors.norm(next);
        overflowed |= !Double.isFinite(length);
        return length > 1e-150 && Double.isFinite(length) ? Vectors.times(1 / length, next) : x;
    }

    Standing standing(Pair pair) {
        return new Standing(pair.value(), pair.residual(), pull, deflatedResidual, overflowed);
    }
}
