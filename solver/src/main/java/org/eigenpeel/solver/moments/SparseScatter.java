package org.eigenpeel.solver.moments;

import java.util.Arrays;
import java.util.List;
import org.eigenpeel.solver.linalg.CacheLines;
import org.eigenpeel.solver.linalg.Lanes;
import org.eigenpeel.solver.linalg.Tile;
import org.eigenpeel.solver.linalg.VectorApi;
import org.eigenpeel.solver.linalg.Vectors;
import org.eigenpeel.solver.rows.Share;
import org.eigenpeel.solver.rows.SparseRows;
import org.eigenpeel.solver.rows.WeightedRows;
import org.jspecify.annotations.Nullable;

/**
 * The scatter of sparse rows. Each column's entries multiply the columns that are fuller than it: those that are full enough
 * as dense strips, in vector registers, and the rest entry by entry.
 */
final class SparseScatter {

    private static final int CACHED_ROWS = 4096;
    private static final int PANEL = 16;
    // A row of a strip costs as much as this many products of entries.
    private static final double STRIP_COST = 2;

    private final double[] shift;
    private final RankedColumns columns;
    private final @Nullable StripSums kernel;
    private final double[] strip;
    // By rank, each column's sums with those up to it, and with the rest of its strip.
    private final double[][] sums;
    // Row by row, the entries that lie beyond the strips.
    private int[] restColumn = new int[0];
    private double[] restValue = new double[0];

    /** For rows like the {@code sample}, less the {@code shift}. Few rows are done sooner without {@code strips}. */
    SparseScatter(double[] shift, SparseRows sample, boolean strips) {
        this.shift = shift;
        columns = new RankedColumns(sample, shift);
        kernel = strips && VectorApi.isAvailable() ? StripSums.vectorised() : null;
        int width = kernel == null ? 1 : kernel.width();
        strip = new double[CACHED_ROWS * width + CacheLines.BYTES / Double.BYTES];
        sums = new double[shift.length][];
        Arrays.setAll(sums, j -> new double[(j / width + 1) * width]);
    }

    /** Adds the block's first {@code rows}. */
    void add(WeightedRows block, int rows) {
        int parts = kernel == null ? 1 : (rows - 1) / CACHED_ROWS + 1;
        for (int part = 0; part < parts; part++) {
            Share share = new Share(part, parts);
            columns.load(block, (int) share.from(rows), (int) share.to(rows));
            addRest(kernel == null ? 0 : addStrips(kernel));
        }
    }

    /** Returns the first column that is in no strip. */
    private int addStrips(StripSums products) {
        int first = 0;
        int stripStart = CacheLines.firstAligned(strip, Double.BYTES);
        while (first < sums.length) {
            int end = Math.min(sums.length, first + products.width());
            if (columns.start(end) - columns.start(first) < STRIP_COST * columns.rows()) {
                break;
            }
            Arrays.fill(strip, stripStart, stripStart + columns.rows() * products.width(), 0);
            for (int j = first; j < end; j++) {
                spread(j, stripStart + j - first, products.width());
            }
            for (int j = first; j < sums.length; j++) {
                if (columns.start(j) < columns.start(j + 1)) {
                    products.add(columns, j, strip, stripStart, sums[j], first);
                }
            }
            first = end;
        }
        return first;
    }

    private void spread(int column, int inStrip, int width) {
        for (int entry = columns.start(column), end = columns.start(column + 1); entry < end; entry++) {
            strip[columns.row()[entry] * width + inStrip] = columns.value()[entry];
        }
    }

    /** It goes by columns, so that the sums being added to stay in the nearest cache. */
    private void addRest(int first) {
        int entries = columns.start(sums.length) - columns.start(first);
        if (restColumn.length < entries) {
            restColumn = new int[entries + entries / 8];
            restValue = new double[restColumn.length];
        }
        int[] start = new int[columns.rows() + 1];
        for (int entry = columns.start(first), end = columns.start(sums.length); entry < end; entry++) {
            start[columns.row()[entry] + 1]++;
        }
        for (int i = 1; i < start.length; i++) {
            start[i] += start[i - 1];
        }
        int[] next = start.clone();
        for (int j = first; j < sums.length; j++) {
            // Each entry multiplies the earlier ones in its row, at places all over sums that have left the cache.
            int earlier = (columns.start(j) - columns.start(first)) / columns.rows();
            long uses = (earlier + 1L) * (columns.start(j + 1) - columns.start(j));
            CacheLines.fetch(sums[j], first, j + 1, (int) Math.min(uses, Integer.MAX_VALUE));
            addColumn(j, start, next);
        }
    }

    /** Each entry joins its row, and multiplies what that holds so far. */
    private void addColumn(int column, int[] start, int[] next) {
        for (int entry = columns.start(column), end = columns.start(column + 1); entry < end; entry++) {
            int row = columns.row()[entry];
            int last = next[row]++;
            restColumn[last] = column;
            restValue[last] = columns.value()[entry];
            addRun(sums[column], restColumn, restValue, start[row], last);
        }
    }

    private static void addRun(double[] sums, int[] column, double[] value, int from, int last) {
        double factor = value[last];
        for (int entry = from; entry <= last; entry++) {
            sums[column[entry]] += factor * value[entry];
        }
    }

    /** Adds the scatter about the rows' mean to a lower triangle. */
    void addAbout(Moments moments, Tile lower, Lanes lanes) {
        double[] mean = Vectors.plus(Vectors.plus(moments.origin(), -1, shift), 1, moments.offset());
        addAbout(mean, moments.mass(), lower, lanes);
    }

    /** Adds the products of the shifted rows to a lower triangle. */
    void addTo(Tile lower, Lanes lanes) {
        addAbout(new double[shift.length], 0, lower, lanes);
    }

    private void addAbout(double[] mean, double mass, Tile lower, Lanes lanes) {
        int size = shift.length;
        List<double[][]> panels = lanes.each(() -> new double[PANEL + 1][size]);
        lanes.forEach((size + PANEL - 1) / PANEL, (index, lane) -> {
            double[][] panel = panels.get(lane);
            int from = index * PANEL;
            int count = Math.min(PANEL, size - from);
            mirror(from, count, panel);
            for (int k = 0; k < count; k++) {
                int j = columns.ofRank(from + k);
                Tile column = lower.column(j).rows(j, size);
                column.write(0, addUnranked(j, panel[k], -mass * mean[j], mean, column.read(0, panel[PANEL])));
            }
        });
    }

    /** All the sums of a few ranks. Those with later ranks lie in many arrays, but for these ranks side by side. */
    private void mirror(int from, int count, double[][] panel) {
        for (int later = from; later < sums.length; later++) {
            spreadDown(sums[later], from, Math.min(count, later - from), panel, later);
        }
        for (int k = 0; k < count; k++) {
            System.arraycopy(sums[from + k], 0, panel[k], 0, from + k + 1);
        }
    }

    private static void spreadDown(double[] numbers, int from, int count, double[][] panel, int place) {
        for (int k = 0; k < count; k++) {
            panel[k][place] = numbers[from + k];
        }
    }

    /** Adds a column's sums from its diagonal down, and α·y beside them. */
    private double[] addUnranked(int j, double[] byRank, double alpha, double[] y, double[] into) {
        int[] rank = columns.ranks();
        for (int i = j; i < rank.length; i++) {
            into[i - j] += byRank[rank[i]] + alpha * y[i];
        }
        return into;
    }
}
