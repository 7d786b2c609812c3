package org.eigenpeel.solver.method;

import java.util.Map;
import java.util.concurrent.CompletableFuture;

/** A group's arithmetic: one block product a step for all its owners. A call may begin only when the last has completed. */
public interface GroupRoutine {

    /** Plays a round against the {@code published} estimates, by owner. */
    CompletableFuture<GroupReport> play(Orders orders, Map<Integer, Estimate> published);

    /** A copy of the vectors of the group's owners below {@code upTo}: with their products for a result, or else for a checkpoint. */
    CompletableFuture<Pairs> pairs(int upTo, boolean forResult);
}
