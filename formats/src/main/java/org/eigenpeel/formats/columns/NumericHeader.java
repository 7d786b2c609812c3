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

    /** A line is far from the rows when it lies this many times their range away in every column. */
    private static final int FAR = 10;

    private static final int MOST_HEADER_LINES = 4;

    private final Line line;
    private final int firstColumn;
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
    NumericHeader(Line line, List<Line> following, int[] numeric, int firstColumn) {
        this.line = line;
        this.firstColumn = firstColumn;
        // More lines of names may follow. Like this one, they have no row name, or have no numbers.
        int names = 0;
        while (names < Math.min(MOST_HEADER_LINES, following.size() - 2)
                && (!following.get(names).hasNumber()
                        || (line.cell(firstColumn).isBlank()
                                && following.get(names).cell(firstColumn).isBlank()))) {
            names++;
        }
        List<Line> rows = following.subList(names, following.size());
        // A few rows that repeat this line's first cell may be a second table's header or totals, and are ignored.
        List<Line> named = rows.stream()
                .filter(row -> !row.cell(firstColumn)
                        .text()
                        .equals(line.cell(firstColumn).text()))
                .toList();
        this.below = !line.cell(firstColumn).isNumber()
                        && named.size() > 1
                        && rows.size() - named.size() <= 1 + rows.size() / 20
                ? named
                : rows;
        corner = !line.cell(numeric[0]).isNumber();
        columns = afterIndex(line, numeric);
        top = values(line);
        next = values(below.get(0));
        bare = line.count(columns, cell -> cell.isNumber() && !isFraction(cell)) == columns.length;
    }

    /** The numeric columns without the first if the line has no number there, nor any more levels of an index. */
    static int[] afterIndex(Line line, int[] numeric) {
        int from = line.cell(numeric[0]).isNumber() ? 0 : 1;
        while (from > 0 && from < numeric.length - 2 && line.cell(numeric[from]).isBlank()) {
            from++;
        }
        return Arrays.copyOfRange(numeric, from, numeric.length);
    }

    /** {@code wanted} holds the names that the user asked for, which are evidence too. */
    Verdict judge(List<String> wanted) {
        if (bare
                && top.length > 1
                && line.count(columns, Cell::quoted) == top.length
                && rowsWith(Cell::quoted, 1) == 0) {
            return Verdict.HEADER;
        }
        Verdict byCorner = judgeByCorner();
        if (byCorner == Verdict.HEADER) {
            return byCorner;
        }
        boolean indexed =
                corner && line.cell(0).isBlank() && below.get(0).cell(0).value() == 0;
        boolean positions = bare && arePositions(top) && (indexed || (top.length > 1 && !arePositions(next)));
        boolean years = bare && top.length > 1 && areYears(top) && !areYears(next);
        if (!positions && !years && !isScale() && !(distinct() && standsOut()) && byCorner == Verdict.DATA) {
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
        return positions && chance && byCorner == Verdict.DATA ? Verdict.LIKELY_DATA : Verdict.UNDECIDED;
    }

    /** Goes by the cell above the rows' names, and by how unlike the rows the numbers are. */
    private Verdict judgeByCorner() {
        boolean unlike = isFarFromRows() || (top.length > 1 && areYearsAlone());
        boolean ordered = top.length > 1 && inOrder(top);
        boolean namedRows = !below.get(0).cell(firstColumn).isNumber() || countsRows();
        if (lacksRowName() && (namedRows || unlike)) {
            boolean distinctNames = below.stream()
                            .map(row -> row.cell(firstColumn).text())
                            .distinct()
                            .count()
                    == below.size();
            return unlike || (distinctNames && ordered)
                    ? Verdict.HEADER
                    : distinctNames ? Verdict.UNDECIDED : Verdict.DATA;
        }
        Cell name = line.cell(firstColumn);
        if (name.isWord() && distinct() && top.length > 1) {
            boolean heads = NameHints.namesRows(name.text())
                    && !NameHints.namesRows(below.get(0).cell(firstColumn).text());
            if ((heads && (unlike || ordered)) || (corner && unlike)) {
                return Verdict.HEADER;
            }
            if (heads) {
                return Verdict.UNDECIDED;
            }
        }
        return isFarFromRows() && distinct() ? Verdict.UNDECIDED : Verdict.DATA;
    }

    private boolean countsRows() {
        double first = below.get(0).cell(firstColumn).value();
        return (first == 0 || first == 1)
                && below.size() > 2
                && IntStream.range(0, below.size())
                        .allMatch(i -> below.get(i).cell(firstColumn).value() == first + i);
    }

    /** Whether the first cell is empty, though every row below fills it. */
    boolean lacksRowName() {
        return line.cell(firstColumn).isBlank()
                && below.size() > 1
                && below.stream().noneMatch(row -> row.cell(firstColumn).isBlank());
    }

    /** Whether all the numbers could be years, and none below could. */
    boolean areYearsAlone() {
        return bare
                && top.length > 0
                && Arrays.stream(top).allMatch(NumericHeader::isYear)
                && rowsWith(cell -> cell.value() > 1000 && cell.value() < 4000, 1) == 0;
    }

    boolean isFarFromRows() {
        int varying = 0;
        for (int i = 0; i < columns.length; i++) {
            double low = Double.POSITIVE_INFINITY;
            double high = Double.NEGATIVE_INFINITY;
            for (Line row : below) {
                double value = row.cell(columns[i]).value();
                low = value < low ? value : low;
                high = value > high ? value : high;
            }
            if (!(Math.max(top[i] - high, low - top[i]) > (columns.length > 1 ? FAR : FAR * FAR) * (high - low))) {
                return false;
            }
            varying += high > low ? 1 : 0;
        }
        return below.size() > 2 && 2 * varying > columns.length;
    }

    private boolean distinct() {
        return Arrays.stream(top).distinct().count() == top.length;
    }

    private boolean isScale() {
        return (top.length >= FEWEST_IN_STEP && inStep(top) && !inStep(next))
                || (top.length >= FEWEST_IN_ORDER && inOrder(top) && !inOrder(next));
    }

    /** Whole numbers, such as doses or sample numbers, over rows that are all mostly fractions. */
    boolean standsOut() {
        return bare
                && top.length > 2
                && below.size() >= FEWEST_TO_COMPARE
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

    static boolean isYear(double value) {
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
