package org.eigenpeel.solver.linalg;

import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/**
 * Threads that each start a task at once. After it they stay awake for a moment, yielding to any other work, since waking
 * one can take half a millisecond and a round has many tasks of about that length.
 */
final class Helpers implements AutoCloseable {
    private static final long AWAKE_NANOS = 500_000;

    private final ExecutorService threads = Executors.newCachedThreadPool(task -> {
        Thread thread = new Thread(task, "eigenpeel-lane");
        thread.setDaemon(true);
        return thread;
    });
    private final Queue<Runnable> handed = new ConcurrentLinkedQueue<>();
    // The threads that are awake, less the tasks that are promised to them.
    private final AtomicInteger spare = new AtomicInteger();

    /** Waits a moment at most for a condition, without going to sleep. */
    @SuppressWarnings("ThreadPriorityCheck") // Only speed depends on it. Spinning would keep the JIT from the core.
    static void watch(BooleanSupplier condition) {
        long start = System.nanoTime();
        while (!condition.getAsBoolean() && System.nanoTime() - start < AWAKE_NANOS) {
            Thread.yield();
        }
    }

    void start(Runnable task) {
        if (takeSpare()) {
            handed.add(task);
        } else {
            threads.execute(() -> serve(task));
        }
    }

    private void serve(Runnable first) {
        for (Runnable task = first; task != null; task = next()) {
            task.run();
        }
    }

    private @Nullable Runnable next() {
        spare.incrementAndGet();
        while (true) {
            watch(() -> !handed.isEmpty());
            Runnable task = handed.poll();
            if (task != null || takeSpare()) {
                return task;
            }
        }
    }

    private boolean takeSpare() {
        return spare.getAndUpdate(count -> Math.max(0, count - 1)) > 0;
    }

    @Override
    public void close() {
        threads.shutdown();
    }
}
