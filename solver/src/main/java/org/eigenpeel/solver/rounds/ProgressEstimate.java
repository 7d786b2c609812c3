package org.eigenpeel.solver.rounds;

import java.util.Arrays;
import org.eigenpeel.solver.result.Goals;
import org.eigenpeel.solver.settings.SolverSettings;

/** Guesses how far a run has come, for the progress bar. */
final class ProgressEstimate {
    private double atStart;
    private double done;

    double fractionDone(RoundReports reports, RunSetup run, int owners) {
        SolverSettings settings = run.settings();
        if (settings.rounds() != null) {
            return Math.min(1, (double) reports.round() / settings.rounds());
        }
        if (settings.batch() != null) {
            return 0;
        }
        if (run.iteration().variance() != null) {
            return Math.min(
                    1,
                    Arrays.stream(reports.values(), 0, reports.locked()).sum()
                            / Math.max(Double.MIN_NORMAL, run.iteration().variance()));
        }
        if (owners > run.iteration().mostMoving()) {
            return (double) reports.locked() / owners;
        }
        // Residuals fall about geometrically, so the digits still to gain fall about evenly.
        Goals goals = reports.goals(settings.tolerance());
        double digits = reports.owners().stream()
                .filter(owner -> owner.residual() > goals.of(owner.value()))
                .mapToDouble(owner -> Math.min(16, Math.log10(owner.residual() / goals.of(owner.value()))))
                .sum();
        atStart = Math.max(atStart, digits);
        done = Math.max(done, atStart == 0 ? 1 : 1 - digits / atStart);
        return done;
    }
}
