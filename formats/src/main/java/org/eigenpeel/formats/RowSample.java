package org.eigenpeel.formats;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import org.eigenpeel.solver.BadInputException;
import org.eigenpeel.solver.result.RowScores;
import org.eigenpeel.solver.rows.ColumnReader;
import org.eigenpeel.solver.rows.RowBlock;
import org.eigenpeel.solver.rows.Shape;
import org.eigenpeel.solver.rows.Share;
import org.jspecify.annotations.Nullable;

/** A bounded number of a table's rows, in the table's order. */
public record RowSample(List<String> labelNames, List<Row> rows, Coverage coverage) {

    private static final int PLACES = 64;
    private static final int COARSE_PLACES = 4;

    /** Which of the table's rows the sample stands for. */
    public enum Coverage {
        ALL,
        SPREAD,
        FIRST
    }

    /**
     * One sampled row.
     *
     * @param cells a block of one row
     * @param place such as "iris.csv, line 12"; empty when it is not known
     */
    public record Row(RowBlock cells, List<String> labels, String place) {
        /** Only a pass from the start knows its line numbers. */
        static Row copy(RowBlock block, int row, BlockReader reader, Share share) {
            return new Row(
                    Cells.rows(block, new int[] {row}),
                    reader.labels(row),
                    share.count() == 1 ? reader.locate(row) : "");
        }
    }

    /** Each column's mean over the cells that are not missing; 0 where all are. */
    public double[] means() {
        Iterator<Row> remaining = rows.iterator();
        Gaps.ColumnSums sums = Gaps.sums(
                new BlockReader() {
                    @Override
                    public @Nullable RowBlock next() {
                        return remaining.hasNext() ? remaining.next().cells() : null;
                    }

                    @Override
                    public String locate(int row) {
                        return "";
                    }

                    @Override
                    public void close() {}
                },
                Room.NEW_EACH_TIME);
        double[] means = new double[sums.sum().length];
        Arrays.setAll(means, j -> sums.present()[j] == 0 ? 0 : sums.sum()[j] / sums.mass()[j]);
        return means;
    }

    /** Labelled rows get more room, since the groups in a plot of them need more points. */
    static long mostBytes(Table table) {
        return Math.min(
                Runtime.getRuntime().maxMemory() / 16, table.labelNames().isEmpty() ? 16 << 20 : 256 << 20);
    }

    /** About how many rows fit in {@link #mostBytes}. */
    static int affordableRows(Table table) {
        Shape shape = table.shape();
        long rowBytes = shape.rows() > 0 ? shape.bytes() / shape.rows() : shape.sparse() ? 0 : 8L * shape.columns();
        return (int) Math.max(1, Math.min(RowScores.MOST_ROWS, mostBytes(table) / Math.max(1, rowBytes)));
    }

    /** Reads little more than it keeps: from many places if the table is splittable, and otherwise from its start. */
    public static RowSample read(Table whole) {
        Table table = whole.forSampling();
        int wanted = affordableRows(table);
        List<Row> rows = new ArrayList<>();
        if (table.splittable() && table.shape().rows() > wanted) {
            // Each share of a table that is stored by columns costs a read for every column.
            ColumnReader columns = table.byColumns();
            boolean cheapShares = columns == null || !columns.transposed();
            int thickness =
                    (int) Math.min(Integer.MAX_VALUE / PLACES, table.shape().rows() / wanted);
            // A format that can only be cut coarsely leaves most thin shares empty.
            if (takeShares(table, Math.min(wanted, cheapShares ? PLACES : COARSE_PLACES), thickness, wanted, rows)
                    || takeShares(table, COARSE_PLACES, 1, wanted, rows)) {
                return new RowSample(table.labelNames(), rows, Coverage.SPREAD);
            }
        }
        boolean all = take(table, Share.WHOLE, wanted, rows);
        return new RowSample(table.labelNames(), rows, all ? Coverage.ALL : Coverage.FIRST);
    }

    /** Reads one in {@code thickness} of the shares, and keeps the rows only if most of those shares had some. */
    private static boolean takeShares(Table table, int places, int thickness, int wanted, List<Row> rows) {
        int found = 0;
        try {
            for (int place = 0; place < places; place++) {
                int before = rows.size();
                Share share = new Share(place * thickness + thickness / 2, places * thickness);
                take(table, share, (place + 1) * wanted / places - place * wanted / places, rows);
                found += rows.size() > before ? 1 : 0;
            }
        } catch (BadInputException cutInsideCell) {
            found = 0;
        }
        if (2 * found <= places) {
            rows.clear();
        }
        return !rows.isEmpty();
    }

    /** Adds the first {@code most} rows of a share, and says whether those were all. */
    private static boolean take(Table table, Share share, int most, List<Row> rows) {
        int end = rows.size() + most;
        try (BlockReader reader = table.read(share)) {
            for (RowBlock block = reader.next(); block != null; block = reader.next()) {
                for (int row = 0; row < block.rows(); row++) {
                    if (rows.size() == end) {
                        return false;
                    }
                    rows.add(Row.copy(block, row, reader, share));
                }
            }
        }
        return true;
    }
}
