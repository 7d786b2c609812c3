package org.eigenpeel.solver.method;

import static java.util.concurrent.CompletableFuture.completedFuture;

import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;

/** Chains the steps of a round, which wait for products and for owners without holding a thread. */
public final class Futures {

    private Futures() {}

    public static <T> CompletableFuture<T> then(CompletableFuture<?> first, Supplier<CompletableFuture<T>> next) {
        return first.thenCompose(done -> next.get());
    }

    /** Runs {@code step} until it gives false. The stack does not grow with the steps that complete at once. */
    static CompletableFuture<Boolean> repeat(Supplier<CompletableFuture<Boolean>> step) {
        CompletableFuture<Boolean> goesOn = step.get();
        while (goesOn.isDone() && goesOn.join()) {
            goesOn = step.get();
        }
        return goesOn.thenCompose(more -> more ? repeat(step) : completedFuture(false));
    }
}
