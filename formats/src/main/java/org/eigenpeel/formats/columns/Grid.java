package org.eigenpeel.formats.columns;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Set;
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
    private static final Set<String> TOTALS = Set.of("total", "totals", "grand total", "sum", "average", "mean");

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
            throw new BadInputException(name + " is empty.");
        }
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
                .mapToObj(j -> new Column(nameOf(j), heading.rows().isEmpty() ? Content.NUMBERS : tallies[j].content()))
                .toList();
        selection = new Selection(name, columns, !heading.names().isEmpty(), options);
        int[] used = selection.used();

        selection.warnOfCounters(i -> heading.rows().stream()
                .mapToDouble(row -> row.cell(used[i]).value())
                .toArray());
        notices = new ArrayList<>(heading.notices());
        notices.addAll(heading.rows().isEmpty() ? List.of(name + " has no rows of data.") : selection.notices());
        Character told = options.decimal();
        if (told != null && told != '.' && told != ',') {
            throw new BadInputException("--decimal must be '.' or ',', not " + Faults.quoted(told.toString()) + ".");
        }
        decimal = told != null
                ? new DecimalMark(told, false)
                : DecimalMark.find(sample, heading.rows(), used, delimiter, notices);
        noteOddColumns(name, used);
        if (again == null && sample.exhausted()) {
            noteTotals(sample);
        }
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
        RowParser parser = new RowParser(
                records, selection, units, decimal, heading.names().isEmpty());
        return new GridReader(records, parser, fromLine, sampledRows());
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
                new LateCells(tallies, open, firstLine()).gather(records);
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

    private void noteTotals(Sample sample) {
        Line last = sample.lines().get(sample.lines().size() - 1);
        if (last.count(cell -> TOTALS.contains(cell.text().toLowerCase(Locale.ROOT))) > 0 && sampledRows() > 1) {
            notices.add(sample.locate(last) + " looks like a summary of the rows above it, but was read as data.");
        }
    }
}
