package org.eigenpeel.solver.rounds;

import org.eigenpeel.solver.method.Orders;
import org.eigenpeel.solver.method.Spectrum;
import org.eigenpeel.solver.settings.Method;
import org.jspecify.annotations.Nullable;

/** A method's side of the coordinator: who moves in a round, and whether the reports suggest stopping. */
interface ConvergencePolicy {

    String UNSURE = "The run ended before it had made sure that no larger eigenvalue was missed; allow it more rounds.";

    enum Verdict {
        GO_ON,
        /** Gather the pairs and test them. */
        TEST,
        /** More rounds would not help, for the reason in {@link ConvergencePolicy#trouble}. */
        HOPELESS,
        /** There is nothing left to do, as when a stream ends. */
        OVER
    }

    Orders orders(int round, boolean opening);

    Verdict review(RoundReports reports);

    /** The owners whose pairs make up a result. */
    int owners();

    /** Hears that the gathered pairs did not pass. Returns what another run should start from, if this one cannot go on. */
    default @Nullable Spectrum testFailed() {
        return null;
    }

    /** Whether the pairs are gathered only for another run to go on from. */
    default boolean handsOver() {
        return false;
    }

    default @Nullable String trouble() {
        return null;
    }

    /** Why pairs that meet their goals may still not be the top ones, or null. */
    default @Nullable String doubt() {
        return trouble();
    }

    /** The rounds to allow when the user sets no limit. */
    int patience();

    static ConvergencePolicy of(RunSetup run) {
        if (run.settings().batch() != null) {
            return new StreamPolicy(run);
        }
        return run.settings().method() == Method.DAVIDSON ? new DavidsonPolicy(run) : new PaperPolicy(run);
    }
}
