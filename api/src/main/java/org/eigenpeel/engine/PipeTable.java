package org.eigenpeel.engine;

import java.util.List;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletionException;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import org.eigenpeel.formats.BlockReader;
import org.eigenpeel.formats.Table;
import org.eigenpeel.solver.rows.RowBlock;
import org.eigenpeel.solver.rows.Shape;
import org.eigenpeel.solver.rows.Share;
import org.eigenpeel.solver.settings.ReadOptions;
import org.jspecify.annotations.Nullable;

/** A pipe that can be ended early. A read from a pipe cannot be interrupted, so another thread does the waiting. */
final class PipeTable implements Table {
    private static final long POLL_MILLIS = 50;
    // Ctrl-C also kills the writer, whose half row may be read before the signal is heard here.
    private static final long GRACE_MILLIS = 300;

    private final Table pipe;
    private final CountDownLatch ended;

    /** A block, a fault, or with neither the end. */
    private record Arrival(
            @Nullable RowBlock block,
            @Nullable Throwable fault,
            long droppedRows,
            double @Nullable [] weights,
            List<String> notices) {}

    PipeTable(Table pipe) {
        this(pipe, new CountDownLatch(1));
    }

    private PipeTable(Table pipe, CountDownLatch ended) {
        this.pipe = pipe;
        this.ended = ended;
    }

    void end() {
        ended.countDown();
    }

    @Override
    public String name() {
        return pipe.name();
    }

    @Override
    public Shape shape() {
        return pipe.shape();
    }

    @Override
    public boolean onePass() {
        return true;
    }

    @Override
    public ReadOptions settle(ReadOptions given) {
        return pipe.settle(given);
    }

    @Override
    public List<String> notices() {
        return pipe.notices();
    }

    @Override
    public String columnName(int column) {
        return pipe.columnName(column);
    }

    @Override
    public double @Nullable [] columnWeights() {
        return pipe.columnWeights();
    }

    @Override
    public Table asMatrix() {
        return new PipeTable(pipe.asMatrix(), ended);
    }

    @Override
    public BlockReader read(Share share) {
        BlockingQueue<Arrival> arrivals = new LinkedBlockingQueue<>(1);
        Thread pump = new Thread(() -> pump(share, arrivals), "eigenpeel-pipe");
        pump.setDaemon(true);
        pump.start();
        return new Reader(arrivals);
    }

    private void pump(Share share, BlockingQueue<Arrival> arrivals) {
        try (BlockReader reader = pipe.read(share)) {
            RowBlock block;
            do {
                block = reader.next();
            } while (deliver(
                            new Arrival(
                                    block,
                                    null,
                                    reader.droppedRows(),
                                    block == null ? null : reader.weights(),
                                    block == null ? reader.notices() : List.of()),
                            arrivals)
                    && block != null);
        } catch (RuntimeException | OutOfMemoryError fault) {
            deliver(new Arrival(null, fault, 0, null, List.of()), arrivals);
        }
    }

    private boolean deliver(Arrival arrival, BlockingQueue<Arrival> arrivals) {
        try {
            while (ended.getCount() > 0) {
                if (arrivals.offer(arrival, POLL_MILLIS, TimeUnit.MILLISECONDS)) {
                    return true;
                }
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
        return false;
    }

    private final class Reader implements BlockReader {
        private final BlockingQueue<Arrival> arrivals;
        private volatile Arrival last = new Arrival(null, null, 0, null, List.of());

        Reader(BlockingQueue<Arrival> arrivals) {
            this.arrivals = arrivals;
        }

        @Override
        public @Nullable RowBlock next() {
            try {
                while (ended.getCount() > 0) {
                    Arrival arrival = arrivals.poll(POLL_MILLIS, TimeUnit.MILLISECONDS);
                    if (arrival != null && arrival.fault() == null) {
                        last = arrival;
                        return arrival.block();
                    } else if (arrival != null && !ended.await(GRACE_MILLIS, TimeUnit.MILLISECONDS)) {
                        throw new CompletionException(arrival.fault());
                    }
                }
                return null;
            } catch (InterruptedException e) {
                Thread.currentThread().interrupt();
                throw new CancellationException("The job was stopped");
            }
        }

        @Override
        public String locate(int row) {
            return name();
        }

        @Override
        public long droppedRows() {
            return last.droppedRows();
        }

        @Override
        public double @Nullable [] weights() {
            return last.weights();
        }

        @Override
        public List<String> notices() {
            return last.notices();
        }

        @Override
        public void close() {
            end();
        }
    }
}
