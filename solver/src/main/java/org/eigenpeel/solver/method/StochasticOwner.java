package org.eigenpeel.solver.method;

import org.eigenpeel.solver.linalg.Vectors;
import org.jspecify.annotations.Nullable;

/** Algorithm 2 and its kin: every step is on a new batch, with the step size decaying as η / (1 + t/5). */
final class StochasticOwner implements OwnerRoutine {
    private static final double DECAY_STEPS = 5;

    private final Stepper stepper;
    private double[] x;
    private double value;
    private long steps;

    StochasticOwner(double[] start, Stepper stepper) {
        this.stepper = stepper;
        x = start;
    }

    @Override
    public double @Nullable [] handIn(Turn turn) {
        return turn.moves() ? x : null;
    }

    @Override
    public void take(Pair onBatch, Turn turn) {
        // One batch's λ is noisy. This average leans on the later batches, when x was nearer its end.
        value += (onBatch.value() - value) * 4 / (steps + 4);
        x = stepper.step(onBatch, turn.lower(), stepper.stepSize(value, true) / (1 + steps / DECAY_STEPS));
        steps++;
    }

    @Override
    public Pair pair() {
        return new Pair(x, Vectors.times(value, x));
    }

    @Override
    public Standing standing() {
        return stepper.standing(pair());
    }
}
