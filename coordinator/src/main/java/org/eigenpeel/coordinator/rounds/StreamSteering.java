package org.eigenpeel.coordinator.rounds;

import org.eigenpeel.solver.method.Orders;
import org.eigenpeel.solver.settings.SolverSettings;

/** A stream has no residuals to steer by: it runs until its batches do. */
record StreamSteering(SolverSettings settings, int components) implements Steering {
    @Override
    public Orders orders(int round, boolean opening) {
        return settings.method().fromPaper()
                ? Steering.byRound(settings, components, round, opening)
                : new Orders(round, opening, 0, components, 0, 0);
    }

    @Override
    public Verdict review(Board board) {
        return board.steps() < settings.localSteps() ? Verdict.OVER : Verdict.GO_ON;
    }

    @Override
    public int patience() {
        return Integer.MAX_VALUE;
    }
}
