package org.eigenpeel.solver.linalg;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Queue;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.IntConsumer;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** One job's threads on a node. Work that is summed is dealt out in a fixed order, so that it rounds alike in every run. */
public final class Lanes implements AutoCloseable {

    private static final ThreadLocal<@Nullable Lanes> OF_THREAD = new ThreadLocal<>();

    private final Cores cores;
    private final Helpers helpers = new Helpers();
    private volatile boolean cancelled;
    private volatile boolean spareSum = true;

    /** Work on one of several items. */
    public interface ItemTask {
        void run(int item, int lane);
    }

    /** Work on one of several items, which adds to one of several sums. */
    public interface SumTask {
        void run(int item, int sum, int lane);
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
            compute(task, 0);
            return;
        }
        Others others = new Others(used, lane -> compute(task, lane));
        for (int lane = 1; lane < used; lane++) {
            helpers.start(others::runNext);
        }
        Throwable fault;
        try {
            compute(task, 0);
        } finally {
            fault = others.finish().orElse(null);
        }
        if (fault instanceof Error error) {
            throw error;
        } else if (fault != null) {
            throw (RuntimeException) fault;
        }
    }

    /** The lanes after the first, in one call of {@link #run}. */
    private final class Others {
        private final IntConsumer task;
        private final List<CompletableFuture<Boolean>> ends = new ArrayList<>();
        private final AtomicInteger begun = new AtomicInteger();

        Others(int used, IntConsumer task) {
            this.task = task;
            for (int lane = 1; lane < used; lane++) {
                ends.add(new CompletableFuture<>());
            }
        }

        void runNext() {
            int index = begun.getAndIncrement();
            if (index < ends.size()) {
                try {
                    task.accept(index + 1);
                    ends.get(index).complete(true);
                } catch (RuntimeException | Error fault) {
                    ends.get(index).completeExceptionally(fault);
                }
            }
        }

        /** Runs those that no helper has begun, as one may be waiting for a core, and returns a fault of any. */
        Optional<Throwable> finish() {
            while (begun.get() < ends.size()) {
                runNext();
            }
            CompletableFuture<Optional<Throwable>> all = CompletableFuture.allOf(ends.toArray(CompletableFuture[]::new))
                    .handle((done, thrown) -> Optional.ofNullable(thrown).map(Throwable::getCause));
            return all.isDone()
                    ? all.join()
                    : cores.idle(() -> {
                        Helpers.watch(all::isDone);
                        return all.join();
                    });
        }
    }

    /** Runs {@code work} on one lane, from which it may {@link #share} tasks. */
    public <T> T call(Supplier<T> work) {
        List<T> result = new ArrayList<>();
        run(1, lane -> result.add(work.get()));
        return result.get(0);
    }

    private void compute(IntConsumer task, int lane) {
        Lanes outer = OF_THREAD.get();
        OF_THREAD.set(this);
        try {
            cores.compute(() -> task.accept(lane));
        } finally {
            OF_THREAD.set(outer);
        }
    }

    /** Lets a reader share short tasks among the lanes of the job that called it. Outside a job it runs them itself. */
    public static void share(int items, IntConsumer task) {
        AtomicInteger next = new AtomicInteger();
        IntConsumer drain = lane -> {
            for (int item = next.getAndIncrement(); item < items; item = next.getAndIncrement()) {
                task.accept(item);
            }
        };
        Lanes lanes = OF_THREAD.get();
        if (lanes == null) {
            drain.accept(0);
        } else {
            lanes.run(Math.min(lanes.count(), items), drain);
        }
    }

    /** The sums that keep all lanes busy in {@link #deal}. With one to spare, a quick core need not wait for a slow one. */
    public int sums() {
        return count() > 1 && spareSum ? count() + 1 : count();
    }

    /** Says whether the job has memory for a spare sum, before anything is summed. */
    public void allowSpareSum(boolean allowed) {
        spareSum = allowed;
    }

    /** Item i goes to sum i mod {@code sums}. Each sum takes its items in order, on whichever lane is free. */
    public void deal(int items, int sums, SumTask task) {
        Queue<Integer> ready = new ArrayDeque<>();
        for (int item = 0; item < Math.min(items, sums); item++) {
            ready.add(item);
        }
        run(Math.min(count(), ready.size()), lane -> {
            for (int item = exchange(ready, -1); item >= 0; ) {
                pause();
                task.run(item, item % sums, lane);
                item = exchange(ready, item + sums < items ? item + sums : -1);
            }
        });
    }

    /** Hands one item in and takes the one that has waited longest, with −1 for none. */
    private static int exchange(Queue<Integer> ready, int item) {
        synchronized (ready) {
            if (item >= 0) {
                ready.add(item);
            }
            return ready.isEmpty() ? -1 : ready.remove();
        }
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
        helpers.close();
    }
}
