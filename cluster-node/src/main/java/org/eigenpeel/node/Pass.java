package org.eigenpeel.node;

import java.util.Arrays;
import java.util.Optional;
import java.util.concurrent.Semaphore;
import java.util.function.Supplier;
import org.eigenpeel.formats.BlockReader;
import org.eigenpeel.protocol.Reply;
import org.eigenpeel.solver.linalg.Lanes;
import org.eigenpeel.solver.rows.RowBlock;
import org.eigenpeel.solver.rows.WeightedRows;
import org.jspecify.annotations.Nullable;

/** Lanes take turns to read a block, and work on it while the others read. Block i always goes to lane i mod n. */
final class Pass {

    private final Lanes lanes;
    private final BlockReader reader;
    private final boolean piped;
    private final ReadingProgress progress;
    private final Semaphore[] turns;
    private volatile boolean over;
    // Only the lane whose turn it is touches these.
    private long rows;
    private long readNanos;

    interface Work {
        /** Called for one block at a time, in order. What it returns runs on all lanes at once. */
        Runnable begin(WeightedRows rows, long firstRow, int lane);
    }

    Pass(NodeAttempt node, BlockReader reader, boolean piped) {
        this.reader = reader;
        this.piped = piped;
        lanes = node.lanes();
        progress = new ReadingProgress(node);
        turns = new Semaphore[lanes.count()];
        Arrays.setAll(turns, lane -> new Semaphore(lane == 0 ? 1 : 0));
    }

    Reply.Reading run(Work work) {
        long[] workNanos = new long[turns.length];
        lanes.run(turns.length, lane -> {
            try {
                for (WeightedRows block = read(lane); block != null; block = read(lane)) {
                    Runnable rest = work.begin(block, rows, lane);
                    rows += block.rows();
                    progress.tell(rows);
                    turns[(lane + 1) % turns.length].release();
                    long start = System.nanoTime();
                    rest.run();
                    workNanos[lane] += System.nanoTime() - start;
                }
            } finally {
                over = true;
                turns[(lane + 1) % turns.length].release();
            }
        });
        return new Reply.Reading(
                reader.droppedRows(),
                reader.notices(),
                readNanos / 1e9,
                Arrays.stream(workNanos).max().orElse(0) / 1e9);
    }

    private @Nullable WeightedRows read(int lane) {
        if (!turns[lane].tryAcquire()) {
            lanes.cores().idle(() -> {
                turns[lane].acquireUninterruptibly();
                return true;
            });
        }
        lanes.pause();
        if (over) {
            return null;
        }
        long start = System.nanoTime();
        Supplier<Optional<RowBlock>> next = () -> Optional.ofNullable(reader.next());
        Optional<RowBlock> block = piped ? lanes.cores().idle(next) : next.get();
        readNanos += System.nanoTime() - start;
        return block.map(cells -> new WeightedRows(cells, reader.weights())).orElse(null);
    }
}
