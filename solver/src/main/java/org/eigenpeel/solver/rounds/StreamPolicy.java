package org.eigenpeel.solver.rounds;

import org.eigenpeel.solver.method.Orders;

/** A stream has no residuals to steer by: it runs until its batches do. */
record StreamPolicy(RunSetup run) implements ConvergencePolicy {

    @Override
    public Orders orders(int round, boolean opening) {
        if (!run.settings().method().fromPaper()) {
            return Orders.moving(round, opening, 0, owners(), owners());
        }
        // After a checkpoint the owners first publish what they had.
        return round == run.roundsBefore()
                ? Orders.moving(round, true, 0, 0, owners())
                : Orders.byRound(run.settings(), owners(), round, opening);
    }

    @Override
    public Verdict review(RoundReports reports) {
        return reports.steps() < run.settings().localSteps() ? Verdict.OVER : Verdict.GO_ON;
    }

    @Override
    public int owners() {
        return run.iteration().components();
    }

    @Override
    public int patience() {
        return Integer.MAX_VALUE;
    }
}
