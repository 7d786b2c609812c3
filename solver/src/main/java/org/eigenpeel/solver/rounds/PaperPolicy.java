package org.eigenpeel.solver.rounds;

import org.eigenpeel.solver.method.Orders;
import org.eigenpeel.solver.method.OwnerStatus;
import org.eigenpeel.solver.method.Spectrum;
import org.eigenpeel.solver.result.Goals;
import org.eigenpeel.solver.settings.Schedule;
import org.eigenpeel.solver.settings.SolverSettings;
import org.jspecify.annotations.Nullable;

/** The paper's methods on a fixed Σ: staggered starts or one owner after another, stopping on true residuals. */
final class PaperPolicy implements ConvergencePolicy {
    private final SolverSettings settings;
    private final int components;
    private final double tolerance;
    private final DivergenceCheck divergence;
    private final boolean oneByOne;
    private int current;
    // A finished owner's error is magnified in those after it, by an amount that shows only at the end. So each goes
    // beyond its goal, and if that proves too little they all go again.
    private double tightening = 1e-2;
    private boolean primed;
    private boolean unsure;
    private @Nullable String trouble;

    PaperPolicy(RunSetup run) {
        settings = run.settings();
        components = run.iteration().components();
        tolerance = run.spectrum().tolerance();
        unsure = run.warm();
        divergence = new DivergenceCheck(settings, components);
        oneByOne = settings.schedule() == Schedule.SEQUENTIAL && settings.rounds() == null;
    }

    /** The opening only multiplies the start vectors. */
    @Override
    public Orders orders(int round, boolean opening) {
        if (opening) {
            return Orders.moving(round, true, 0, 0, components);
        }
        return oneByOne
                ? Orders.moving(round, false, current, current + 1, components)
                : Orders.byRound(settings, components, round, false);
    }

    @Override
    public Verdict review(RoundReports reports) {
        Verdict verdict = judge(reports);
        unsure &= verdict != Verdict.TEST;
        return verdict;
    }

    private Verdict judge(RoundReports reports) {
        if (!primed) {
            primed = true;
            return Verdict.GO_ON;
        }
        Goals goals = reports.goals(tolerance);
        if (trouble == null) {
            trouble = divergence.review(reports.owners(), orders(reports.round(), false), goals);
        }
        if (trouble != null) {
            return Verdict.HOPELESS;
        }
        if (!oneByOne) {
            boolean allMeet = reports.owners().stream().allMatch(owner -> owner.residual() <= goals.of(owner.value()));
            return reports.round() >= components && allMeet ? Verdict.TEST : Verdict.GO_ON;
        }
        OwnerStatus owner = reports.owners().get(current);
        if (owner.deflatedResidual() <= Math.max(goals.of(owner.value()) * tightening, goals.floor() / 4)) {
            current = (current + 1) % components;
            return current == 0 ? Verdict.TEST : Verdict.GO_ON;
        }
        return Verdict.GO_ON;
    }

    @Override
    public int owners() {
        return components;
    }

    @Override
    public @Nullable Spectrum testFailed() {
        if (oneByOne) {
            tightening /= 1000;
            trouble = tightening < 1e-20
                    ? "Deflating one by one cannot make these vectors any better; use --method davidson."
                    : null;
        }
        return null;
    }

    @Override
    public @Nullable String trouble() {
        return trouble;
    }

    @Override
    public @Nullable String doubt() {
        return trouble == null && unsure ? UNSURE : trouble;
    }

    @Override
    public int patience() {
        return (int) Math.min(Integer.MAX_VALUE, oneByOne ? 20_000L * components : 20_000L + components);
    }
}
