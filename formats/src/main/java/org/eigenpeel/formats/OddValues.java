package org.eigenpeel.formats;

import java.util.ArrayList;
import java.util.List;
import org.eigenpeel.formats.source.Faults;
import org.eigenpeel.solver.rows.ColumnReader;
import org.eigenpeel.solver.rows.RowBlock;
import org.eigenpeel.solver.rows.Shape;
import org.eigenpeel.solver.rows.Share;
import org.jspecify.annotations.Nullable;

/**
 * Looks at rows as they pass, for what would make the top component by itself: one row far from the rest, a code for a
 * missing cell, or a column of totals. It changes nothing.
 *
 * <p>It looks at every cell only at the start. After that it takes a sample of the rows, and those that a few probed
 * cells show to be far out.
 */
final class OddValues extends ForwardingTable {
    private static final long FULL_CELLS = 200_000;
    /** Parsing a cell costs far more than looking at it. */
    private static final long FULL_TEXT_CELLS = 1_000_000;

    private static final int SAMPLE_STEP = 256;
    private static final int MOST_COLUMNS = 100_000;
    private static final double LEAST_SHARE = 0.3;

    OddValues(Table inner) {
        super(inner);
    }

    @Override
    public @Nullable ColumnReader byColumns() {
        return inner.byColumns();
    }

    @Override
    public BlockReader read(Share share) {
        Shape shape = shape();
        boolean large = shape.columns() > (shape.sparse() ? FULL_CELLS / Math.max(1, shape.rows()) : MOST_COLUMNS);
        return large ? inner.read(share) : new Reader(inner.read(share), share.count());
    }

    private final class Reader extends PassingReader {
        private final int shares;
        private final int columns = shape().columns();
        private final long fullRows = Math.max(8, (hasLines() ? FULL_TEXT_CELLS : FULL_CELLS) / columns);
        private final int probeStep = Math.max(8, columns / 4);
        private final double[] row = new double[columns];
        /** Distances are taken from this typical row, so that one pass is enough. */
        private final double[] pivot = new double[columns];

        private final Extremes extremes = new Extremes(columns);
        private final List<String> found = new ArrayList<>();
        private long rows;
        private long sampled;
        private double sampledSquares;
        private double probeRecord;
        private double farthest;
        private double nextFarthest;
        private boolean farthestSampled;
        private String place = "";
        private String advice = "";

        Reader(BlockReader inner, int shares) {
            super(inner);
            this.shares = shares;
        }

        @Override
        public @Nullable RowBlock next(Room room) {
            RowBlock block = inner.next(room);
            if (block != null) {
                if (rows == 0) {
                    choosePivot(block);
                    found.addAll(TotalColumn.notice(OddValues.this, block));
                }
                scan(block);
            }
            return block;
        }

        /** The median of three rows, column by column. */
        private void choosePivot(RowBlock block) {
            for (int j = 0; j < columns; j++) {
                double first = Cells.at(block, 0, j);
                double middle = Cells.at(block, block.rows() / 2, j);
                double last = Cells.at(block, block.rows() - 1, j);
                pivot[j] = Math.max(Math.min(first, middle), Math.min(Math.max(first, middle), last));
                for (int i = 0; i < block.rows() && Double.isNaN(pivot[j]); i++) {
                    pivot[j] = Cells.at(block, i, j);
                }
            }
        }

        private void scan(RowBlock block) {
            int record = -1;
            for (int i = 0; i < block.rows(); i++, rows++) {
                boolean sample = rows < fullRows || rows % SAMPLE_STEP == 0;
                if (breaksProbeRecord(block, i) || sample) {
                    double squares = inspect(block, i);
                    sampled += sample ? 1 : 0;
                    sampledSquares += sample && squares <= farthest ? squares : 0;
                    nextFarthest = Math.max(nextFarthest, Math.min(squares, farthest));
                    if (squares > farthest) {
                        // The farthest row stays out of the sum, where it could absorb the others.
                        sampledSquares += farthestSampled ? farthest : 0;
                        farthest = squares;
                        farthestSampled = sample;
                        record = i;
                    }
                }
            }
            if (record >= 0) {
                boolean apart = farthest > 4 * nextFarthest && inner.weights() == null;
                String name =
                        apart && !labelNames().isEmpty() ? inner.labels(record).get(0) : "";
                place = apart ? inner.locate(record) + (name.isEmpty() ? "" : " (" + Faults.quoted(name) + ")") : "";
                advice = apart ? ExcludedRows.advice(inner, record, block.rows()) : "";
            }
        }

        private boolean breaksProbeRecord(RowBlock block, int i) {
            double squares = 0;
            for (int j = Math.min(columns - 1, probeStep / 2); j < columns; j += probeStep) {
                double distance = Cells.at(block, i, j) - pivot[j];
                squares += distance * distance;
            }
            boolean breaks = squares > 2 * probeRecord;
            probeRecord = breaks ? squares : probeRecord;
            return breaks;
        }

        /** The row's squared distance from the pivot. */
        private double inspect(RowBlock block, int i) {
            block.copyRow(i, row);
            double squares = 0;
            for (int j = 0; j < columns; j++) {
                double distance = row[j] - pivot[j];
                squares += Double.isNaN(distance) ? 0 : distance * distance;
            }
            extremes.add(row);
            return squares;
        }

        @Override
        public List<String> notices() {
            List<String> notices = new ArrayList<>(inner.notices());
            notices.addAll(found);
            List<String> codes = extremes.missingCodes(OddValues.this);
            notices.addAll(codes);
            double rest = sampledSquares / (double) Math.max(1, sampled - 1) * (double) rows * shares;
            // Among few rows, one often lies far out by chance.
            double leastRatio = Math.max(9, 400.0 / (double) Math.max(1, rows));
            if (codes.isEmpty()
                    && !place.isEmpty()
                    && rows >= (columns > 1 ? 4 : 20)
                    && nextFarthest > 0
                    && farthest > leastRatio * nextFarthest
                    && farthest > LEAST_SHARE * (farthest + rest)) {
                notices.add(place + " lies about " + Math.round(Math.sqrt(farthest / nextFarthest))
                        + " times as far out as any other row, and makes a component by itself. If it is no sample, "
                        + advice + ".");
            }
            return notices;
        }
    }
}
