package org.eigenpeel.formats;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.eigenpeel.formats.columns.NameHints;
import org.eigenpeel.formats.source.Faults;
import org.eigenpeel.formats.source.Format;
import org.eigenpeel.formats.source.SpoolingSource;
import org.eigenpeel.formats.text.CsvFormat;
import org.eigenpeel.formats.text.TextCells;
import org.eigenpeel.solver.BadInputException;
import org.eigenpeel.solver.rows.ColumnReader;
import org.eigenpeel.solver.rows.Share;
import org.eigenpeel.solver.settings.ReadOptions;
import org.jspecify.annotations.Nullable;

/** Adds the columns of {@code --labels} to a table's own labels. */
final class LabelledRows extends JoinedRows {
    private static final Set<String> HEADINGS =
            Set.of("label", "labels", "class", "group", "target", "species", "name", "cluster", "type", "category");

    private final List<String> names = new ArrayList<>();
    private final List<List<String>> rows;
    /** A column that only repeats the rows' names is not carried. */
    private final int firstColumn;

    private LabelledRows(Table inner, String file, List<List<String>> lines) {
        super(
                inner,
                "--labels: " + file,
                lines.get(0).size() > 1
                        ? lines.stream().map(line -> line.get(0)).toList()
                        : List.of());
        boolean headed = hasHeader(lines);
        rows = headed && !byName() ? lines.subList(1, lines.size()) : lines;
        firstColumn = byName() ? 1 : 0;
        for (String heading : lines.get(0).subList(firstColumn, lines.get(0).size())) {
            String name = headed && !heading.isEmpty() ? heading : "label";
            while (names.contains(name) || inner.labelNames().contains(name)) {
                name += "_";
            }
            names.add(name);
        }
    }

    static Table of(Table table, String input) {
        List<List<String>> lines = lines(input);
        if (lines.isEmpty()) {
            throw new BadInputException("--labels: " + input + " is empty.");
        }
        return new LabelledRows(table, input, lines);
    }

    private static List<List<String>> lines(String input) {
        try (SpoolingSource source = InputPaths.source(input)) {
            Format format = Formats.of(source, ReadOptions.DEFAULTS);
            if (format instanceof CsvFormat) {
                return TextCells.read(source);
            }
        } catch (IOException failure) {
            throw Faults.unreadable(input, failure);
        }
        return Arrays.stream(SideFile.read(input, false).values())
                .mapToObj(value -> List.of(Cells.text(value)))
                .toList();
    }

    /** Words alone cannot show a header, so in the end the count of rows decides. */
    private boolean hasHeader(List<List<String>> lines) {
        int last = lines.get(0).size() - 1;
        String first = lines.get(0).get(last);
        long declared = inner.shape().rows();
        if (!byName() && (declared == lines.size() || declared == lines.size() - 1)) {
            return declared < lines.size();
        }
        if (lines.stream().skip(1).anyMatch(line -> line.get(last).equals(first)) && !first.equals("0")) {
            return false;
        }
        if (HEADINGS.contains(first.toLowerCase(Locale.ROOT)) || inner.onePass()) {
            return HEADINGS.contains(first.toLowerCase(Locale.ROOT));
        }
        if (byName()) {
            return lines.get(0).get(0).isEmpty()
                    || NameHints.namesRows(lines.get(0).get(0))
                    || inner.labelNames().contains(lines.get(0).get(0));
        }
        try (BlockReader reader = inner.read(Share.WHOLE)) {
            return Cells.count(reader) == lines.size() - 1;
        }
    }

    @Override
    int entries() {
        return rows.size();
    }

    @Override
    public List<String> labelNames() {
        return Stream.concat(inner.labelNames().stream(), names.stream()).toList();
    }

    @Override
    public @Nullable ColumnReader byColumns() {
        ColumnReader columns = inner.byColumns();
        if (columns == null || (!byName() && columns.rows() != entries())) {
            return null;
        }
        if (!(columns instanceof LabelledColumnReader) && !inner.labelNames().isEmpty()) {
            return null;
        }
        IntFunction<List<String>> own =
                columns instanceof LabelledColumnReader labelled ? labelled::labels : row -> List.of();
        int[] entries = IntStream.range(0, columns.rows())
                .map(row -> byName() ? entryNamedIn(own.apply(row)) : row)
                .toArray();
        // Reading by rows names a row that has no entry.
        return Arrays.stream(entries).anyMatch(entry -> entry < 0)
                ? null
                : LabelledColumnReader.of(columns, row -> joined(own.apply(row), entries[row]));
    }

    private List<String> joined(List<String> own, int entry) {
        return Stream.concat(own.stream(), rows.get(entry).stream().skip(firstColumn))
                .toList();
    }

    @Override
    public BlockReader read(Share share) {
        return new Reader(inner.read(share)) {
            @Override
            public List<String> labels(int row) {
                return joined(inner.labels(row), entry(row));
            }
        };
    }
}
