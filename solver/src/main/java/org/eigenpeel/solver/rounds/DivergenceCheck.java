package org.eigenpeel.solver.rounds;

import java.util.List;
import org.eigenpeel.solver.method.Orders;
import org.eigenpeel.solver.method.OwnerStatus;
import org.eigenpeel.solver.result.Goals;
import org.eigenpeel.solver.settings.SolverSettings;
import org.jspecify.annotations.Nullable;

/** Spots a run of the paper's methods that cannot succeed: a negative eigenvalue, too low a rank, or too large a step. */
final class DivergenceCheck {
    private static final int EMPTY_ROUNDS = 10;
    private static final int WINDOW = 200;

    private final SolverSettings settings;
    private final int[] emptyRounds;
    private int watched = -1;
    private int roundsWatched;
    private Best before = Best.NONE;
    private Best now = Best.NONE;

    private record Best(double value, double residual) {
        static final Best NONE = new Best(Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY);
    }

    DivergenceCheck(SolverSettings settings, int components) {
        this.settings = settings;
        emptyRounds = new int[components];
    }

    /** What is wrong after a round played under {@code orders}, or null. */
    @Nullable
    String review(List<OwnerStatus> owners, Orders orders, Goals goals) {
        String method = "--method " + settings.method().label();
        int unsettled = -1;
        for (int k = orders.firstMoving(); k < Math.min(orders.firstWaiting(), owners.size()); k++) {
            OwnerStatus owner = owners.get(k);
            double goal = goals.of(owner.value());
            if (owner.value() < -goals.floor() && owner.residual() <= Math.max(goal, -1e-3 * owner.value())) {
                return "Component " + (k + 1) + " settled on a negative eigenvalue, and " + method
                        + " assumes that there is none; use --method davidson.";
            }
            emptyRounds[k] = owner.gradient() <= 10 * goals.floor() ? emptyRounds[k] + 1 : 0;
            if (emptyRounds[k] > EMPTY_ROUNDS + owners.size()) {
                return "Deflation leaves no positive eigenvalue for component " + (k + 1) + ", and " + method
                        + " assumes a rank of at least K; lower -k or use --method davidson.";
            }
            if (unsettled < 0 && owner.residual() > goal) {
                unsettled = k;
            }
        }
        if (unsettled < 0 || !hasStalled(unsettled, owners.get(unsettled))) {
            return null;
        }
        return settings.method().hasStep()
                ? "The run diverged: component " + (unsettled + 1)
                        + " swings about without improving; lower --step or use --method davidson."
                : "Component " + (unsettled + 1)
                        + " has stopped improving, as between two eigenvalues of equal size and opposite sign; use --method davidson.";
    }

    // Once those below it have settled, a healthy owner raises its λ or lowers its residual in any long stretch.
    private boolean hasStalled(int owner, OwnerStatus status) {
        if (owner != watched) {
            watched = owner;
            roundsWatched = 0;
            before = Best.NONE;
            now = Best.NONE;
        }
        now = new Best(Math.max(now.value(), status.value()), Math.min(now.residual(), status.residual()));
        if (++roundsWatched % WINDOW != 0) {
            return false;
        }
        boolean improved = now.value() - before.value() > 1e-14 * Math.abs(now.value())
                || now.residual() < before.residual() * (1 - 1e-9);
        before = now;
        now = Best.NONE;
        return !improved;
    }
}
