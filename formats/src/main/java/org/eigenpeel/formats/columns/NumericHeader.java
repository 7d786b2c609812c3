package org.eigenpeel.formats.columns;

import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.IntStream;

/** Judges a first row of numbers, which may be data or names: years, wavelengths, or the 0, 1, 2 that pandas writes. */
final class NumericHeader {
    /** Fewer cells than these fall into step, or into order, by chance too often to stop for. */
    private static final int FEWEST_IN_STEP = 5;

    private static final int FEWEST_IN_ORDER = 10;
    private static final int FEWEST_TO_COMPARE = 4;

    /** So many cells counting from 0 are no chance at all. */
    private static final int SURELY_POSITIONS = 16;

    private final Line line;
    private final List<Line> below;
    private final int[] columns;
    private final double[] top;
    private final double[] next;

    /** A name, or pandas' empty cell, stands over a first column of numbers. */
    private final boolean corner;

    /** No number in the line has a decimal mark. */
    private final boolean bare;

    enum Verdict {
        DATA,
        LIKELY_DATA,
        UNDECIDED,
        HEADER
    }

    /** Needs a row below the line, and a numeric column. */
    NumericHeader(Line line, List<Line> below, int[] numeric) {
        this.line = line;
        this.below = below;
        corner = !line.cell(numeric[0]).isNumber();
        columns = corner ? Arrays.copyOfRange(numeric, 1, numeric.length) : numeric;
        top = values(line);
        next = values(below.get(0));
        bare = line.count(columns, cell -> cell.isNumber() && !isFraction(cell)) == columns.length;
    }

    /** {@code wanted} holds the names that the user asked for, which are evidence too. */
    Verdict judge(List<String> wanted) {
        if (bare
                && top.length > 1
                && line.count(columns, Cell::quoted) == top.length
                && rowsWith(Cell::quoted, 1) == 0) {
            return Verdict.HEADER;
        }
        boolean indexed =
                corner && line.cell(0).isBlank() && below.get(0).cell(0).value() == 0;
        boolean positions = bare && arePositions(top) && (indexed || (top.length > 1 && !arePositions(next)));
        boolean years = bare && top.length > 1 && areYears(top) && !areYears(next);
        if (!positions && !years && !isScale() && !standsOut()) {
            return top.length > 2 && inOrder(top) && !inOrder(next) ? Verdict.LIKELY_DATA : Verdict.DATA;
        }
        boolean fractionsBelow = rowsWith(NumericHeader::isFraction, 1) == below.size();
        boolean named = !wanted.isEmpty()
                && new HashSet<>(line.cells().stream().map(Cell::text).toList()).containsAll(wanted);
        if ((corner && (positions || years || isScale()))
                || named
                || (years && rowsWith(cell -> isYear(cell.value()), 1) == 0)
                || (positions && top.length > 2 && (fractionsBelow || top.length >= SURELY_POSITIONS))) {
            return Verdict.HEADER;
        }
        boolean chance = top.length == 2 ? !fractionsBelow : inStep(next);
        return positions && chance ? Verdict.LIKELY_DATA : Verdict.UNDECIDED;
    }

    private boolean isScale() {
        return (top.length >= FEWEST_IN_STEP && inStep(top) && !inStep(next))
                || (top.length >= FEWEST_IN_ORDER && inOrder(top) && !inOrder(next));
    }

    /** Distinct whole numbers, such as doses or sample numbers, over rows that are all mostly fractions. */
    private boolean standsOut() {
        return bare
                && top.length > 2
                && below.size() >= FEWEST_TO_COMPARE
                && Arrays.stream(top).distinct().count() == top.length
                && rowsWith(NumericHeader::isFraction, top.length / 2 + 1) == below.size();
    }

    /** How many of the rows below have at least so many such cells. */
    private long rowsWith(Predicate<Cell> test, int least) {
        return below.stream().filter(row -> row.count(columns, test) >= least).count();
    }

    private double[] values(Line row) {
        return Arrays.stream(columns).mapToDouble(j -> row.cell(j).value()).toArray();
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
