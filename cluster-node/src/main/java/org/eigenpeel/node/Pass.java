package org.eigenpeel.node;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.List;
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
 * One pass over a reader's blocks, in turns of one block or several. Turn i always goes to lane i mod n, so that sums round
 * alike in every run. Any lane that has no work reads the next turn, which evens out their speeds.
 */
final class Pass {
    // Waking a lane takes longer than the work on a block of a narrow table.
    private static final int LEAST_TURN_BYTES = 1 << 19;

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

    /** The lane's work, or else the reading of a turn; empty at the end. */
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
        int lane = turn;
        List<Runnable> tasks = new ArrayList<>();
        for (long bytes = 0; bytes < LEAST_TURN_BYTES; ) {
            Scratch room = freeRooms.isEmpty() ? new Scratch(arena) : freeRooms.pop();
            RowBlock block = nextBlock(room);
            if (block == null) {
                hand(tasks, true);
                return;
            }
            Runnable rest = work.begin(new WeightedRows(block, reader.weights()), rows, lane);
            rows += block.rows();
            bytes += block.bytes();
            progress.tell(rows);
            tasks.add(() -> {
                long begun = System.nanoTime();
                rest.run();
                freeRooms.push(room);
                workNanos[lane] += System.nanoTime() - begun;
            });
        }
        hand(tasks, false);
    }

    private @Nullable RowBlock nextBlock(Scratch room) {
        long start = System.nanoTime();
        Supplier<Optional<RowBlock>> next = () -> Optional.ofNullable(reader.next(room::bytes));
        Optional<RowBlock> block = piped ? lanes.cores().idle(next) : next.get();
        readNanos += System.nanoTime() - start;
        return block.orElse(null);
    }

    /** Gives the lane whose turn it is its work. */
    private synchronized void hand(List<Runnable> tasks, boolean last) {
        waiting[turn] = () -> tasks.forEach(Runnable::run);
        turn = (turn + 1) % waiting.length;
        ended = last;
        reading = false;
        notifyAll();
    }

    private synchronized void leave(boolean finished) {
        failed |= !finished;
        notifyAll();
    }
}
