package org.eigenpeel.node;

import java.util.Arrays;
import java.util.Deque;
import java.util.Optional;
import java.util.concurrent.CancellationException;
import java.util.concurrent.ConcurrentLinkedDeque;
import java.util.function.Supplier;
import org.eigenpeel.formats.BlockReader;
import org.eigenpeel.protocol.Reply;
import org.eigenpeel.solver.linalg.Arena;
import org.eigenpeel.solver.linalg.Lanes;
import org.eigenpeel.solver.linalg.Scratch;
import org.eigenpeel.solver.rows.RowBlock;
import org.eigenpeel.solver.rows.WeightedRows;
import org.jspecify.annotations.Nullable;

/**
 * One pass over a reader's blocks. Block i always goes to lane i mod n, so that sums round alike in every run. Any lane
 * that has no block reads the next, which evens out their speeds.
 */
final class Pass {

    private final Lanes lanes;
    private final BlockReader reader;
    private final boolean piped;
    private final ReadingProgress progress;
    private final Arena arena = new Arena();
    // The last one freed is the likeliest to be in cache.
    private final Deque<Scratch> freeRooms = new ConcurrentLinkedDeque<>();
    // Guarded by this.
    private final @Nullable Runnable[] waiting;
    private int turn;
    private boolean reading;
    private boolean ended;
    private boolean failed;

    // Only the lane that is reading touches these.
    private long rows;
    private long readNanos;

    interface Work {
        /** Called for one block at a time, in order. What it returns runs on all lanes at once, and then the block is gone. */
        Runnable begin(WeightedRows rows, long firstRow, int lane);
    }

    Pass(NodeAttempt node, BlockReader reader, boolean piped) {
        this.reader = reader;
        this.piped = piped;
        lanes = node.lanes();
        progress = new ReadingProgress(node);
        waiting = new Runnable[lanes.count()];
    }

    Reply.Reading run(Work work) {
        long[] workNanos = new long[waiting.length];
        Runnable read = () -> read(work, workNanos);
        try (arena) {
            lanes.run(waiting.length, lane -> serve(lane, read));
        }
        return new Reply.Reading(
                reader.droppedRows(),
                reader.notices(),
                readNanos / 1e9,
                Arrays.stream(workNanos).max().orElse(0) / 1e9);
    }

    private void serve(int lane, Runnable read) {
        boolean finished = false;
        try {
            for (Optional<Runnable> task = next(lane, read); task.isPresent(); task = next(lane, read)) {
                lanes.pause();
                task.get().run();
            }
            finished = true;
        } finally {
            leave(finished);
        }
    }

    /** The lane's block, or else the reading of one; empty at the end. */
    private Optional<Runnable> next(int lane, Runnable read) {
        synchronized (this) {
            if (canGoOn(lane)) {
                return claim(lane, read);
            }
        }
        return lanes.cores().idle(() -> awaitAndClaim(lane, read));
    }

    private boolean canGoOn(int lane) {
        return failed || ended || waiting[lane] != null || (!reading && waiting[turn] == null);
    }

    private synchronized Optional<Runnable> awaitAndClaim(int lane, Runnable read) {
        while (!canGoOn(lane)) {
            try {
                wait();
            } catch (InterruptedException interrupt) {
                Thread.currentThread().interrupt();
                throw new CancellationException("The job was stopped");
            }
        }
        return claim(lane, read);
    }

    private Optional<Runnable> claim(int lane, Runnable read) {
        Runnable own = waiting[lane];
        if (failed || (ended && own == null)) {
            return Optional.empty();
        }
        waiting[lane] = null;
        reading |= own == null;
        notifyAll();
        return Optional.of(own == null ? read : own);
    }

    private void read(Work work, long[] workNanos) {
        long start = System.nanoTime();
        Scratch room = freeRooms.isEmpty() ? new Scratch(arena) : freeRooms.pop();
        Supplier<Optional<RowBlock>> next = () -> Optional.ofNullable(reader.next(room::bytes));
        Optional<RowBlock> block = piped ? lanes.cores().idle(next) : next.get();
        readNanos += System.nanoTime() - start;
        if (block.isEmpty()) {
            hand(null);
            return;
        }
        int lane = turn;
        Runnable rest = work.begin(new WeightedRows(block.get(), reader.weights()), rows, lane);
        rows += block.get().rows();
        progress.tell(rows);
        hand(() -> {
            long begun = System.nanoTime();
            rest.run();
            freeRooms.push(room);
            workNanos[lane] += System.nanoTime() - begun;
        });
    }

    /** Gives the lane whose turn it is its block; null at the end of the rows. */
    private synchronized void hand(@Nullable Runnable block) {
        waiting[turn] = block;
        turn = (turn + 1) % waiting.length;
        ended = block == null;
        reading = false;
        notifyAll();
    }

    private synchronized void leave(boolean finished) {
        failed |= !finished;
        notifyAll();
    }
}
