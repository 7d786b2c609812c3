package org.eigenpeel.coordinator.rounds;

import java.util.List;
import org.eigenpeel.solver.method.Orders;
import org.eigenpeel.solver.settings.Method;
import org.eigenpeel.solver.settings.Schedule;
import org.eigenpeel.solver.settings.SolverSettings;
import org.jspecify.annotations.Nullable;

/** A method's side of the coordinator: who moves in a round, and whether the reports suggest stopping. */
interface Steering {
    enum Verdict {
        GO_ON,
        /** Gather the pairs and test them. */
        TEST,
        /** More rounds would not help, for the reason in {@link Steering#trouble}. */
        HOPELESS,
        /** There is nothing left to do, as when a stream ends. */
        OVER
    }

    Orders orders(int round, boolean opening);

    Verdict review(Board board);

    /** Hears that the gathered pairs did not pass. */
    default void testFailed() {}

    default @Nullable String trouble() {
        return null;
    }

    /** The rounds to allow when the user sets no limit. */
    int patience();

    static Steering of(SolverSettings settings, List<Span> groups) {
        int components = groups.get(groups.size() - 1).end();
        if (settings.batch() != null) {
            return new StreamSteering(settings, components);
        }
        return settings.method() == Method.DAVIDSON
                ? new DavidsonSteering(settings, groups)
                : new PaperSteering(settings, components);
    }

    /** The paper's schedules as far as the round alone decides them: owner k starts in round k, or has the k-th share of L. */
    static Orders byRound(SolverSettings settings, int components, int round, boolean opening) {
        if (settings.schedule() == Schedule.SEQUENTIAL && settings.rounds() != null) {
            int owner = (int) ((round - 1L) * components / settings.rounds());
            return new Orders(round, opening, owner, owner + 1, 0, 0);
        }
        return new Orders(round, opening, 0, Math.min(round, components), 0, 0);
    }
}
