package org.eigenpeel.formats;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.eigenpeel.formats.columns.Phrases;

/** Each column's two lowest and two highest values, from which a code for missing cells, such as -999, stands out. */
final class Extremes {
    private static final String CODE =
            "-?9{2,}(\\.9+)?|-9+[0-8]|-(7{3,}|8{3,})|-9|-32768|-?32767|65535|-2147483648|2147483647";
    /** NetCDF's fill value, climate models' 1e20 and 1e30, and the largest float are all beyond this. */
    private static final double FILL_VALUE = 9e19;

    private final Side low;
    private final Side high;
    private long rows;

    Extremes(int columns) {
        low = new Side(columns);
        high = new Side(columns);
    }

    void add(double[] row) {
        rows++;
        for (int j = 0; j < row.length; j++) {
            if (-row[j] > low.second[j]) {
                low.add(j, -row[j]);
            }
            if (row[j] > high.second[j]) {
                high.add(j, row[j]);
            }
        }
    }

    /** A notice for each of the first few codes. */
    List<String> missingCodes(Table table) {
        Map<String, List<String>> columnsByCode = new TreeMap<>();
        int columns = low.first.length;
        for (int j = 0; j < columns && rows >= 4; j++) {
            // Either end of the ordinary values may be hidden by a code.
            double range = Math.max(high.second[j] + low.second[j], 0);
            double lowGap = low.first[j] - low.second[j];
            double highGap = high.first[j] - high.second[j];
            boolean aloneNegative =
                    low.first[j] > 0 && low.second[j] <= 0 && Double.isFinite(lowGap) && high.first[j] > 0;
            if (low.first[j] >= 9
                    && range > 0
                    && (lowGap > 2 * range || aloneNegative)
                    && (low.first[j] > 9 || (aloneNegative && low.count[j] > 1))) {
                note(columnsByCode, -low.first[j], table, j);
            }
            // Among thousands of columns of counts, some have a single 99 or 999 on top.
            boolean noChance = high.first[j] >= 9999
                    || (high.count[j] > 1 && columns <= 1000)
                    || (high.first[j] >= 999 && columns <= 100);
            if (high.first[j] >= 99 && range > 0 && highGap > 1.5 * range && noChance) {
                note(columnsByCode, high.first[j], table, j);
            }
        }
        List<String> notices = new ArrayList<>();
        for (Map.Entry<String, List<String>> code : columnsByCode.entrySet()) {
            if (notices.size() < 3) {
                notices.add(table.name() + ": " + code.getKey() + " lies far from the other values of column"
                        + (code.getValue().size() > 1 ? "s " : " ") + Phrases.list(code.getValue(), 3)
                        + ". If it stands for a missing cell, pass --missing-value=" + code.getKey()
                        + " with --missing drop or mean.");
            }
        }
        return notices;
    }

    private static void note(Map<String, List<String>> columnsByCode, double value, Table table, int column) {
        boolean fill = Math.abs(value) >= FILL_VALUE;
        // A code that was stored as a float has its short spelling only as a float.
        String text = !fill && value != Math.rint(value) && (float) value == value
                ? Float.toString((float) value)
                : Cells.text(value);
        if (fill || text.matches(CODE)) {
            columnsByCode.computeIfAbsent(text, code -> new ArrayList<>()).add(table.columnName(column));
        }
    }

    /** The two largest distinct values of each column, and how often the largest came. */
    private static final class Side {
        final double[] first;
        final double[] second;
        final int[] count;

        Side(int columns) {
            first = new double[columns];
            Arrays.fill(first, Double.NEGATIVE_INFINITY);
            second = first.clone();
            count = new int[columns];
        }

        void add(int column, double value) {
            if (value == first[column]) {
                count[column]++;
            } else if (value > first[column]) {
                second[column] = first[column];
                first[column] = value;
                count[column] = 1;
            } else {
                second[column] = value;
            }
        }
    }
}
