package org.eigenpeel.coordinator.job;

import java.util.Arrays;
import java.util.Locale;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.eigenpeel.solver.moments.Standardisation;

/** Tells the user of the columns that stand out. */
final class ColumnNotices {

    private static final int NAMES_LISTED = 10;

    private ColumnNotices() {}

    /** {@code missing} counts the cells of each column that took its mean. */
    static void filled(PlannedAttempt planned, long rows, long[] missing) {
        long filled = Arrays.stream(missing).filter(count -> count < rows).sum();
        if (filled > 0) {
            planned.log()
                    .notice(String.format(
                            Locale.ROOT,
                            "Filled %,d missing cell%s with the column's mean.",
                            filled,
                            filled == 1 ? "" : "s"));
        }
        list(
                planned,
                "Missing in every row, so given no weight",
                IntStream.range(0, missing.length).filter(j -> rows > 0 && missing[j] == rows));
    }

    static void describe(PlannedAttempt planned, Standardisation standard, double[] variances) {
        if (standard.trace() == 0) {
            planned.log()
                    .notice(
                            "The data has no variance: all rows are the same, so every eigenvalue is 0 and the components mean nothing.");
        } else if (planned.settings().scale()) {
            list(
                    planned,
                    "Constant, so given no weight",
                    IntStream.range(0, variances.length).filter(j -> standard.weight()[j] == 0));
        } else if (variances.length > 1 && planned.settings().center()) {
            dominant(planned, variances, standard.trace());
        }
    }

    private static void dominant(PlannedAttempt planned, double[] variances, double trace) {
        int top = 0;
        double second = 0;
        for (int j = 1; j < variances.length; j++) {
            if (variances[j] > second) {
                second = Math.min(variances[j], variances[top]);
                top = variances[j] > variances[top] ? j : top;
            }
        }
        double share = variances[top] / trace;
        if (share > 0.9 || (share > 0.5 && variances[top] > 25 * second)) {
            String name = planned.table().columnName(top);
            planned.log()
                    .notice(String.format(
                            Locale.ROOT,
                            "Column %s holds %.1f%% of the variance, so the first component is little else. If it is an id, a date or a total, pass --exclude %s; if the columns have different units, use --scale.",
                            name,
                            100 * share,
                            name));
        }
    }

    private static void list(PlannedAttempt planned, String what, IntStream which) {
        int[] columns = which.toArray();
        if (columns.length > 0) {
            planned.log()
                    .notice(what + ": column" + (columns.length == 1 ? " " : "s ")
                            + Arrays.stream(columns)
                                    .limit(NAMES_LISTED)
                                    .mapToObj(planned.table()::columnName)
                                    .collect(Collectors.joining(", "))
                            + (columns.length > NAMES_LISTED
                                    ? " and " + (columns.length - NAMES_LISTED) + " more."
                                    : "."));
        }
    }
}
