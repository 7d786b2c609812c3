package org.eigenpeel.solver.method;

import java.util.List;
import java.util.concurrent.CompletableFuture;

/** A group's way to its owners. */
public interface Owners {

    /** Hands each task to its owner, and gives the answers in the same order. */
    CompletableFuture<List<OwnerStatus>> run(List<? extends OwnerTask> tasks);
}
