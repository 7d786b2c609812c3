package org.eigenpeel.formats;

import java.math.BigDecimal;
import java.util.Arrays;
import java.util.stream.IntStream;

/** The running sums of a few columns, against which a row is tested for being their sum or their mean. */
final class ColumnTotals {
    private final double[] sum;
    private final double[] largest;
    private final long[] missing;
    private long rows;

    ColumnTotals(int columns) {
        sum = new double[columns];
        largest = new double[columns];
        missing = new long[columns];
    }

    long rows() {
        return rows;
    }

    double size() {
        return Arrays.stream(sum).map(Math::abs).sum();
    }

    void add(double[] row) {
        rows++;
        for (int i = 0; i < sum.length; i++) {
            if (Double.isNaN(row[i])) {
                missing[i]++;
            } else {
                sum[i] += row[i];
                largest[i] = Math.abs(row[i]) > largest[i] ? Math.abs(row[i]) : largest[i];
            }
        }
    }

    ColumnTotals copy() {
        return since(new ColumnTotals(sum.length));
    }

    /** The rows added after {@code earlier} was copied. The largest terms stay those of all rows. */
    ColumnTotals since(ColumnTotals earlier) {
        ColumnTotals rest = new ColumnTotals(sum.length);
        rest.rows = rows - earlier.rows;
        for (int i = 0; i < sum.length; i++) {
            rest.sum[i] = sum[i] - earlier.sum[i];
            rest.missing[i] = missing[i] - earlier.missing[i];
            rest.largest[i] = largest[i];
        }
        return rest;
    }

    ColumnTotals without(double[] row) {
        ColumnTotals one = new ColumnTotals(sum.length);
        one.add(row);
        return since(one);
    }

    /** A quick test for every row: whether any cell is near the sum of all rows, or of those after {@code earlier}. */
    boolean mayBeSum(double[] row, ColumnTotals earlier, double tolerance) {
        for (int i = 0; i < sum.length; i++) {
            double slack = tolerance * Math.abs(row[i]);
            if (Math.abs(row[i] - sum[i]) < slack || Math.abs(row[i] - sum[i] + earlier.sum[i]) < slack) {
                return true;
            }
        }
        return false;
    }

    /**
     * For a row whose name does not show it: whether half of its cells are the sums, and too many for chance. Not all
     * need be, as ids and percentages have no sum.
     *
     * @param terms how many times its largest term a sum must exceed to count
     */
    boolean hasSum(double[] row, double tolerance, double terms) {
        int cells = 0;
        int sums = 0;
        for (int i = 0; i < sum.length; i++) {
            cells += Math.abs(row[i]) > 0 ? 1 : 0;
            sums += Math.abs(sum[i]) > terms * largest[i] && near(row[i], sum[i], tolerance) ? 1 : 0;
        }
        return 2 * sums >= cells && sums >= (rows >= 20 && cells == 1 ? 1 : rows >= 4 ? 2 : 3) && rows >= 3;
    }

    /** For a row that is named as a summary: whether most of its cells are sums or means, or with {@code sure} any sum is. */
    boolean summarisedBy(double[] row, double tolerance, boolean sure) {
        int cells = 0;
        int sums = 0;
        int means = 0;
        for (int i = 0; i < sum.length; i++) {
            if (!Double.isNaN(row[i]) && largest[i] > 0) {
                cells++;
                boolean isSum = near(row[i], sum[i], tolerance) || isRounded(row[i], sum[i]);
                sums += isSum ? 1 : 0;
                means += !isSum && isRounded(row[i], mean(i)) ? 1 : 0;
            }
        }
        return rows >= 2 && cells > 0 && (2 * sums >= cells || 4 * (sums + means) >= 3 * cells || (sure && sums > 0));
    }

    /** Whether all cells are the means, to three digits or more, which a sample at a design's centre seldom needs. */
    boolean hasFractionalMean(double[] row) {
        return rows >= 3
                && sum.length > 1
                && IntStream.range(0, sum.length).allMatch(i -> isRounded(row[i], mean(i)))
                && Arrays.stream(row)
                        .anyMatch(value -> value != Math.rint(value)
                                && BigDecimal.valueOf(value).precision() > 2);
    }

    private double mean(int column) {
        return sum[column] / (double) (rows - missing[column]);
    }

    private static boolean near(double value, double exact, double tolerance) {
        return Math.abs(value - exact) <= tolerance * Math.abs(exact);
    }

    /** Whether the value is the exact one, rounded to the decimals that it shows. */
    private static boolean isRounded(double value, double exact) {
        return Double.isFinite(value)
                && (near(value, exact, 1e-6)
                        || Math.abs(value - exact)
                                <= 0.5001
                                        * Math.pow(
                                                10,
                                                -Math.max(
                                                        0,
                                                        BigDecimal.valueOf(value)
                                                                .stripTrailingZeros()
                                                                .scale())));
    }
}
