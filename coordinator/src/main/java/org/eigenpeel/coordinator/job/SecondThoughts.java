package org.eigenpeel.coordinator.job;

import org.eigenpeel.coordinator.plan.Outlook;
import org.eigenpeel.coordinator.plan.Planner;
import org.eigenpeel.formats.Table;
import org.eigenpeel.solver.method.Iteration;
import org.eigenpeel.solver.method.OwnerStatus;
import org.eigenpeel.solver.rounds.RoundEffect;
import org.eigenpeel.solver.rounds.RoundReports;
import org.jspecify.annotations.Nullable;

/** Watches a run for signs that its plan misjudged the spectrum. It counts products, not time, so that a job repeats alike. */
final class SecondThoughts {
    // An estimate with a larger residual, relative to its value, says little of the spectrum.
    private static final double ROUGH = 0.1;
    // Planning takes milliseconds, and so waits until the outlook has changed by this factor.
    private static final double CHANGE = 1.5;

    private final PlannedAttempt planned;
    private final Iteration iteration;
    private final boolean free;
    private Outlook considered;
    private @Nullable Planner quicker;
    private int decidedIn;

    SecondThoughts(PlannedAttempt planned, Eigenproblem problem, Iteration iteration) {
        this.planned = planned;
        this.iteration = iteration;
        free = planned.planner().isOpenToChange()
                && planned.input() instanceof Table table
                && !table.onePass()
                && !problem.operand().symmetrise();
        considered = planned.planner().expected();
    }

    /** Whether the run should end, since the job has a {@link #quicker} plan. */
    boolean review(RoundEffect.Played played) {
        if (free && quicker == null) {
            RoundReports reports = played.reports();
            Outlook now = new Outlook(leastComponents(reports), reports.products(), played.fraction());
            if (now.components() > CHANGE * considered.components()
                    || now.products() > CHANGE * considered.products()) {
                considered = new Outlook(
                        Math.max(now.components(), considered.components()),
                        Math.max(now.products(), considered.products()),
                        now.fraction());
                quicker = planned.planner().quickerFor(now);
                decidedIn = reports.round();
            }
        }
        return quicker != null;
    }

    /** Null unless the run was cut off for it, at this {@code round}. It may have passed its test before that. */
    @Nullable
    Planner quicker(int round) {
        return round > decidedIn ? quicker : null;
    }

    /** No later eigenvalue exceeds the last that is roughly known. */
    private int leastComponents(RoundReports reports) {
        Double left = iteration.variance();
        if (left == null) {
            return iteration.components();
        }
        double least = 0;
        int known = 0;
        for (OwnerStatus owner : reports.owners()) {
            if (!(owner.residual() < ROUGH * owner.value()) || left <= 0) {
                break;
            }
            double most = owner.value() + owner.residual();
            least = known++ + left / most;
            left -= most;
        }
        return (int) Math.min(iteration.most(), least);
    }
}
