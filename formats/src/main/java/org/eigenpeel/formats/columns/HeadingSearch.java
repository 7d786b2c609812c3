package org.eigenpeel.formats.columns;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.eigenpeel.formats.columns.NumericHeader.Verdict;
import org.eigenpeel.formats.source.Faults;
import org.eigenpeel.solver.BadInputException;
import org.eigenpeel.solver.settings.ReadOptions;
import org.jspecify.annotations.Nullable;

/** Tells titles, header and data apart by what they hold in the columns that are numeric further down. */
final class HeadingSearch {
    private static final int NO_HEADER = -1;

    private final Sample sample;
    private final List<Line> lines;
    private final ReadOptions options;
    private final int[] numeric;
    private final HeaderLines headerLines;
    private final @Nullable Boolean headed;
    private final boolean lastColumnFilled;
    private final List<String> notices = new ArrayList<>();

    HeadingSearch(Sample sample, ReadOptions options) {
        this.sample = sample;
        this.lines = sample.lines();
        this.options = options;
        this.numeric = numericColumns();
        this.headerLines = new HeaderLines(sample, numeric, options);
        Integer headerRows = options.headerRows();
        this.headed = headerRows == null ? options.header() : Boolean.valueOf(headerRows > 0);
        this.lastColumnFilled = lines.stream().anyMatch(line -> line.extent() == sample.width());
    }

    Heading run() {
        Integer count = options.headerRows();
        if (count == null || count == 0) {
            return search();
        }
        int top = headerLines.top();
        if (count > lines.size() - top) {
            throw new BadInputException("--header-rows is " + count + ", but the table ends at "
                    + sample.locate(lines.get(lines.size() - 1)) + ".");
        }
        // The last line counted may be the one with the index's names.
        int end = top + count - (count > 1 && headerLines.indexNames(top + count - 1) > 0 ? 1 : 0);
        return heading(lines.subList(top, end), end, count > 1);
    }

    private Heading search() {
        int header = Boolean.FALSE.equals(headed) ? NO_HEADER : findWordyHeader();
        int start = header + 1;
        List<Line> names = new ArrayList<>();
        if (header == NO_HEADER) {
            while (start < lines.size() - 1 && isTitle(lines.get(start))) {
                start++;
            }
            if (!isHeaderOfNumbers(start)) {
                if (start > 0 && headed == null) {
                    refuseMisfitHeader(lines.get(start - 1), lines.get(start));
                }
                return heading(List.of(), start, false);
            }
            header = start++;
            if (header > headerLines.top() && headerLines.repeatsNames(lines.get(header), numeric)) {
                names.add(lines.get(header - 1));
            }
        }
        names.add(lines.get(header));
        boolean numbered = lines.get(header).count(numeric, Cell::isNumber) > 0;
        for (; start < lines.size() - 1; start++) {
            // With one numeric column, a row of units cannot be told from a stray word.
            boolean words = numeric.length > 1 && isSubheading(lines.get(start));
            if (!words && !headerLines.continues(HeaderLines.join(names), start)) {
                break;
            }
            if (!words || numbered) {
                names.add(lines.get(start));
            }
        }
        if (names.size() > 1) {
            notices.add(sample.locate(names.get(0)) + ": read " + names.size()
                    + " lines as column names. Pass --header-rows to change that.");
        }
        if (lines.get(header).cell(0).text().matches("#( .*)?") && !sample.omitsEmptyCells()) {
            notices.add(sample.locate(lines.get(header))
                    + " was read as column names. Pass --no-header if it is a comment.");
        }
        boolean levels =
                start - header > 1 || (header > 0 && headerLines.top() < header && isWordy(lines.get(header - 1)));
        return heading(
                names,
                start,
                levels || lines.get(header).cell(sample.firstColumn()).isBlank());
    }

    /** Line {@code end} is the first after the header. With {@code mayNameIndex}, it may hold the index's names. */
    private Heading heading(List<Line> header, int end, boolean mayNameIndex) {
        int indexColumns = mayNameIndex ? headerLines.indexNames(end) : 0;
        int start = indexColumns > 0 ? end + 1 : end;
        noteSkipped(header, end);
        List<Line> rows = lines.subList(start, lines.size()).stream()
                .filter(line -> !isComment(line))
                .toList();
        int width =
                rows.stream().filter(sample::fits).mapToInt(Line::extent).max().orElse(0);
        if (header.isEmpty()) {
            return new Heading(List.of(), rows, Math.max(width, unnamedWidth()), 0, 0, notices);
        }
        List<String> names = headerLines.names(HeaderLines.join(header), rows, width);
        for (int j = 0; j < Math.min(indexColumns, names.size()); j++) {
            names.set(j, lines.get(end).cell(j).text());
        }
        // pandas writes the names of the levels of the columns above the index.
        int corner = sample.firstColumn();
        if (indexColumns == 0
                && header.size() > 1
                && header.stream().allMatch(line -> line.cell(corner).isWord())
                && header.stream().anyMatch(line -> isLevelOfNumbers(line, corner))
                && rows.stream()
                                .map(row -> row.cell(corner))
                                .filter(Cell::isWhole)
                                .distinct()
                                .count()
                        == rows.size()) {
            indexColumns = corner + 1;
        }
        return new Heading(names, rows, names.size(), indexColumns, Math.max(1, start - headerLines.top()), notices);
    }

    /** Such as years. In a line of units only the odd cell is a number, and always the same one. */
    private static boolean isLevelOfNumbers(Line line, int corner) {
        List<Cell> cells =
                IntStream.range(corner + 1, line.extent()).mapToObj(line::cell).toList();
        return cells.stream().allMatch(Cell::isNumber)
                && cells.stream().map(Cell::text).distinct().count() > 1;
    }

    /** Without a header, a last column that is empty throughout the sample is a trailing separator. */
    private int unnamedWidth() {
        return Math.max(1, sample.width() - 1);
    }

    private int[] numericColumns() {
        int[] numbers = new int[sample.width()];
        int[] words = new int[sample.width()];
        List<Line> rows = lines.stream()
                .filter(line -> sample.fits(line) && line.hasNumber())
                .toList();
        for (Line line : rows.subList(rows.size() / 2, rows.size())) {
            for (int j = 0; j < numbers.length; j++) {
                numbers[j] += line.cell(j).isNumber() ? 1 : 0;
                words[j] += line.cell(j).isWord() ? 1 : 0;
            }
        }
        return IntStream.range(0, numbers.length)
                .filter(j -> numbers[j] > 0 && numbers[j] >= words[j])
                .toArray();
    }

    /** The best-filled row of words above the first row that is plainly data. */
    private int findWordyHeader() {
        int best = NO_HEADER;
        for (int i = 0; i < lines.size() && !isPlainlyData(lines.get(i)); i++) {
            if (isWordy(lines.get(i)) && (best == NO_HEADER || outranks(i, best))) {
                best = i;
            } else if (best != NO_HEADER
                    && isFull(lines.get(best))
                    && lines.get(i).count(numeric, Cell::isNumber) > 0) {
                break;
            }
        }
        return best;
    }

    private boolean isFull(Line line) {
        return !line.looksLikeComment() && sample.width() > 2 && nameCount(line) >= sample.width();
    }

    private boolean outranks(int later, int earlier) {
        Line challenger = lines.get(later);
        Line holder = lines.get(earlier);
        if (numeric.length == 0 && !holder.looksLikeComment() && holder.extent() >= sample.width() - 1) {
            return false;
        }
        if (holder.looksLikeComment() != challenger.looksLikeComment()) {
            // A header that starts with a column called "#" does not give way to the units below it.
            return holder.looksLikeComment() && nameCount(challenger) >= nameCount(holder) - 1;
        }
        if (challenger.hasNumber() && !holder.hasNumber() && isFull(holder)) {
            return false;
        }
        int lead = nameCount(challenger) - nameCount(holder);
        if (lead == 1 && later == earlier + 1 && mayLackIndexName(holder)) {
            return false;
        }
        boolean apart = challenger.number() - holder.number() > later - earlier;
        return lead > 0 || (lead == 0 && (apart || holder.looksLikeComment()));
    }

    /** Under the header that pandas and R write, a first row with a stray word has one more word than the header. */
    private boolean mayLackIndexName(Line line) {
        return numeric.length == 1 && (line.cell(0).isBlank() || line.cell(0).quoted());
    }

    private static int nameCount(Line line) {
        return (int) line.cells().stream()
                .filter(cell -> !cell.isBlank())
                .map(Cell::text)
                .distinct()
                .count();
    }

    private boolean isPlainlyData(Line line) {
        return sample.fits(line) && 2 * line.count(numeric, Cell::isNumber) > numeric.length && !isComment(line);
    }

    private boolean isWordy(Line original) {
        Line line = headerLines.uncommented(original);
        int spare = original.looksLikeComment() ? 0 : 1;
        boolean fits = sample.omitsEmptyCells()
                || (line.width() >= sample.width() - spare && line.extent() <= sample.width() + spare);
        int words = line.count(numeric, Cell::isWord);
        if (!sample.omitsEmptyCells() && line.width() == sample.width() - 1 && lastColumnFilled) {
            return fits && !line.hasNumber() && line.count(Cell::isWord) == line.width();
        }
        if (numeric.length == 0) {
            return fits && 2 * line.count(Cell::isWord) >= sample.width();
        }
        boolean indexed = line.cell(0).isBlank() && numeric.length == 2 && numeric[0] == 0;
        // The levels of a numeric index have no names.
        boolean levels = words > 1
                && line.extent() == sample.width()
                && IntStream.range(0, line.extent())
                        .allMatch(j -> j < line.extent() - words
                                ? line.cell(j).isBlank()
                                : line.cell(j).isWord());
        return fits
                && (levels || 2 * words > numeric.length || (indexed && words == 1 && line.count(Cell::isNumber) == 0));
    }

    private boolean isSubheading(Line line) {
        return !line.hasNumber() && sample.fits(line) && line.count(numeric, Cell::isWord) > 1 && isWordy(line);
    }

    private boolean isComment(Line line) {
        return line.looksLikeComment() && (!sample.fits(line) || line.count(numeric, Cell::isNumber) == 0);
    }

    /** Words alone, and too few of them for a header or a row. */
    private boolean isTitle(Line line) {
        boolean onlyWords = line.count(Cell::isWord) + line.count(Cell::isBlank) == line.width();
        return isComment(line) || (onlyWords && line.extent() > 0 && !(sample.fits(line) && isWordy(line)));
    }

    private boolean isHeaderOfNumbers(int first) {
        if (headed != null) {
            return headed;
        }
        if (first == lines.size() - 1 || numeric.length == 0) {
            return false;
        }
        if (first > headerLines.top()
                && headerLines.repeatsNames(lines.get(first - 1), numeric)
                && lines.get(first - 1).count(numeric, Cell::isWord) > 1
                && headerLines.continues(lines.get(first - 1), first)) {
            return true;
        }
        Line line = lines.get(first);
        Verdict verdict = new NumericHeader(line, lines.subList(first + 1, lines.size()), numeric, sample.firstColumn())
                .judge(options.columns());
        if (verdict == Verdict.UNDECIDED) {
            throw new BadInputException(sample.locate(line) + " (" + line.preview()
                    + ") could be column names or data. Pass --header or --no-header.");
        }
        if (verdict == Verdict.HEADER) {
            notices.add(sample.locate(line) + " was read as column names. Pass --no-header if it is data.");
        } else if (verdict == Verdict.LIKELY_DATA) {
            notices.add(sample.locate(line) + " was read as data. Pass --header if it names the columns.");
        }
        return verdict == Verdict.HEADER;
    }

    /** Several words right above the rows may be a header that shows the rows to be split wrongly. */
    private void refuseMisfitHeader(Line above, Line row) {
        if (above.extent() > 1
                && !above.looksLikeComment()
                && above.number() + 1 == row.number()
                && !sample.fits(above)) {
            throw new BadInputException(sample.locate(above) + " has " + above.extent() + " names, but the rows have "
                    + sample.width() + " cells. Pass --no-header if it is a title, or --delimiter if the cells were"
                    + " split in the wrong places.");
        }
    }

    private void noteSkipped(List<Line> header, int end) {
        List<Line> skipped = lines.subList(0, end).stream()
                .filter(line -> !header.contains(line) && !line.looksLikeComment())
                .toList();
        if (!header.isEmpty() && options.range() == null) {
            SeveralTables.checkAbove(sample, skipped, header.get(0));
        }
        if (!skipped.isEmpty()) {
            Line first = skipped.get(0);
            String text = first.cells().stream().map(Cell::text).collect(Collectors.joining(" "));
            notices.add(sample.locate(first) + ": skipped " + Faults.quoted(text.strip())
                    + (skipped.size() > 1 ? " and " + Phrases.count(skipped.size() - 1, "more line") : "")
                    + " above the data.");
        }
    }
}
