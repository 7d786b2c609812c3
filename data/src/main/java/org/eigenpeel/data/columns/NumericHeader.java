package org.eigenpeel.data.columns;

import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.stream.IntStream;
import org.eigenpeel.solver.BadInputException;

/** Judges a first row of numbers, which may be data or names: years, wavelengths, or the 0, 1, 2 that pandas writes. */
final class NumericHeader {
    /** Fewer cells than these fall into step, or into order, by chance too often to stop for. */
    private static final int FEWEST_IN_STEP = 5;

    private static final int FEWEST_IN_ORDER = 10;

    /** So many cells counting from 0 are no chance at all. */
    private static final int SURELY_POSITIONS = 16;

    private NumericHeader() {}

    /** Whether the line at {@code first} is a header. Throws when it may be one and nothing in the sample tells. */
    static boolean isHeader(Sample sample, int first, int[] numeric, List<String> wanted, List<String> notices) {
        Line line = sample.lines().get(first);
        List<Line> below = sample.lines().subList(first + 1, sample.lines().size());
        if (below.isEmpty() || numeric.length == 0) {
            return false;
        }
        // A name, or pandas' empty cell, over a column of ids.
        boolean corner = !line.cell(numeric[0]).isNumber();
        int[] columns = corner ? Arrays.copyOfRange(numeric, 1, numeric.length) : numeric;
        double[] top = values(line, columns);
        double[] next = values(below.get(0), columns);
        boolean indexed =
                corner && line.cell(0).isBlank() && below.get(0).cell(0).value() == 0;
        boolean positions = (top.length > 1 || indexed) && arePositions(top) && (indexed || !arePositions(next));
        boolean years = top.length > 1 && areYears(top) && !areYears(next);
        boolean scale = (top.length >= FEWEST_IN_STEP && inStep(top) && !inStep(next))
                || (top.length >= FEWEST_IN_ORDER && inOrder(top) && !inOrder(next));
        if (!positions && !years && !scale) {
            if (top.length > 2 && inStep(top) && !inStep(next)) {
                notices.add(sample.locate(line) + " was read as data. Pass --header if it names the columns.");
            }
            return false;
        }
        boolean fractionsBelow = below.stream().allMatch(row -> row.count(columns, NumericHeader::isFraction) > 0);
        boolean yearsBelow = below.stream().anyMatch(row -> row.count(columns, cell -> isYear(cell.value())) > 0);
        boolean bare = line.count(columns, cell -> cell.mark() != Numerals.NONE) == 0;
        boolean named = !wanted.isEmpty()
                && new HashSet<>(line.cells().stream().map(Cell::text).toList()).containsAll(wanted);
        boolean sure = corner
                || named
                || (bare && years && !yearsBelow)
                || (bare && positions && top.length > 2 && (fractionsBelow || top.length >= SURELY_POSITIONS));
        if (sure) {
            notices.add(sample.locate(line) + " was read as column names. Pass --no-header if it is data.");
        } else if (positions && (!bare || (top.length == 2 && !fractionsBelow) || (inStep(next) && top.length > 2))) {
            notices.add(sample.locate(line) + " was read as data. Pass --header if it names the columns.");
        } else {
            throw new BadInputException(sample.locate(line) + " ("
                    + Phrases.list(line.cells().stream().map(Cell::text).toList(), 4)
                    + ") could be column names or data. Pass --header or --no-header.");
        }
        return sure;
    }

    private static double[] values(Line line, int[] columns) {
        return Arrays.stream(columns).mapToDouble(j -> line.cell(j).value()).toArray();
    }

    private static boolean isFraction(Cell cell) {
        return cell.isNumber() && (!cell.isWhole() || cell.mark() != Numerals.NONE);
    }

    private static boolean arePositions(double[] values) {
        return values.length > 0 && IntStream.range(0, values.length).allMatch(j -> values[j] == j);
    }

    private static boolean areYears(double[] values) {
        return inOrder(values) && Arrays.stream(values).allMatch(NumericHeader::isYear);
    }

    private static boolean isYear(double value) {
        return value >= 1800 && value <= 2100 && value == Math.rint(value);
    }

    private static boolean inOrder(double[] values) {
        return IntStream.range(1, values.length).allMatch(j -> values[j] > values[j - 1])
                || IntStream.range(1, values.length).allMatch(j -> values[j] < values[j - 1]);
    }

    private static boolean inStep(double[] values) {
        return inOrder(values)
                && IntStream.range(2, values.length)
                        .allMatch(j -> Math.abs((values[j] - values[j - 1]) / (values[1] - values[0]) - 1) < 1e-6);
    }
}
