package org.eigenpeel.formats;

import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.eigenpeel.formats.RowSample.Coverage;
import org.eigenpeel.formats.RowSample.Row;
import org.eigenpeel.solver.result.RowScores;
import org.eigenpeel.solver.rows.ColumnReader;
import org.eigenpeel.solver.rows.RowBlock;
import org.eigenpeel.solver.rows.Share;
import org.jspecify.annotations.Nullable;

/**
 * A table that keeps a {@link RowSample} of the rows that are read from it, so that the sample costs no second pass.
 *
 * <p>Row i has the key frac(i·φ), with φ the golden ratio, and the rows of smallest key are kept. They are evenly spread
 * however many rows come and, unlike every n-th row, they cannot fall in step with classes that take turns.
 */
public final class SampledTable extends ForwardingTable {
    private final List<String> labelNames;
    private final long mostBytes;
    private final long firstLimit;
    private final @Nullable ColumnReader columns;

    /** By the number of shares, since a pass in shares that fails is followed by a pass over the whole. */
    private final Map<Integer, Pass> passes = new HashMap<>();

    public SampledTable(Table inner) {
        super(inner);
        labelNames = inner.labelNames();
        mostBytes = RowSample.mostBytes(inner);
        // Twice the expected need, as the row count may be a guess.
        double rate = 2.0
                * RowSample.affordableRows(inner)
                / Math.max(1, inner.shape().rows());
        firstLimit = (long) (rate * Long.MAX_VALUE);
        columns = inner.byColumns();
    }

    @Override
    public @Nullable ColumnReader byColumns() {
        return columns;
    }

    /** A row's labels, for a table that can be read {@link #byColumns}. It may be closed by now. */
    public List<String> labelsOf(int row) {
        return columns instanceof LabelledColumnReader labelled ? labelled.labels(row) : List.of();
    }

    @Override
    public List<String> labelNames() {
        return labelNames;
    }

    @Override
    public BlockReader read(Share share) {
        Pass pass = pass(share.count());
        return pass.hasEnded(share) ? inner.read(share) : new Reader(inner.read(share), share, pass);
    }

    private synchronized Pass pass(int shares) {
        return passes.computeIfAbsent(shares, Pass::new);
    }

    /** Null unless a pass covered the table or, for a stream that was ended early, its {@code rowsUsed}. */
    public synchronized @Nullable RowSample sample(long rowsUsed) {
        for (Pass pass : passes.values()) {
            RowSample sample = pass.sample(rowsUsed);
            if (sample != null) {
                return sample;
            }
        }
        return null;
    }

    private record Kept(long position, Row row) {}

    private final class Pass {
        private final int shares;
        private final BitSet ended = new BitSet();
        private final TreeMap<Long, Kept> byKey = new TreeMap<>();
        private final Map<Integer, Long> rowsSeen = new HashMap<>();
        private long bytes;
        private volatile long limit = firstLimit;

        Pass(int shares) {
            this.shares = shares;
        }

        synchronized boolean hasEnded(Share share) {
            return ended.get(share.index());
        }

        synchronized void advance(Share share, long rows, boolean end) {
            rowsSeen.merge(share.index(), rows, Math::max);
            if (end) {
                ended.set(share.index());
            }
        }

        synchronized void keep(long key, Kept kept) {
            if (key <= limit && byKey.putIfAbsent(key, kept) == null) {
                bytes += kept.row().cells().bytes();
            }
            while (byKey.size() > RowScores.MOST_ROWS || bytes > mostBytes) {
                Map.Entry<Long, Kept> largest = byKey.pollLastEntry();
                bytes -= largest.getValue().row().cells().bytes();
                limit = largest.getKey() - 1;
            }
        }

        synchronized @Nullable RowSample sample(long rowsUsed) {
            long seen = 0;
            for (long rows : rowsSeen.values()) {
                seen += rows;
            }
            if (byKey.isEmpty() || (ended.cardinality() < shares && seen < rowsUsed)) {
                return null;
            }
            TreeMap<Long, Row> inOrder = new TreeMap<>();
            for (Kept kept : byKey.values()) {
                inOrder.put(kept.position(), kept.row());
            }
            return new RowSample(
                    labelNames, List.copyOf(inOrder.values()), inOrder.size() == seen ? Coverage.ALL : Coverage.SPREAD);
        }
    }

    private final class Reader extends PassingReader {
        private final Share share;
        private final Pass pass;
        private long rows;
        private boolean seekable;

        Reader(BlockReader inner, Share share, Pass pass) {
            super(inner);
            this.share = share;
            this.pass = pass;
        }

        @Override
        public @Nullable RowBlock next(Room room) {
            RowBlock block = inner.next(room);
            // A plain array is cheap to sample afterwards, so that is left to the jobs that want a report.
            seekable |= block != null && rows == 0 && labelNames.isEmpty() && inner.region() != null && splittable();
            if (!seekable) {
                if (block != null) {
                    offer(block);
                }
                pass.advance(share, rows, block == null);
            }
            return block;
        }

        private void offer(RowBlock block) {
            long first = Long.MAX_VALUE / share.count() * share.index() + rows;
            long limit = pass.limit;
            for (int row = 0, count = block.rows(); row < count; row++) {
                long key = ((first + row) * RowScores.GOLDEN_RATIO) >>> 1;
                if (key <= limit) {
                    pass.keep(key, new Kept(first + row, Row.copy(block, row, inner, share)));
                    limit = pass.limit;
                }
            }
            rows += block.rows();
        }
    }
}
