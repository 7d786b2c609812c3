package org.eigenpeel.node;

import static java.util.Objects.requireNonNull;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Supplier;
import org.eigenpeel.formats.BlockReader;
import org.eigenpeel.formats.store.PipedBatches;
import org.eigenpeel.formats.store.RowStore;
import org.eigenpeel.formats.store.ShuffledBatches;
import org.eigenpeel.protocol.ShardCommand;
import org.eigenpeel.solver.Operator;
import org.eigenpeel.solver.linalg.Arena;
import org.eigenpeel.solver.linalg.Lanes;
import org.eigenpeel.solver.linalg.Matrix;
import org.eigenpeel.solver.moments.Standardisation;
import org.eigenpeel.solver.operator.Centring;
import org.eigenpeel.solver.operator.MatrixOperator;
import org.eigenpeel.solver.operator.RowProducts;
import org.eigenpeel.solver.rows.RowBlock;
import org.eigenpeel.solver.settings.SolverSettings;
import org.jspecify.annotations.Nullable;

/** What a node keeps of its input, and the operator or the batches that it makes of that. */
final class Holding implements AutoCloseable {
    private final Arena arena = new Arena();
    private final Arena buffers = new Arena();
    private final Lanes lanes;
    private final AtomicLong streamNanos = new AtomicLong();
    private ShardCommand.@Nullable Load load;
    private int size;
    private long rows;
    private @Nullable RowStore store;
    private @Nullable BlockReader pipe;
    private @Nullable PipedBatches piped;
    private @Nullable Operator operator;
    private @Nullable Matrix exchange;

    Holding(Lanes lanes) {
        this.lanes = lanes;
    }

    /** Closes {@code resource} along with the rest. */
    void own(Runnable resource) {
        arena.onClose(resource);
    }

    void begin(ShardCommand.Load order, int columns) {
        load = order;
        size = columns;
    }

    RowStore openStore() {
        ShardCommand.Load order = requireNonNull(load);
        store = new RowStore(order.denseBudget(), order.sparseBudget(), lanes.count());
        own(store::close);
        return store;
    }

    void keepRowCount(long count) {
        rows = count;
    }

    PipedBatches keepPipe(BlockReader reader) {
        pipe = reader;
        piped = new PipedBatches(reader, requireNonNull(settings().batch()));
        return piped;
    }

    void keepOperator(Operator given) {
        operator = given;
    }

    SolverSettings settings() {
        return requireNonNull(load).settings();
    }

    int size() {
        return size;
    }

    /** This node's part of Σ, which later stages reuse; null for a stream. */
    @Nullable
    Operator operator(ShardCommand.Launch launch) {
        if (operator == null) {
            operator = switch (requireNonNull(load).kind()) {
                case COVARIANCE ->
                    launch.covariance() == null
                            ? null
                            : MatrixOperator.ofPacked(size, launch.covariance(), lanes, arena);
                case MATRIX -> new MatrixOperator(size, requireNonNull(store), lanes, arena);
                case ROWS -> overRows(requireNonNull(store), requireNonNull(launch.standard()));
                case STREAM, GIVEN -> null;
            };
        }
        return operator;
    }

    private Operator overRows(RowStore kept, Standardisation standard) {
        Standardisation left = !Centring.isHarmless(standard) && kept.centre(standard.mean(), lanes)
                ? new Standardisation(standard.rows(), new double[size], standard.weight(), standard.trace())
                : standard;
        return new RowProducts(size, lanes, arena).operator(kept, left, standard.rows() - 1);
    }

    double[][] multiply(double[][] vectors) {
        int count = vectors.length;
        if (exchange == null || exchange.columns() < 2 * count) {
            buffers.close();
            exchange = buffers.matrix(size, 2 * count);
        }
        Matrix out = exchange.columns(count, 2 * count);
        requireNonNull(operator).multiply(exchange.setColumns(Arrays.asList(vectors)), out);
        return out.toColumns();
    }

    /** The batches for one more group. Every group gets the same ones. */
    Supplier<Optional<List<RowBlock>>> batches() {
        SolverSettings settings = settings();
        // A set number of rounds goes through a file as often as it needs.
        int epochs = settings.rounds() == null ? settings.epochs() : Integer.MAX_VALUE;
        Supplier<Optional<List<RowBlock>>> batches = piped != null
                ? piped.follow()
                : new ShuffledBatches(
                        requireNonNull(store), rows, requireNonNull(settings.batch()), epochs, settings.seed());
        return () -> {
            synchronized (streamNanos) {
                long start = System.nanoTime();
                Optional<List<RowBlock>> batch = batches.get();
                streamNanos.addAndGet(System.nanoTime() - start);
                return batch;
            }
        };
    }

    double streamSeconds() {
        return streamNanos.get() / 1e9;
    }

    long droppedFromPipe() {
        return pipe == null ? 0 : pipe.droppedRows();
    }

    @Override
    public void close() {
        buffers.close();
        arena.close();
    }
}
