package org.eigenpeel.solver.linalg;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.IntConsumer;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.eigenpeel.solver.rows.Share;

/** One job's threads on a node. Work that is summed is dealt out by lane number, so that it rounds alike in every run. */
public final class Lanes implements AutoCloseable {

    private final Cores cores;
    private final ExecutorService threads = Executors.newCachedThreadPool(task -> {
        Thread thread = new Thread(task, "eigenpeel-lane");
        thread.setDaemon(true);
        return thread;
    });
    private volatile boolean cancelled;

    /** Work on one of several items. */
    public interface ItemTask {
        void run(int item, int lane);
    }

    public Lanes(Cores cores) {
        this.cores = cores;
    }

    public Cores cores() {
        return cores;
    }

    public int count() {
        return cores.count();
    }

    /** Runs {@code task} once for each of the first {@code used} lanes. Even on a fault it returns only when all have ended. */
    public void run(int used, IntConsumer task) {
        if (used <= 1) {
            cores.compute(() -> task.accept(0));
            return;
        }
        CompletableFuture<?>[] others = new CompletableFuture<?>[used - 1];
        Arrays.setAll(others, i -> CompletableFuture.runAsync(() -> cores.compute(() -> task.accept(i + 1)), threads));
        CompletableFuture<Optional<Throwable>> all = CompletableFuture.allOf(others)
                .handle((done, thrown) -> Optional.ofNullable(thrown).map(Throwable::getCause));
        Throwable fault;
        try {
            cores.compute(() -> task.accept(0));
        } finally {
            fault = cores.idle(all::join).orElse(null);
        }
        if (fault instanceof Error error) {
            throw error;
        } else if (fault != null) {
            throw (RuntimeException) fault;
        }
    }

    /** Gives each lane a run of consecutive items, and returns the number of lanes that got one. */
    public int divide(int items, ItemTask task) {
        int used = Math.min(count(), items);
        run(used, lane -> {
            Share share = new Share(lane, Math.max(1, used));
            for (int item = (int) share.from(items); item < share.to(items); item++) {
                pause();
                task.run(item, lane);
            }
        });
        return used;
    }

    /** Gives each item to the first lane that is free, for work whose result does not depend on the lane. */
    public void forEach(int items, ItemTask task) {
        AtomicInteger next = new AtomicInteger();
        run(Math.min(count(), items), lane -> {
            for (int item = next.getAndIncrement(); item < items; item = next.getAndIncrement()) {
                pause();
                task.run(item, lane);
            }
        });
    }

    /** One object for each lane. */
    public <T> List<T> each(Supplier<T> make) {
        return Stream.generate(make).limit(count()).toList();
    }

    /** Makes long passes give up at their next {@link #pause}. Any thread may call it. */
    public void cancel() {
        cancelled = true;
    }

    /** A point in a long pass at which it can be cancelled, or let another job compute. */
    public void pause() {
        if (cancelled) {
            throw new CancellationException("The job was stopped");
        }
        cores.takeTurns();
    }

    @Override
    public void close() {
        threads.shutdown();
    }
}
