package org.eigenpeel.formats.parquet;

import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.parquet.format.RowGroup;
import org.eigenpeel.formats.BlockReader;
import org.eigenpeel.formats.Table;
import org.eigenpeel.formats.columns.BlockBuilder;
import org.eigenpeel.formats.columns.Column;
import org.eigenpeel.formats.columns.Column.Content;
import org.eigenpeel.formats.columns.Phrases;
import org.eigenpeel.formats.columns.Selection;
import org.eigenpeel.formats.source.Faults;
import org.eigenpeel.formats.source.Source;
import org.eigenpeel.solver.BadInputException;
import org.eigenpeel.solver.rows.DenseRows;
import org.eigenpeel.solver.rows.Shape;
import org.eigenpeel.solver.rows.Share;
import org.eigenpeel.solver.settings.ReadOptions;
import org.jspecify.annotations.Nullable;

/** One Parquet file. Its schema says what each column holds, so nothing is guessed. */
final class ParquetTable implements Table {
    private final String name;
    private final boolean plain;
    private final Path file;
    private final Footer footer;
    private final Selection selection;
    private final List<Field> used;
    private final List<Field> aside = new ArrayList<>();
    private final List<String> labelNames = new ArrayList<>();
    private final List<String> notices = new ArrayList<>();
    private final @Nullable VectorColumn vectors;
    private final Shape shape;

    ParquetTable(Source source, ReadOptions options) throws IOException {
        name = source.name();
        plain = source.plainFile() != null;
        file = source.seekableFile();
        footer = Footer.read(name, file);
        List<Column> columns = footer.fields().stream()
                .map(field -> new Column(field.name(), content(field)))
                .toList();
        vectors = chooseVectors(columns, options);
        ReadOptions chosen = vectors == null
                ? options
                : options.toBuilder().columns(List.of(vectors.field().name())).build();
        selection = new Selection(name, columns, true, chosen);
        used = vectors != null
                ? List.of()
                : Arrays.stream(selection.used()).mapToObj(this::numericField).toList();
        int[] asidePlaces = selection.aside();
        List<String> asideNames = selection.asideNames();
        for (int i = 0; i < asidePlaces.length; i++) {
            Field field = footer.fields().get(asidePlaces[i]);
            if (field.isFlat()) {
                aside.add(field);
                labelNames.add(asideNames.get(i));
            }
        }
        if (vectors != null) {
            shape = vectors.shape(name, footer);
            return;
        }
        used.forEach(field -> footer.requireKnownCodec(name, field));
        long rowBytes = inspectFirstRows();
        shape = new Shape(
                footer.rows(), used.size(), false, footer.rows() * rowBytes, selection.usedNames(), List.of());
    }

    /** The vector column that {@code --columns} names, or else one that is wider than all numeric columns together. */
    private @Nullable VectorColumn chooseVectors(List<Column> columns, ReadOptions options) throws IOException {
        Predicate<String> declined = column -> column.equalsIgnoreCase(options.label())
                || column.equalsIgnoreCase(options.weights())
                || options.exclude().stream().anyMatch(column::equalsIgnoreCase);
        long numeric = columns.stream()
                .filter(column -> column.content() == Content.NUMBERS && !declined.test(column.name()))
                .count();
        boolean named = !options.columns().isEmpty();
        List<VectorColumn> found = new ArrayList<>();
        for (Field field : footer.fields()) {
            boolean wanted = !field.isFlat()
                    && !declined.test(field.name())
                    && (!named || options.columns().stream().anyMatch(field.name()::equalsIgnoreCase));
            VectorColumn column = wanted ? VectorColumn.of(name, file, footer, field) : null;
            if (column == null) {
                continue;
            }
            String quoted = Faults.quoted(field.name());
            if (named && options.columns().size() > 1) {
                throw new BadInputException(name + ": column " + quoted
                        + " holds vectors, which cannot be joined to other columns. Name it alone in --columns.");
            } else if (footer.rows() == 0
                    || (column.width() > 0 && (named || numeric == 0))
                    || (column.holdsVectors() && column.width() > numeric)) {
                found.add(column);
            } else if (column.holdsVectors()) {
                notices.add(name + ": the vectors of " + column.width() + " in " + quoted
                        + " are not used. Pass --columns " + quoted + " to make them the rows.");
            }
        }
        if (found.stream().anyMatch(VectorColumn::holdsVectors)) {
            found.removeIf(column -> !column.holdsVectors());
        }
        if (found.size() > 1 && footer.rows() > 0) {
            List<String> choices = found.stream()
                    .map(column -> Faults.quoted(column.field().name()) + " (length " + column.width() + ")")
                    .toList();
            throw new BadInputException(name + " has several columns of vectors. Choose one with --columns: "
                    + Phrases.list(choices, 12) + ".");
        }
        if (!found.isEmpty() && !named && columns.size() > 1) {
            notices.clear();
            notices.add(name + ": the rows are the vectors in "
                    + Faults.quoted(found.get(0).field().name()) + ", and the other columns are set aside.");
        }
        return found.isEmpty() ? null : found.get(0);
    }

    @Override
    public String name() {
        return name;
    }

    @Override
    public Shape shape() {
        return shape;
    }

    /** A row group belongs to the share in which its middle row falls. */
    @Override
    public BlockReader read(Share share) {
        List<RowGroup> groups = new ArrayList<>();
        long start = 0;
        long firstRow = 0;
        for (RowGroup group : footer.groups()) {
            long middle = start + group.getNum_rows() / 2;
            start += group.getNum_rows();
            if (middle < share.from(footer.rows())) {
                firstRow = start;
            } else if (middle < share.to(footer.rows())) {
                groups.add(group);
            }
        }
        try {
            return new RowGroupReader(name, file, groups, firstRow, used, vectors, aside);
        } catch (IOException failure) {
            throw Faults.unreadable(name, failure);
        }
    }

    @Override
    public boolean splittable() {
        return plain && footer.groups().size() > 1;
    }

    @Override
    public List<String> notices() {
        return Stream.concat(selection.notices().stream(), notices.stream()).toList();
    }

    @Override
    public List<String> labelNames() {
        return List.copyOf(labelNames);
    }

    private Content content(Field field) {
        if (field.isFlat() && footer.index().contains(field.name())) {
            return Content.INDEX;
        }
        return field.content() == Content.NUMBERS && footer.allNull(field) ? Content.EMPTY : field.content();
    }

    private Field numericField(int column) {
        Field field = footer.fields().get(column);
        if (field.content() != Content.NUMBERS && field.content() != Content.EMPTY) {
            throw new BadInputException(name + ": " + selection.mention(column) + " is not stored as numbers ("
                    + field.content().description() + "). Convert it, or leave it out of --columns.");
        }
        return field;
    }

    /** Warns of columns that count the rows, and gives the bytes that a row takes in memory. */
    private long inspectFirstRows() throws IOException {
        RowGroup first = footer.groups().stream()
                .filter(group -> group.getNum_rows() > 0)
                .findFirst()
                .orElse(null);
        if (first == null) {
            return 0;
        }
        int rows = (int) Math.min(first.getNum_rows(), DenseRows.blockRows(used.size()));
        // Column by column, and no more of them than it takes: even one row means unpacking a page of each.
        // Counters, dates and codes are never negative.
        try (FileChannel channel = FileChannel.open(file)) {
            FlatRows flat = new FlatRows(name, channel, used);
            selection.warnOfCounters(column -> Footer.hasNegativeFloat(first, used.get(column))
                    ? new double[0]
                    : flat.firstValues(first, column, Math.min(rows, 100)));
            boolean bytes = IntStream.range(0, used.size())
                    .allMatch(column ->
                            Arrays.stream(flat.firstValues(first, column, rows)).allMatch(BlockBuilder::isByte));
            return (long) used.size() * (bytes ? 1 : Double.BYTES);
        }
    }
}
