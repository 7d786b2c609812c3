package org.eigenpeel.solver.method;

import java.util.stream.IntStream;
import org.eigenpeel.solver.linalg.Blas;
import org.eigenpeel.solver.linalg.Vectors;
import org.eigenpeel.solver.settings.SolverSettings;
import org.jspecify.annotations.Nullable;

/** An owner under one of the paper's methods. On mini-batches its step size decays as η / (1 + t/5). */
final class GradientOwner implements OwnerState {

    private static final double DECAY_STEPS = 5;
    // Under noise the decay does the damping, and every rule does best from about the same η·λ.
    private static final double STOCHASTIC_STEP = 10;

    private final UpdateRule rule;
    private final boolean stochastic;
    private final @Nullable Double givenStep;
    private final double[] x;
    private final double[] g;
    private double value;
    private long steps;
    private double gradient = Double.MAX_VALUE;
    private double deflatedResidual = Double.MAX_VALUE;
    private boolean overflowed;

    GradientOwner(GroupSetup setup, int index) {
        SolverSettings settings = setup.settings();
        rule = UpdateRule.of(settings.method());
        stochastic = settings.batch() != null;
        givenStep = settings.step() == null ? null : settings.step() * setup.unit();
        x = new double[setup.size()];
        g = new double[setup.size()];
        value = setup.placement().savedValueOf(index);
        steps = (long) settings.localSteps()
                * IntStream.rangeClosed(1, setup.placement().roundsBefore())
                        .filter(round -> Orders.byRound(
                                        settings, setup.iteration().components(), round, false)
                                .moves(index))
                        .count();
    }

    /** Overwrites x with the next vector. */
    @Override
    public OwnerStatus step(OwnerTask.Step step) {
        // One batch's λ is noisy. This average leans on the later batches, when x was nearer its end.
        value = stochastic ? value + (step.value() - value) * 4 / (steps + 4) : step.value();
        step.x().read(0, x);
        step.g().read(0, g);
        gradient = Vectors.norm(g);
        deflatedResidual = Vectors.norm(Vectors.reject(g, x));
        double[] next = rule.next(x, g, stepSize());
        double length = Vectors.norm(next);
        overflowed |= !Double.isFinite(length);
        if (length > 1e-150 && Double.isFinite(length)) {
            step.x().write(0, Vectors.times(1 / length, next));
        }
        steps++;
        return status(0);
    }

    /** The user's η, or else the rule's own over this owner's λ, which makes it independent of the data's scale. */
    private double stepSize() {
        double eta = givenStep != null
                ? givenStep
                : (stochastic ? STOCHASTIC_STEP : rule.defaultStep()) / Math.max(Math.abs(value), 1e-30);
        return stochastic ? eta / (1 + steps / DECAY_STEPS) : eta;
    }

    @Override
    public OwnerStatus finish(OwnerTask.Publish end) {
        if (end.product() == null) {
            return status(0);
        }
        value = Blas.dot(end.x(), end.product());
        return status(
                Vectors.norm(Vectors.reject(end.product().read(0, g), end.x().read(0, x))));
    }

    private OwnerStatus status(double residual) {
        return new OwnerStatus(
                value,
                residual,
                gradient,
                deflatedResidual,
                overflowed ? OwnerStatus.State.OVERFLOWED : OwnerStatus.State.MOVING,
                Double.NaN);
    }
}
