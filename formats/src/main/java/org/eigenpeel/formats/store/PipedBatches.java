package org.eigenpeel.formats.store;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import org.eigenpeel.formats.BlockReader;
import org.eigenpeel.solver.rows.RowBlock;
import org.eigenpeel.solver.rows.WeightedRows;

/** A pipe's rows as mini-batches, in the order they come. Each batch is kept until every follower has had it. */
public final class PipedBatches {
    private final BlockReader reader;
    private final int batchRows;
    private final Deque<WeightedRows> ahead = new ArrayDeque<>();
    private final List<Deque<List<WeightedRows>>> followers = new ArrayList<>();
    private boolean ended;

    public PipedBatches(BlockReader reader, int batchRows) {
        this.reader = reader;
        this.batchRows = batchRows;
    }

    public BlockReader reader() {
        return reader;
    }

    /** The first blocks, holding at least {@code rows} rows if there are that many. They still go into the batches. */
    public synchronized List<WeightedRows> peek(int rows) {
        while (!ended && ahead.stream().mapToInt(WeightedRows::rows).sum() < rows) {
            readBlock();
        }
        return List.copyOf(ahead);
    }

    /** A view of all the batches, to be asked for before any is taken. */
    public synchronized Supplier<Optional<List<WeightedRows>>> follow() {
        Deque<List<WeightedRows>> queue = new ArrayDeque<>();
        followers.add(queue);
        return () -> take(queue);
    }

    private synchronized Optional<List<WeightedRows>> take(Deque<List<WeightedRows>> queue) {
        if (queue.isEmpty()) {
            List<WeightedRows> batch = cut();
            followers.forEach(follower -> follower.add(batch));
        }
        return Optional.of(queue.remove()).filter(batch -> !batch.isEmpty());
    }

    private List<WeightedRows> cut() {
        peek(batchRows);
        List<WeightedRows> batch = new ArrayList<>();
        for (int wanted = batchRows; wanted > 0 && !ahead.isEmpty(); ) {
            WeightedRows block = ahead.remove();
            if (block.rows() > wanted) {
                ahead.addFirst(block.slice(wanted, block.rows()));
                block = block.slice(0, wanted);
            }
            batch.add(block);
            wanted -= block.rows();
        }
        return batch;
    }

    private void readBlock() {
        RowBlock block = reader.next();
        if (block == null) {
            ended = true;
        } else {
            ahead.add(new WeightedRows(block, reader.weights()));
        }
    }
}
