package org.eigenpeel.solver.method;

import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** A group's arithmetic: one block product a step for all its owners. */
public interface GroupRoutine {
    /** One owner's part in a step, with the lower estimates that it holds. */
    record HandIn(double @Nullable [] vector, List<Estimate> lower) {}

    /**
     * The outcome of a step.
     *
     * @param pairs by the owner's place in the group; an owner that is absent keeps what it has
     * @param remeasured the lower estimates as measured on this step's batch, where there is one
     * @param exhausted the stream has ended, and nothing was done
     */
    record Answer(Map<Integer, Pair> pairs, @Nullable List<Estimate> remeasured, boolean exhausted) {
        static final Answer EXHAUSTED = new Answer(Map.of(), null, true);

        static Answer of(Map<Integer, Pair> pairs) {
            return new Answer(pairs, null, false);
        }
    }

    /**
     * What a search space knows that its owners do not.
     *
     * @param lowest the lowest Ritz value of the undeflated Σ so far, or 0 if that is lower
     * @param overlap the largest ‖Lᵀx‖ of an owner's vector, where L is the lower groups' estimates
     * @param residuals the owners' residuals in the problem deflated by L alone
     */
    record Outlook(double lowest, double overlap, double[] residuals) {
        public static final Outlook NONE = new Outlook(0, 0, new double[0]);
    }

    Answer step(List<HandIn> handIns, Orders orders);

    /** The vectors multiplied so far. */
    long products();

    default Outlook outlook() {
        return Outlook.NONE;
    }
}
