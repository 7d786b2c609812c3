package org.eigenpeel.node;

import java.util.Arrays;
import java.util.concurrent.Semaphore;
import java.util.function.IntConsumer;
import java.util.function.ObjIntConsumer;
import java.util.function.ObjLongConsumer;
import org.eigenpeel.formats.BlockReader;
import org.eigenpeel.protocol.Reply;
import org.eigenpeel.solver.rows.RowBlock;
import org.jspecify.annotations.Nullable;

/** Lanes take turns to read a block, and work on it while the others read. Block i always goes to lane i mod n. */
final class Pass {
    private static final long PROGRESS_NANOS = 200_000_000;

    private final Station station;
    private final BlockReader reader;
    private final Semaphore[] turns;
    private final long[] workNanos;
    private volatile boolean over;
    // Only the lane whose turn it is touches these.
    private long rows;
    private long readNanos;
    private long toldAt = System.nanoTime();

    Pass(Station station, BlockReader reader) {
        this.station = station;
        this.reader = reader;
        turns = new Semaphore[station.lanes().count()];
        Arrays.setAll(turns, lane -> new Semaphore(lane == 0 ? 1 : 0));
        workNanos = new long[turns.length];
    }

    /** {@code inOrder} gets each block with its first row's number, one at a time; the other two run on all lanes at once. */
    void run(ObjLongConsumer<RowBlock> inOrder, ObjIntConsumer<RowBlock> work, IntConsumer finish) {
        station.lanes().run(lane -> {
            try {
                for (RowBlock block = read(lane, inOrder); block != null; block = read(lane, inOrder)) {
                    long start = System.nanoTime();
                    work.accept(block, lane);
                    workNanos[lane] += System.nanoTime() - start;
                }
            } finally {
                over = true;
                turns[(lane + 1) % turns.length].release();
            }
            long start = System.nanoTime();
            finish.accept(lane);
            workNanos[lane] += System.nanoTime() - start;
        });
    }

    private @Nullable RowBlock read(int lane, ObjLongConsumer<RowBlock> inOrder) {
        turns[lane].acquireUninterruptibly();
        station.lanes().checkCancelled();
        long start = System.nanoTime();
        RowBlock block = over ? null : reader.next();
        if (block == null) {
            return null;
        }
        inOrder.accept(block, rows);
        rows += block.rows();
        long now = System.nanoTime();
        readNanos += now - start;
        if (now - toldAt > PROGRESS_NANOS) {
            toldAt = now;
            station.reply(new Reply.RowsRead(station.attempt(), station.node(), rows));
        }
        turns[(lane + 1) % turns.length].release();
        return block;
    }

    long rows() {
        return rows;
    }

    double readSeconds() {
        return readNanos / 1e9;
    }

    double workSeconds() {
        return Arrays.stream(workNanos).max().orElse(0) / 1e9;
    }
}
