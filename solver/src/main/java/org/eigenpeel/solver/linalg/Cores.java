package org.eigenpeel.solver.linalg;

import java.time.Duration;
import java.util.Collections;
import java.util.List;
import java.util.Set;
import java.util.WeakHashMap;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Supplier;

/** The right to compute, which at most {@code --threads} threads hold at a time, whatever the jobs and actors. */
public final class Cores {

    private static final long TURN_NANOS = 2_000_000;

    private static final Set<Cores> ALL = Collections.synchronizedSet(Collections.newSetFromMap(new WeakHashMap<>()));

    private final int count;
    private final Semaphore free;

    @SuppressWarnings("ThreadLocalUsage") // A thread holds a core of one node, and a JVM can hold several nodes.
    private final ThreadLocal<Boolean> held = ThreadLocal.withInitial(() -> false);

    public Cores(int count) {
        this.count = count;
        free = new Semaphore(count, true);
        ALL.add(this);
    }

    /** Takes every core in this JVM for good, as it exits. Returns false if one did not come free in time. */
    public static boolean retireAll(Duration patience) {
        try {
            for (Cores cores : List.copyOf(ALL)) {
                if (!cores.free.tryAcquire(cores.count, patience.toNanos(), TimeUnit.NANOSECONDS)) {
                    return false;
                }
            }
            return true;
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            return false;
        }
    }

    public int count() {
        return count;
    }

    /** Runs {@code work} on this thread once a core is free. */
    public void compute(Runnable work) {
        if (held.get()) {
            work.run();
            return;
        }
        free.acquireUninterruptibly();
        held.set(true);
        try {
            work.run();
        } finally {
            held.set(false);
            free.release();
        }
    }

    /** Gives this thread's core up for as long as {@code waiting} takes. */
    public <T> T idle(Supplier<T> waiting) {
        if (!held.get()) {
            return waiting.get();
        }
        held.set(false);
        free.release();
        try {
            return waiting.get();
        } finally {
            free.acquireUninterruptibly();
            held.set(true);
        }
    }

    /** Lets the threads that wait for a core go first, so that a long pass does not hold up a small job. */
    void takeTurns() {
        if (free.hasQueuedThreads()) {
            // The short wait lets a run of small tasks through, such as a group's owners, rather than just one.
            idle(() -> {
                LockSupport.parkNanos(TURN_NANOS);
                return true;
            });
        }
    }

    /** Runs {@code work} with every core, for a routine that starts threads of its own. */
    <T> T withAll(Supplier<T> work) {
        return idle(() -> {
            free.acquireUninterruptibly(count);
            try {
                return work.get();
            } finally {
                free.release(count);
            }
        });
    }
}
