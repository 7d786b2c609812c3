package org.eigenpeel.formats.store;

import java.util.List;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.eigenpeel.solver.rows.WeightedRows;

/** A file's rows as mini-batches of consecutive rows, in an order that depends only on the seed and the epoch. */
public final class ShuffledBatches implements Supplier<Optional<List<WeightedRows>>> {
    private final RowStore store;
    private final int batchRows;
    private final int epochs;
    private final SplittableRandom random;
    private final int[] order;
    private long taken;

    public ShuffledBatches(RowStore store, long rows, int batchRows, int epochs, long seed) {
        this.store = store;
        this.batchRows = batchRows;
        this.epochs = epochs;
        random = new SplittableRandom(seed);
        order = IntStream.range(0, Math.toIntExact((rows + batchRows - 1) / batchRows))
                .toArray();
    }

    @Override
    public Optional<List<WeightedRows>> get() {
        if (taken / order.length >= epochs) {
            return Optional.empty();
        }
        // One step of a Fisher–Yates shuffle.
        int place = (int) (taken++ % order.length);
        int other = random.nextInt(place, order.length);
        int batch = order[other];
        order[other] = order[place];
        order[place] = batch;
        return Optional.of(store.rows((long) batch * batchRows, (batch + 1L) * batchRows));
    }
}
