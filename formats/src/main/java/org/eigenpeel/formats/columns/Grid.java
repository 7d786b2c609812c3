package org.eigenpeel.formats.columns;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.eigenpeel.formats.BlockReader;
import org.eigenpeel.formats.columns.Column.Content;
import org.eigenpeel.formats.source.Faults;
import org.eigenpeel.solver.BadInputException;
import org.eigenpeel.solver.rows.Shape;
import org.eigenpeel.solver.settings.ReadOptions;
import org.jspecify.annotations.Nullable;

/** A text table or a sheet as understood from its first records. Its readers hold every later record to that. */
public final class Grid {
    private final ReadOptions options;
    private final boolean omitsEmptyCells;
    private final Heading heading;
    private final long firstLine;
    private final Tally[] tallies;
    private final Selection selection;
    private final DecimalMark decimal;
    private final List<String> notices;
    private final BitSet foundEmpty = new BitSet();

    /**
     * Works the table out.
     *
     * @param delimiter what separates the cells, which hints at the decimal mark
     * @param again starts a pass over all records; null when the sample holds them all or they can be read only once
     */
    public Grid(String name, Sample sample, char delimiter, @Nullable Supplier<Records> again, ReadOptions options) {
        if (sample.lines().isEmpty()) {
            throw new BadInputException(name
                    + (options.range() == null ? " is empty." : " has no cells in --range " + options.range() + "."));
        }
        this.options = options;
        omitsEmptyCells = sample.omitsEmptyCells();
        heading = Heading.find(sample, options);
        firstLine = heading.rows().isEmpty()
                ? sample.lines().get(sample.lines().size() - 1).number() + 1
                : heading.rows().get(0).number();
        tallies = new Tally[heading.width()];
        Arrays.setAll(tallies, j -> new Tally());
        for (Line row : heading.rows()) {
            for (int j = 0; j < tallies.length; j++) {
                tallies[j].add(row.cell(j));
            }
        }
        if (again != null && options.columns().isEmpty()) {
            lookIntoEmptyColumns(again, options.exclude());
        }
        List<Column> columns = IntStream.range(0, tallies.length)
                .mapToObj(j -> new Column(nameOf(j), content(j)))
                .toList();
        selection = new Selection(name, columns, !heading.names().isEmpty(), options);
        int[] used = selection.used();

        selection.warnOfCounters(i -> heading.rows().stream()
                .mapToDouble(row -> row.cell(used[i]).value())
                .toArray());
        notices = new ArrayList<>(heading.notices());
        notices.addAll(heading.rows().isEmpty() ? List.of(name + " has no rows of data.") : selection.notices());
        if (options.range() == null
                && options.columns().isEmpty()
                && !heading.rows().isEmpty()) {
            SeveralTables.checkSideBySide(
                    name, heading, tallies, Arrays.stream(used).sorted().toArray(), notices);
        }
        Character told = options.decimal();
        if (told != null && told != '.' && told != ',') {
            throw new BadInputException("--decimal must be '.' or ',', not " + Faults.quoted(told.toString()) + ".");
        }
        decimal = told != null
                ? new DecimalMark(told, false)
                : DecimalMark.find(sample, heading.rows(), used, delimiter, notices);
        noteOddColumns(name, used);
    }

    /** The shape, given a count or guess of the rows. */
    public Shape shape(long rows) {
        int[] used = selection.used();
        boolean bytes = heading.rows().stream()
                .allMatch(row -> row.count(used, cell -> BlockBuilder.isByte(cell.value())) == used.length);
        long size = rows * used.length * (bytes ? 1 : Double.BYTES);
        return new Shape(rows, used.length, false, size, selection.usedNames(), List.of());
    }

    public List<String> notices() {
        return List.copyOf(notices);
    }

    public List<String> labelNames() {
        return selection.asideNames();
    }

    /** What an option calls a column in use. */
    public String columnName(int column) {
        return selection.usedName(column);
    }

    /** The options with the columns excluded that only a scan of every row showed to be empty. */
    public ReadOptions settle(ReadOptions given) {
        List<String> excluded = new ArrayList<>(given.exclude());
        foundEmpty.stream()
                .filter(j -> Collections.frequency(heading.names(), nameOf(j)) <= 1)
                .forEach(j -> excluded.add(optionName(j)));
        return given.toBuilder().exclude(excluded).build();
    }

    /** The rows of data in the sample. */
    public int sampledRows() {
        return heading.rows().size();
    }

    /** The line on which the data starts. */
    public long firstLine() {
        return firstLine;
    }

    /** Reads the records from {@code fromLine} on as rows of data, and closes them when it is closed. */
    public BlockReader read(Records records, long fromLine) {
        char[] units = new char[tallies.length];
        for (int j = 0; j < units.length; j++) {
            units[j] = tallies[j].unit();
        }
        RowParser.Layout layout = new RowParser.Layout(selection, units, decimal, omitsEmptyCells, heading.lines());
        RowParser parser = new RowParser(records, layout, options.range() == null ? watch(records) : null, options);
        return new GridReader(records, parser, fromLine, sampledRows());
    }

    private SeveralTables watch(Records records) {
        Numerals numerals = new Numerals(List.of());
        double[] names = Arrays.stream(selection.used())
                .mapToDouble(j -> Cell.read(
                                numerals, nameOf(j).toCharArray(), 0, nameOf(j).length(), false)
                        .value())
                .toArray();
        int[] aside = selection.aside();
        boolean namedRows =
                aside.length > 0 && !heading.names().isEmpty() && tallies[aside[0]].content() != Content.EMPTY;
        return new SeveralTables(records, names, namedRows ? nameOf(aside[0]) : null);
    }

    private Content content(int column) {
        Content content = heading.rows().isEmpty() ? Content.NUMBERS : tallies[column].content();
        return column < heading.indexColumns() && content != Content.EMPTY ? Content.INDEX : content;
    }

    private String nameOf(int column) {
        return heading.names().isEmpty() ? "" : heading.names().get(column);
    }

    /** What an option calls the column. */
    private String optionName(int column) {
        return heading.names().isEmpty() ? String.valueOf(column + 1) : nameOf(column);
    }

    /** Reads on until each named column that has been empty so far shows what it holds. */
    private void lookIntoEmptyColumns(Supplier<Records> again, List<String> excluded) {
        BitSet open = new BitSet();
        for (int j = 0; j < tallies.length; j++) {
            if (tallies[j].content() == Content.EMPTY && !optionName(j).isEmpty()) {
                open.set(j, excluded.stream().noneMatch(optionName(j)::equalsIgnoreCase));
            }
        }
        if (!open.isEmpty()) {
            try (Records records = again.get()) {
                new LateCells(tallies, open, firstLine(), options).gather(records);
            }
            open.stream().filter(j -> tallies[j].content() == Content.EMPTY).forEach(foundEmpty::set);
        }
    }

    private void noteOddColumns(String name, int[] used) {
        List<String> percent = new ArrayList<>();
        boolean codesNoted = false;
        for (int column : used) {
            String code = tallies[column].code();
            if (tallies[column].unit() == '%') {
                percent.add(selection.mention(column));
            } else if (tallies[column].allCompactDates()) {
                notices.add(name + ": " + selection.mention(column) + " was read as numbers. Pass "
                        + selection.exclusion(column) + " if it holds dates.");
            } else if (code != null && !codesNoted) {
                codesNoted = true;
                notices.add(name + ": " + selection.mention(column) + " has leading zeros, as in " + Faults.quoted(code)
                        + ". Pass " + selection.exclusion(column) + " if it holds codes.");
            }
        }
        if (!percent.isEmpty()) {
            notices.add(name + ": read percentages as fractions, 50% as 0.5, in " + Phrases.list(percent, 5) + ".");
        }
    }
}
