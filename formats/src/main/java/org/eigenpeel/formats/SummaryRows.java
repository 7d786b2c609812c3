package org.eigenpeel.formats;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import org.eigenpeel.formats.columns.NameHints;
import org.eigenpeel.formats.columns.NameHints.Summary;
import org.eigenpeel.formats.columns.Phrases;
import org.eigenpeel.formats.source.Faults;
import org.eigenpeel.solver.BadInputException;
import org.eigenpeel.solver.rows.DenseRows;
import org.eigenpeel.solver.rows.RowBlock;
import org.eigenpeel.solver.rows.Share;
import org.jspecify.annotations.Nullable;

/**
 * Leaves out the rows that sum or average those above them. It keeps running sums of a few columns only, and reads a
 * row's name only where those sums match it or the table may end.
 */
final class SummaryRows extends ForwardingTable {
    /** Each probe is one of so many neighbouring columns. */
    static final int PROBE_RUN = 32;

    /** Up to this many rows, a table is read once more to see whether its shares need the whole. */
    private static final int FEW_ROWS = 2000;

    private static final int LAST_ROWS = 10;
    private static final double NAMED_TOLERANCE = 5e-3;
    private static final double UNNAMED_TOLERANCE = 1e-3;
    /** A sum with no name to show it must be this many times its largest term, which a doubling series is not. */
    private static final double LEAST_TERMS = 2.2;

    private final boolean byNumbersAlone;
    private @Nullable Boolean anyInWhole;

    /** Without {@code byNumbersAlone}, only a row that is named as a summary can be one. */
    SummaryRows(Table inner, boolean byNumbersAlone) {
        super(inner);
        this.byNumbersAlone = byNumbersAlone;
    }

    @Override
    public BlockReader read(Share share) {
        if (share.count() == 1 || shape().rows() > FEW_ROWS) {
            return new Reader(inner.read(share), share.count() == 1);
        }
        if (!anyInWhole()) {
            return inner.read(share);
        }
        return new FilteringReader(read(Share.WHOLE)) {
            @Override
            BitSet rejected(RowBlock block) {
                BitSet all = new BitSet();
                all.set(0, block.rows(), share.index() > 0);
                return all;
            }
        };
    }

    private synchronized boolean anyInWhole() {
        if (anyInWhole == null) {
            try (Reader reader = new Reader(inner.read(Share.WHOLE), true)) {
                Cells.count(reader);
                anyInWhole = !reader.leftOut.isEmpty() || !reader.doubt.isEmpty();
            }
        }
        return anyInWhole;
    }

    static int probeCount(Table table) {
        return table.shape().rows() > FEW_ROWS || table.onePass() ? 4 : 32;
    }

    /** The columns with most cells that are not zero, spread over the table. */
    private int[] probes(RowBlock first) {
        int[] probes = new int[Math.min(probeCount(inner), first.columns())];
        for (int i = 0; i < probes.length; i++) {
            int from = (int) ((long) i * first.columns() / probes.length);
            int to = (int) Math.min((long) from + PROBE_RUN, (i + 1L) * first.columns() / probes.length);
            int most = -1;
            for (int column = from; column < to; column++) {
                int filled = 0;
                for (int row = 0; row < Math.min(16, first.rows()); row++) {
                    filled += Math.abs(Cells.at(first, row, column)) > 0 ? 1 : 0;
                }
                probes[i] = filled > most ? column : probes[i];
                most = Math.max(most, filled);
            }
        }
        return probes;
    }

    private final class Reader extends FilteringReader {
        private final boolean whole;
        private final List<String> leftOut = new ArrayList<>();
        private int[] probes = {};
        private double[] cells = {};
        private ColumnTotals all = new ColumnTotals(0);
        /** What {@link #all} was at the last summary, from which a subtotal counts. */
        private ColumnTotals earlier = all;

        private double[] largest = {};
        private double largestSize;
        private double nextSize;
        private String largestPlace = "";
        private String largestAdvice = "";
        private boolean largestNamed;
        private String doubt = "";

        Reader(BlockReader inner, boolean whole) {
            super(inner);
            this.whole = whole;
        }

        @Override
        BitSet rejected(RowBlock block) {
            boolean first = probes.length == 0;
            if (first) {
                probes = probes(block);
                cells = new double[probes.length];
                all = new ColumnTotals(probes.length);
                earlier = all.copy();
            }
            BitSet rejected = new BitSet();
            boolean mayEnd = all.rows() < FEW_ROWS || block.rows() < DenseRows.blockRows(block.columns());
            int tail = block.rows();
            while (mayEnd && tail > Math.max(0, block.rows() - LAST_ROWS) && kind(tail - 1) != Summary.NONE) {
                tail--;
            }
            scan(block, 0, tail, mayEnd, rejected);
            // Rows such as "min" and "std" go with the sum or the mean that stands among them.
            for (int row = tail; row < block.rows(); row++) {
                load(block, row);
                if (isSummary(row, true)) {
                    for (int other = tail; other < block.rows(); other++) {
                        reject(other, rejected);
                    }
                    return rejected;
                }
            }
            scan(block, tail, block.rows(), mayEnd, rejected);
            if (first && kind(0) == Summary.TOTAL) {
                noteDoubt(block, 0);
            }
            for (int row = tail; row < block.rows(); row++) {
                // Any name but "total" counts only at the end, and a full block is seldom the last.
                if (kind(row) == Summary.TOTAL
                        || (kind(row) != Summary.OTHER_STATISTIC
                                && block.rows() < DenseRows.blockRows(block.columns()))) {
                    noteDoubt(block, row);
                }
            }
            return rejected;
        }

        private void scan(RowBlock block, int from, int to, boolean mayEnd, BitSet rejected) {
            int record = -1;
            double recorded = largestSize;
            for (int row = from; row < to; row++) {
                double size = load(block, row);
                boolean last = mayEnd && row >= block.rows() - 3;
                if ((last || all.mayBeSum(cells, earlier, NAMED_TOLERANCE)) && isSummary(row, last)) {
                    reject(row, rejected);
                    continue;
                }
                all.add(cells);
                if (size > nextSize) {
                    nextSize = Math.min(size, largestSize);
                    record = size > largestSize ? row : record;
                    largestSize = Math.max(size, largestSize);
                }
            }
            if (record >= 0 && largestSize > LEAST_TERMS * Math.max(recorded, nextSize)) {
                load(block, record);
                largest = cells.clone();
                largestPlace = inner.locate(record);
                largestAdvice = ExcludedRows.advice(inner, record, block.rows());
                largestNamed = kind(record) == Summary.TOTAL || kind(record) == Summary.SUM;
            } else if (record >= 0) {
                largest = new double[0];
            }
        }

        /** Reads the row's probed cells, and returns the sum of their sizes. */
        private double load(RowBlock block, int row) {
            double size = 0;
            for (int i = 0; i < probes.length; i++) {
                double value = Cells.at(block, row, probes[i]);
                cells[i] = value;
                size += Double.isNaN(value) ? 0 : Math.abs(value);
            }
            return size;
        }

        private Summary kind(int row) {
            List<String> labels = inner.labels(row);
            for (String label : labels.subList(0, Math.min(4, labels.size()))) {
                Summary kind = NameHints.summary(label);
                if (kind != Summary.NONE) {
                    return kind;
                }
            }
            return Summary.NONE;
        }

        private boolean isSummary(int row, boolean last) {
            ColumnTotals group = all.since(earlier);
            Summary kind = kind(row);
            if (kind == Summary.TOTAL || kind == Summary.SUM || kind == Summary.MEAN) {
                return all.summarisedBy(cells, NAMED_TOLERANCE, kind == Summary.TOTAL)
                        || group.summarisedBy(cells, NAMED_TOLERANCE, false);
            }
            List<String> labels = inner.labels(row);
            boolean blank = !labels.isEmpty()
                    && String.join("", labels).isEmpty()
                    && (row == 0 || !String.join("", inner.labels(row - 1)).isEmpty() || !leftOut.isEmpty());
            double terms = blank ? 1 : LEAST_TERMS;
            return byNumbersAlone
                    && (all.hasSum(cells, UNNAMED_TOLERANCE, terms)
                            || (blank && group.hasSum(cells, UNNAMED_TOLERANCE, terms))
                            || (blank && last && all.hasFractionalMean(cells)));
        }

        private void reject(int row, BitSet rejected) {
            requireWhole(inner.locate(row));
            rejected.set(row);
            earlier = all.copy();
            String name = inner.labels(row).stream()
                    .filter(label -> !label.isEmpty())
                    .findFirst()
                    .orElse("");
            leftOut.add(
                    leftOut.size() > 3
                            ? ""
                            : inner.locate(row) + (name.isEmpty() ? "" : " (" + Faults.quoted(name) + ")"));
        }

        private void noteDoubt(RowBlock block, int row) {
            int neighbours = 0;
            for (int other = Math.max(0, row - LAST_ROWS); other < Math.min(block.rows(), row + LAST_ROWS); other++) {
                neighbours += other != row && kind(other) == kind(row) ? 1 : 0;
            }
            // A name that comes again is a class's.
            if (neighbours == 0) {
                String advice = ExcludedRows.advice(inner, row, block.rows());
                requireWhole(inner.locate(row));
                doubt = inner.locate(row)
                        + " is named like a summary of the other rows, but is not their sum or mean, so it was read as data. If it is no sample, "
                        + advice + ".";
            }
        }

        /** Whoever reads shares answers a fault by reading the whole. */
        private void requireWhole(String place) {
            if (!whole) {
                throw new BadInputException(
                        place + " may be a summary of the other rows, which only reading them all can show.");
            }
        }

        @Override
        void finish() {
            // Among rows of zeros and ones, one may be the sum of the others by chance.
            if (Arrays.stream(largest).noneMatch(value -> Math.abs(value) > 1)
                    || largestSize < LEAST_TERMS * nextSize
                    || !(byNumbersAlone || largestNamed)) {
                return;
            }
            ColumnTotals others = all.without(largest);
            if (!whole && others.size() < 1.01 * largestSize) {
                requireWhole(largestPlace);
            }
            if (others.hasSum(largest, largestNamed ? NAMED_TOLERANCE : UNNAMED_TOLERANCE, 0)) {
                throw new BadInputException(
                        largestPlace + " is the sum of the other rows. To leave it out, " + largestAdvice + ".");
            }
        }

        @Override
        public List<String> notices() {
            List<String> notices = doubt.isEmpty() ? inner.notices() : Cells.append(inner.notices(), doubt);
            return leftOut.isEmpty()
                    ? notices
                    : Cells.append(
                            notices, "Left out as a summary of the rows above: " + Phrases.list(leftOut, 3) + ".");
        }
    }
}
