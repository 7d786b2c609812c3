package org.eigenpeel.solver.method;

import org.jspecify.annotations.Nullable;

/** Algorithm 1 and the EigenGames. The product that gives λ at the end of one step is the one that starts the next. */
final class IteratingOwner implements OwnerRoutine {
    private final Stepper stepper;
    private Pair pair;
    private boolean multiplied;

    IteratingOwner(double[] start, Stepper stepper) {
        this.stepper = stepper;
        pair = new Pair(start, new double[start.length]);
    }

    @Override
    public double @Nullable [] handIn(Turn turn) {
        if (!multiplied) {
            return pair.x();
        }
        return turn.moves() ? stepper.step(pair, turn.lower(), stepper.stepSize(pair.value(), false)) : null;
    }

    @Override
    public void take(Pair answer, Turn turn) {
        pair = answer;
        multiplied = true;
    }

    @Override
    public Pair pair() {
        return pair;
    }

    @Override
    public Standing standing() {
        return stepper.standing(pair);
    }
}
