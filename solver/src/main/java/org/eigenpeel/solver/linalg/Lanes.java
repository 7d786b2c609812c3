package org.eigenpeel.solver.linalg;

import java.util.Arrays;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.function.IntConsumer;

/** A fixed number of threads' worth of work. Work is dealt out by lane number, so sums come out the same in every run. */
public final class Lanes implements AutoCloseable {
    private final int count;
    private final ExecutorService threads = Executors.newCachedThreadPool(task -> {
        Thread thread = new Thread(task, "eigenpeel-lane");
        thread.setDaemon(true);
        return thread;
    });
    private volatile boolean cancelled;

    public Lanes(int count) {
        this.count = count;
    }

    public int count() {
        return count;
    }

    /** Runs {@code task} once for each lane, all at the same time. */
    public void run(IntConsumer task) {
        run(count, task);
    }

    /** As {@link #run(IntConsumer)} on the first {@code used} lanes. Even on a fault it returns only when all have ended. */
    public void run(int used, IntConsumer task) {
        CompletableFuture<?>[] others = new CompletableFuture<?>[used - 1];
        Arrays.setAll(others, i -> CompletableFuture.runAsync(() -> task.accept(i + 1), threads));
        CompletableFuture<Void> all = CompletableFuture.allOf(others);
        Throwable fault;
        try {
            task.accept(0);
        } finally {
            fault = all.handle((done, thrown) -> thrown == null ? null : thrown.getCause())
                    .join();
        }
        if (fault instanceof Error error) {
            throw error;
        } else if (fault != null) {
            throw (RuntimeException) fault;
        }
    }

    /** Makes long passes give up at their next {@link #checkCancelled}. Any thread may call it. */
    public void cancel() {
        cancelled = true;
    }

    public void checkCancelled() {
        if (cancelled) {
            throw new CancellationException("The job was stopped");
        }
    }

    @Override
    public void close() {
        threads.shutdown();
    }
}
