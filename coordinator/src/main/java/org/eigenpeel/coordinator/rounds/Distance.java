package org.eigenpeel.coordinator.rounds;

import org.eigenpeel.solver.result.Goals;
import org.eigenpeel.solver.settings.SolverSettings;

/** Guesses how far a run has come, for the progress bar. */
final class Distance {
    private double atStart;
    private double done;

    double fractionDone(Board board, SolverSettings settings) {
        if (settings.rounds() != null) {
            return Math.min(1, (double) board.round() / settings.rounds());
        }
        if (settings.batch() != null) {
            return 0;
        }
        // Residuals fall about geometrically, so the digits still to gain fall about evenly.
        Goals goals = board.goals(settings.tolerance());
        double digits = board.standings().stream()
                .filter(owner -> owner.residual() > goals.of(owner.value()))
                .mapToDouble(owner -> Math.min(16, Math.log10(owner.residual() / goals.of(owner.value()))))
                .sum();
        atStart = Math.max(atStart, digits);
        done = Math.max(done, atStart == 0 ? 1 : 1 - digits / atStart);
        return done;
    }
}
