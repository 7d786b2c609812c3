package org.eigenpeel.scores;

import java.util.concurrent.CompletableFuture;
import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.Function;
import java.util.function.Supplier;
import org.eigenpeel.solver.linalg.Lanes;
import org.jspecify.annotations.Nullable;

/** Reads items one at a time, works on them on all lanes, and writes them in order. Of several faults the earliest counts. */
final class InOrder<T> {
    private final Lanes lanes;
    private final Supplier<@Nullable T> read;
    private final Function<T, Runnable> work;
    private final Lock reading = new ReentrantLock();
    // Whether all that has been read was written.
    private CompletableFuture<Boolean> written = CompletableFuture.completedFuture(true);
    private boolean ended;

    private InOrder(Lanes lanes, Supplier<@Nullable T> read, Function<T, Runnable> work) {
        this.lanes = lanes;
        this.read = read;
        this.work = work;
    }

    /** {@code read} gives null at the end, and {@code work} returns what writes its item. */
    static <T> void run(Lanes lanes, int used, Supplier<@Nullable T> read, Function<T, Runnable> work) {
        InOrder<T> turns = new InOrder<>(lanes, read, work);
        lanes.run(used, lane -> {
            boolean more = true;
            while (more) {
                more = turns.takeTurn();
            }
        });
    }

    private boolean takeTurn() {
        // A lane that waits lends its core to the reader.
        lanes.cores().idle(() -> {
            reading.lock();
            return true;
        });
        CompletableFuture<Boolean> before = written;
        CompletableFuture<Boolean> own = new CompletableFuture<>();
        written = own;
        try {
            T item = readAndUnlock();
            Runnable write = item == null ? () -> {} : work.apply(item);
            if (lanes.cores().idle(before::join)) {
                // Writing may wait on a pipe, and an exit waits for the cores.
                lanes.cores().idle(() -> {
                    write.run();
                    return own.complete(true);
                });
            }
            return item != null && own.isDone();
        } catch (RuntimeException | Error fault) {
            if (lanes.cores().idle(before::join)) {
                throw fault;
            }
            return false;
        } finally {
            own.complete(false);
        }
    }

    private @Nullable T readAndUnlock() {
        T item = null;
        try {
            item = ended ? null : read.get();
            return item;
        } finally {
            ended = item == null;
            reading.unlock();
        }
    }
}
