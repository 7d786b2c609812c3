package org.eigenpeel.formats.columns;

import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.stream.IntStream;
import org.eigenpeel.solver.BadInputException;
import org.jspecify.annotations.Nullable;

/** Refuses a file with several tables, which would otherwise be joined. An instance watches one pass over the rows. */
final class SeveralTables {
    private final Records records;
    /** The names of the columns in use, where they are numbers. */
    private final double[] numericNames;
    /** What the header has above the first set-aside column, or null. */
    private final @Nullable String corner;

    private long rows;
    private long gaps;
    private long lastRow;
    private boolean afterGap;
    private boolean lastWasYear;
    /** A line that starts another table if any row follows it, and the last row before that line. */
    private long heading;

    private long end;
    /** The last row before the first gap that rows follow. */
    private long beforeGap;

    private long rowsAfterGap;

    SeveralTables(Records records, double[] numericNames, @Nullable String corner) {
        this.records = records;
        this.numericNames = numericNames;
        this.corner = corner;
    }

    /** Refuses two tables with an empty column between them, or with the same names. Where that is unlikely, notes it. */
    static void checkSideBySide(String table, Heading heading, Tally[] tallies, int[] used, List<String> notices) {
        List<String> names = heading.names();
        int half = names.size() / 2;
        if (half > 1
                && used[0] > 0
                && names.subList(0, half).equals(names.subList(half, names.size()))
                && used[used.length - 1] > half) {
            throw new BadInputException(sideBySide(table, half - 1, half, names.size() - 1));
        }
        for (int i = 1; i < used.length; i++) {
            for (int gap = used[i - 1] + 1; gap < used[i]; gap++) {
                if (tallies[gap].content() == Column.Content.EMPTY
                        && (names.isEmpty() || names.get(gap).isEmpty())) {
                    int right = gap;
                    while (tallies[right].content() == Column.Content.EMPTY) {
                        right++;
                    }
                    String message = sideBySide(table, gap - 1, right, tallies.length - 1);
                    if (differInLength(heading.rows(), gap, right)
                            || (!names.isEmpty() && standsAlone(names, tallies, used, i, gap, right))) {
                        throw new BadInputException(message);
                    }
                    if (!names.isEmpty()) {
                        notices.add(table + ": read the columns on both sides of the empty column "
                                + CellRange.letters(gap) + " as one table. Pass --range A:" + CellRange.letters(gap - 1)
                                + " for the left side alone.");
                    }
                    return;
                }
            }
        }
    }

    private static boolean differInLength(List<Line> rows, int gap, int right) {
        Line last = rows.get(rows.size() - 1);
        return last.extent() <= right
                || IntStream.range(0, gap).allMatch(j -> last.cell(j).isBlank());
    }

    /** Whether the right side has names for its rows, repeats a column's name, or is built as the left side is. */
    private static boolean standsAlone(
            List<String> names, Tally[] tallies, int[] used, int firstRight, int gap, int right) {
        boolean leftNamesRows = IntStream.range(0, used[0]).anyMatch(j -> tallies[j].content() != Column.Content.EMPTY);
        return right < used[firstRight]
                || new HashSet<>(names.subList(0, gap)).contains(names.get(right))
                || (!leftNamesRows && firstRight > 1 && used.length - firstRight > 1);
    }

    private static String sideBySide(String table, int leftEnd, int rightStart, int last) {
        return table + " seems to hold tables side by side. Choose one with --range A:" + CellRange.letters(leftEnd)
                + " or --range " + CellRange.letters(rightStart) + ":" + CellRange.letters(last)
                + ", or pass --range A:" + CellRange.letters(last) + " if they are one table.";
    }

    /** Refuses a table among the lines above the header, which would be skipped as titles. */
    static void checkAbove(Sample sample, List<Line> skipped, Line header) {
        for (int i = 2; i < skipped.size(); i++) {
            if (skipped.subList(i - 1, i + 1).stream()
                            .allMatch(line -> line.count(Cell::isNumber) > 1 && !line.looksLikeComment())
                    && skipped.get(i).extent() == skipped.get(i - 1).extent()) {
                throw new BadInputException(stacked(
                        sample.locate(header), skipped.get(skipped.size() - 1).number(), header.number()));
            }
        }
    }

    private static String stacked(String place, long end, long start) {
        return place + " seems to start another table. Choose one with --range 1:" + end + " or --range " + start
                + ": or, if all the rows belong to one table, pass --range 1: to read them.";
    }

    void addEmptyLine() {
        gaps += afterGap || rows == 0 ? 0 : 1;
        afterGap = rows > 0;
    }

    /** Takes a row of data, whose set-aside cells are the last in {@code labels}. */
    void addRow(long line, double[] values, LabelStore labels) {
        if (heading > 0) {
            throw new BadInputException(stacked(records.locate(heading), end, heading));
        }
        // In a file with an empty line after every row, a gap means nothing.
        if ((afterGap && 2 * gaps <= rows && isHeading(values, labels)) || repeatsHeader(values, labels)) {
            heading = line;
            end = lastRow;
        }
        beforeGap = afterGap && beforeGap == 0 && rows > 2 ? lastRow : beforeGap;
        rowsAfterGap += beforeGap > 0 ? 1 : 0;
        afterGap = false;
        lastWasYear = NumericHeader.isYear(values[values.length - 1]);
        lastRow = line;
        rows++;
    }

    private boolean isHeading(double[] values, LabelStore labels) {
        return Arrays.stream(values).allMatch(Double::isNaN)
                || (!lastWasYear && values.length > 1 && Arrays.stream(values).allMatch(NumericHeader::isYear))
                || (corner != null && labels.last().get(0).equals(corner));
    }

    /** Small whole numbers, such as pandas' 0,1,2, may well come again as data. */
    private boolean repeatsHeader(double[] values, LabelStore labels) {
        return values[0] == numericNames[0]
                && Arrays.equals(values, numericNames)
                && (corner != null ? labels.last().get(0).equals(corner) : values.length > 1 && values[0] > 100);
    }

    /** How to stop before a line that is no row, as a sentence to add to the error; empty for the first row. */
    String adviceToStop(boolean unlikeARow) {
        return rows > 0 && (afterGap || unlikeARow || heading > 0)
                ? " If a footer or another table starts here, pass --range 1:" + (heading > 0 ? end : lastRow) + "."
                : "";
    }

    /** A few long runs of rows with gaps between may be tables of their own, though nothing else shows it. */
    List<String> notices() {
        return rowsAfterGap > 2 && gaps <= 3
                ? List.of(records.locate(beforeGap)
                        + " is followed by a gap, and the rows below it were read as part of the same table. Pass --range 1:"
                        + beforeGap + " if they are not.")
                : List.of();
    }
}
