package org.eigenpeel.formats.columns;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import org.eigenpeel.formats.columns.Numerals.Kind;
import org.eigenpeel.solver.BadInputException;
import org.eigenpeel.solver.settings.ReadOptions;

/** The lines of a header and the names in them. There may be several, as pandas writes for levels of names and as spreadsheets hold under merged cells. */
final class HeaderLines {
    private final Sample sample;
    private final List<Line> lines;
    private final int[] numeric;
    private final ReadOptions options;
    /** The first column that is filled anywhere, where the rows' names would be. */
    private final int corner;

    HeaderLines(Sample sample, int[] numeric, ReadOptions options) {
        this.options = options;
        this.sample = sample;
        this.lines = sample.lines();
        this.numeric = numeric;
        this.corner = sample.firstColumn();
    }

    /** Where {@code --header-rows} starts to count: below comments and titles. */
    int top() {
        int top = 0;
        while (top < lines.size() - 1 && isTitle(lines.get(top))) {
            top++;
        }
        return top;
    }

    private boolean isTitle(Line line) {
        int filled = line.width() - line.count(Cell::isBlank);
        return (line.looksLikeComment() && !sample.fits(line))
                || (!sample.omitsEmptyCells() && line.width() < sample.width() - 1)
                || (filled == 1 && line.extent() <= corner + 1 && sample.width() > corner + 1);
    }

    /** Whether line {@code at}, which has numbers, holds more names for the header above it. Throws if it may. */
    boolean continues(Line header, int at) {
        Line line = lines.get(at);
        int[] columns = numeric.length > 0 && numeric[0] == corner ? NumericHeader.afterIndex(line, numeric) : numeric;
        if (at >= lines.size() - 2 || columns.length == 0 || line.count(columns, Cell::isNumber) == 0) {
            return false;
        }
        NumericHeader numbers = new NumericHeader(line, lines.subList(at + 1, lines.size()), numeric, corner);
        boolean unlike = numbers.areYearsAlone() || numbers.isFarFromRows();
        // An index has no name, which is not a name repeated.
        boolean grouped = repeatsNames(
                header,
                Arrays.stream(columns).dropWhile(j -> header.cell(j).isBlank()).toArray());
        boolean indexed = header.cell(corner).isBlank();
        boolean unnamed = numbers.lacksRowName() && (indexed || columns[0] != corner);
        int period = grouped ? period(line, columns) : 0;
        if ((unnamed && (grouped || unlike))
                || (grouped && (unlike || indexNames(at + 1) > 0))
                || (period > 0
                        && IntStream.range(0, period)
                                .allMatch(i -> line.cell(columns[i]).value() == i + 1))) {
            return true;
        }
        if ((unnamed && indexed)
                || (columns.length > 1 && numbers.areYearsAlone())
                || period > 0
                || (grouped && numbers.standsOut())) {
            int above = at - top();
            throw new BadInputException(sample.locate(line) + " (" + line.preview()
                    + ") could be more column names or data. Pass --header-rows " + (above + 1)
                    + " if it holds names, or --header-rows " + above + " if it is data.");
        }
        return false;
    }

    /** Whether the names do not tell the columns apart, as those of groups of columns do not. */
    boolean repeatsNames(Line header, int[] columns) {
        Set<String> seen = new HashSet<>(Set.of(""));
        return !Arrays.stream(columns).allMatch(j -> seen.add(header.cell(j).text()));
    }

    /** The length of a run of distinct numbers that the line repeats, such as 2 for 1,2,1,2; or 0. */
    private static int period(Line line, int[] columns) {
        Set<Double> seen = new HashSet<>();
        while (seen.size() < columns.length
                && !seen.contains(line.cell(columns[seen.size()]).value())) {
            seen.add(line.cell(columns[seen.size()]).value());
        }
        int period = seen.size();
        boolean repeats = period > 1
                && period < columns.length
                && columns.length % period == 0
                && IntStream.range(0, columns.length)
                        .allMatch(i -> line.cell(columns[i]).value()
                                == line.cell(columns[i % period]).value());
        return repeats ? period : 0;
    }

    /** The columns of the index, if line {@code at} holds just their names; else 0. */
    int indexNames(int at) {
        if (at >= lines.size() - 1) {
            return 0;
        }
        Line line = lines.get(at);
        Line next = lines.get(at + 1);
        String name = line.cell(corner).text();
        boolean names = line.cell(corner).isWord()
                && sample.fits(line)
                && line.count(Cell::isWord) == line.extent() - corner
                && next.extent() > line.extent()
                && (NameHints.namesRows(name)
                        || !NameHints.alike(name, next.cell(corner).text()));
        return names ? line.extent() : 0;
    }

    /** One line of names, each the texts above its column. A name in an upper line also covers the empty cells after it. */
    static Line join(List<Line> header) {
        Line last = header.get(header.size() - 1);
        if (header.size() == 1) {
            return last;
        }
        String[] covering = new String[header.size()];
        Arrays.fill(covering, "");
        List<Cell> cells = new ArrayList<>();
        int width = header.stream().mapToInt(Line::width).max().orElse(0);
        for (int j = 0; j < width; j++) {
            List<String> parts = new ArrayList<>();
            for (int level = 0; level < covering.length; level++) {
                String text = header.get(level).cell(j).text();
                if (!text.isEmpty() || last.cell(j).isBlank()) {
                    covering[level] = text;
                }
                if (!covering[level].isEmpty()) {
                    parts.add(covering[level]);
                }
            }
            cells.add(Cell.word(String.join(" ", parts)));
        }
        return new Line(last.number(), cells);
    }

    /** NumPy writes its header as a comment. */
    Line uncommented(Line line) {
        boolean markAlone = line.looksLikeComment() && line.cell(0).text().equals("#");
        return markAlone && line.width() == sample.width() + 1
                ? new Line(line.number(), line.cells().subList(1, line.width()))
                : line;
    }

    List<String> names(Line original, List<Line> rows, int rowWidth) {
        Line header = uncommented(original);
        List<String> names = new ArrayList<>();
        if ((!sample.omitsEmptyCells() || sample.isTriangle()) && header.width() == rowWidth - 1) {
            requireRowNames(header, rows);
            names.add("");
        }
        for (Cell cell : header.cells().subList(0, header.extent())) {
            boolean comment = names.isEmpty() && cell.text().startsWith("# ");
            names.add(cell.kind() == Kind.BLANK ? "" : cell.text().substring(comment ? 2 : 0));
        }
        int width = sample.omitsEmptyCells() ? rowWidth : Math.min(rowWidth, header.width());
        while (names.size() < width) {
            names.add("");
        }
        return names;
    }

    /** R leaves the column of row names out of its header. Any other short header would name the wrong columns. */
    private void requireRowNames(Line header, List<Line> rows) {
        Set<String> seen = new HashSet<>();
        boolean rowNames = rows.stream()
                .map(row -> row.cell(0))
                .allMatch(cell -> (cell.isWord() || cell.isWhole()) && seen.add(cell.text()));
        Cell first = rows.get(0).cell(0);
        // One name over 1,5 or 1 234 is more likely one column of numbers that was cut in two.
        boolean cutInTwo = header.width() == 1 && first.isNumber() && !first.quoted() && options.delimiter() == null;
        if (!rowNames || cutInTwo) {
            throw new BadInputException(
                    sample.locate(header) + ": the header has " + Phrases.count(header.width(), "name")
                            + ", but the rows have " + (header.width() + 1) + " cells. Add the missing name"
                            + (header.width() == 1
                                    ? " or, if this is one column of numbers such as 1,5, pass --delimiter ';'."
                                    : ", or pass --delimiter if the cells were split in the wrong places."));
        }
    }
}
