package org.eigenpeel.formats.columns;

import java.util.Collections;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Recognises numeric columns that hold ids, dates or positions, from their names and first values. */
final class NonMeasurements {
    private static final Set<String> YEARS = Set.of("year", "yr", "jahr", "année", "año", "ano");
    private static final Set<String> TIMES = Set.of(
            "date",
            "day",
            "time",
            "timestamp",
            "datetime",
            "ts",
            "epoch",
            "unix",
            "created",
            "updated",
            "datum",
            "dob",
            "at",
            "dt");
    private static final Set<String> POSITIONS =
            Set.of("start", "end", "stop", "length", "pos", "position", "chr", "chrom");
    private static final Set<String> UNITS_OF_STUDY = Set.of(
            "sample",
            "subject",
            "patient",
            "participant",
            "site",
            "station",
            "visit",
            "batch",
            "plate",
            "replicate",
            "trial",
            "customer",
            "account");

    private NonMeasurements() {}

    /**
     * What the column seems to hold, or null for a measurement.
     *
     * @param transposed the other columns are samples, so that this one may describe the features
     */
    static @Nullable String kind(String name, double[] firstValues, boolean transposed) {
        double low = Double.POSITIVE_INFINITY;
        double high = Double.NEGATIVE_INFINITY;
        boolean whole = true;
        for (double value : firstValues) {
            if (!Double.isNaN(value)) {
                low = Math.min(low, value);
                high = Math.max(high, value);
                whole &= value == Math.rint(value);
            }
        }
        if (low > high || low < 0) {
            return null;
        }
        List<String> words = NameHints.split(name);
        boolean timed = !Collections.disjoint(words, TIMES);
        if (whole && !Collections.disjoint(words, YEARS) && low >= 1800 && high <= 2100) {
            return "years";
        }
        // Spreadsheets count days from 1900; these are 1954 to 2064, and 2015 to 2030.
        if ((timed && low >= 20_000 && high <= 60_000)
                || (whole && low >= 42_000 && high <= 47_500 && rises(firstValues))) {
            return "dates";
        }
        // Seconds, milliseconds, microseconds or nanoseconds since 1970.
        for (double unit = 1; unit <= 1e9; unit *= 1000) {
            if (low >= 6e8 * unit && high <= 2.2e9 * unit && (timed || rises(firstValues))) {
                return "times";
            }
        }
        if (whole && transposed && words.size() == 1 && POSITIONS.contains(words.get(0))) {
            return "positions or lengths";
        }
        boolean numbersUnits = !words.isEmpty()
                && UNITS_OF_STUDY.contains(words.get(0))
                && (words.size() == 1 || Set.of("no", "nr", "num", "number").contains(words.get(1)));
        return whole
                        && !transposed
                        && (NameHints.isId(name) || numbersUnits || name.equals("level_0") || name.equals("level_1"))
                ? "ids or codes"
                : null;
    }

    private static boolean rises(double[] values) {
        return values.length >= 5
                && values[values.length - 1] > values[0]
                && IntStream.range(1, values.length).allMatch(i -> values[i] >= values[i - 1]);
    }
}
