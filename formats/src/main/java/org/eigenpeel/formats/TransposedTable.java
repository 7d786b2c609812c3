package org.eigenpeel.formats;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.eigenpeel.formats.columns.ColumnNames;
import org.eigenpeel.formats.columns.Phrases;
import org.eigenpeel.formats.source.Faults;
import org.eigenpeel.solver.BadInputException;
import org.eigenpeel.solver.rows.ColumnReader;
import org.eigenpeel.solver.rows.RowBlock;
import org.eigenpeel.solver.rows.Shape;
import org.eigenpeel.solver.rows.Share;
import org.eigenpeel.solver.settings.ReadOptions;
import org.jspecify.annotations.Nullable;

/** A table with its samples in columns. Opening it copies the input to a temporary file, unless that is a plain array. */
final class TransposedTable extends ForwardingTable {
    private static final Set<String> SUMMARIES = Set.of(
            "Total", "total", "TOTAL", "Grand Total", "N_unmapped", "N_multimapping", "N_noFeature", "N_ambiguous");

    private final TransposedCells cells;
    private final List<String> sampleNames;
    private final Shape shape;
    private final List<String> notices;

    /** The new columns are named by the set-aside column {@code label}, a column of ids, or the first that was set aside. */
    private TransposedTable(Table inner, @Nullable String label, boolean findIds) {
        super(inner);
        Shape old = inner.shape();
        int naming = namingLabel(inner, label);
        List<String> names = new ArrayList<>();
        long rows = 0;
        try (BlockReader reader = inner.read(Share.WHOLE)) {
            RowBlock block = reader.next();
            if (block == null) {
                throw new BadInputException(name() + " has no rows, so it has no columns when transposed.");
            }
            int ids = findIds ? IdColumn.find(inner, block) : -1;
            int[] samples =
                    IntStream.range(0, old.columns()).filter(j -> j != ids).toArray();
            UnaryOperator<RowBlock> pick = ids < 0 ? UnaryOperator.identity() : Cells.picker(old, samples);
            sampleNames = ids < 0
                    ? old.columnNames()
                    : Arrays.stream(samples).mapToObj(old.columnNames()::get).toList();
            TransposedCells.Copy copy = old.sparse()
                    ? new TransposedCells.Sparse(samples.length)
                    : new TransposedCells.Dense(samples.length);
            cells = copy;
            try {
                for (; block != null; block = reader.next()) {
                    rows += block.rows();
                    Faults.checkedColumns(name() + ", transposed,", rows);
                    copy.add(pick.apply(block));
                    for (int row = 0; (naming >= 0 || ids >= 0) && row < block.rows(); row++) {
                        names.add(naming >= 0 ? reader.labels(row).get(naming) : Cells.text(Cells.at(block, row, ids)));
                    }
                }
                shape = new Shape(samples.length, (int) rows, old.sparse(), copy.finish(), distinct(names), List.of());
            } catch (RuntimeException e) {
                cells.close();
                throw e;
            }
            notices = new ArrayList<>(inner.notices());
            notices.addAll(reader.notices());
            if (ids >= 0) {
                notices.add(name() + ": set aside " + inner.columnName(ids)
                        + " (the features' ids). Name it in --columns if it is a sample.");
            }
        }
    }

    private TransposedTable(Table inner, Table turned) {
        super(inner);
        cells = new TransposedCells.InPlace(turned);
        sampleNames = List.of();
        shape = turned.shape();
        notices = new ArrayList<>(inner.notices());
    }

    /** Transposes the table. The names in the options that are not those of its columns are then those of features. */
    static Table of(Table table, boolean columnsChosen, ReadOptions options) {
        Predicate<String> isColumn = columnTest(table, columnsChosen);
        List<String> columns =
                options.columns().stream().filter(isColumn.negate()).toList();
        List<String> exclude =
                options.exclude().stream().filter(isColumn.negate()).toList();
        String label = options.label();
        Table chosen = columnsChosen
                ? table
                : ChosenColumns.choose(table, options.toBuilder().weights(null).build());
        Table turned = chosen instanceof FileTable file ? file.transposedInPlace() : null;
        TransposedTable transposed = turned != null
                ? new TransposedTable(chosen, turned)
                : new TransposedTable(
                        chosen, label, columns.size() == options.columns().size());
        try {
            ReadOptions features = ReadOptions.builder()
                    .columns(columns)
                    .exclude(exclude)
                    .label(label == null || isColumn.test(label) ? null : label)
                    .weights(options.weights())
                    .build();
            if (!exclude.isEmpty() || !columns.isEmpty()) {
                transposed.requireFeatures(
                        Stream.concat(columns.stream(), exclude.stream()).toList(), table);
            }
            Table result = PreparedTable.choose(transposed, features);
            transposed.noteSummaries(result.shape().columnNames());
            return result;
        } catch (RuntimeException e) {
            transposed.close();
            throw e;
        }
    }

    /** Such as the counts of unassigned reads that HTSeq and STAR write among the genes. */
    private void noteSummaries(List<String> features) {
        List<String> summaries = features.stream()
                .filter(name -> name.startsWith("__") || SUMMARIES.contains(name))
                .limit(8)
                .map(Phrases::argument)
                .toList();
        if (!summaries.isEmpty()) {
            notices.add(name() + ": some rows are named like summaries. Pass --exclude " + String.join(",", summaries)
                    + " if they are no features.");
        }
    }

    private static Predicate<String> columnTest(Table table, boolean columnsChosen) {
        List<String> names = table.shape().columnNames();
        int count = table.shape().columns() + table.labelNames().size();
        if (names.isEmpty()) {
            return name -> ChosenColumns.labelCalled(table, name) >= 0
                    || (columnsChosen
                            ? name.matches("\\d{1,9}") && Integer.parseInt(name) <= count
                            : name.matches("[\\d -]+"));
        }
        return new ColumnNames(
                table.name(),
                Stream.concat(names.stream(), table.labelNames().stream()).toList())::has;
    }

    private void requireFeatures(List<String> wanted, Table original) {
        ColumnNames features = new ColumnNames(name(), shape.columnNames());
        List<String> unknown =
                wanted.stream().filter(name -> !features.has(name)).toList();
        if (!unknown.isEmpty()) {
            throw new BadInputException(name() + " has no sample or feature called " + Phrases.quoted(unknown) + "."
                    + (sampleNames.isEmpty()
                            ? ""
                            : " Its samples are "
                                    + Phrases.quoted(original.shape().columnNames()) + ".")
                    + (shape.columnNames().isEmpty()
                            ? ""
                            : " Its features are " + Phrases.quoted(shape.columnNames()) + "."));
        }
    }

    private static int namingLabel(Table table, @Nullable String label) {
        // The labels of sparse rows with unnamed columns are classes, not names.
        boolean classes = table.shape().sparse() && table.shape().columnNames().isEmpty();
        return table.labelNames().isEmpty() || classes ? -1 : Math.max(0, ChosenColumns.labelCalled(table, label));
    }

    @Override
    public List<String> notices() {
        return List.copyOf(notices);
    }

    @Override
    public String columnName(int column) {
        return shape.nameOf(column);
    }

    /** Columns are matched by name later, so a name that comes again gets a number. */
    private static List<String> distinct(List<String> names) {
        Set<String> taken = new HashSet<>(names);
        Map<String, Integer> uses = new HashMap<>();
        List<String> distinct = new ArrayList<>();
        for (String name : names) {
            String unique = name;
            if (uses.putIfAbsent(name, 0) != null) {
                do {
                    unique = name + "." + uses.merge(name, 1, Integer::sum);
                } while (!taken.add(unique));
            }
            distinct.add(unique);
        }
        return List.copyOf(distinct);
    }

    @Override
    public Shape shape() {
        return shape;
    }

    @Override
    public boolean splittable() {
        return !shape.sparse();
    }

    @Override
    public boolean onePass() {
        return false;
    }

    @Override
    public List<String> labelNames() {
        return sampleNames.isEmpty() ? List.of() : List.of("sample");
    }

    private List<String> labelsOf(int sample) {
        return sampleNames.isEmpty() ? List.of() : List.of(sampleNames.get(sample));
    }

    @Override
    public @Nullable ColumnReader byColumns() {
        ColumnReader columns = cells.byColumns(shape);
        return columns == null ? null : LabelledColumnReader.of(columns, this::labelsOf);
    }

    @Override
    public BlockReader read(Share share) {
        BlockReader reader;
        try {
            reader = cells.read(name(), shape, share);
        } catch (IOException e) {
            throw Faults.unreadable(name(), e);
        }
        return new PassingReader(reader) {
            private int blockStart;
            private int nextRow = (int) share.from(shape.rows());

            @Override
            public @Nullable RowBlock next(Room room) {
                RowBlock block = inner.next(room);
                blockStart = nextRow;
                nextRow += block == null ? 0 : block.rows();
                return block;
            }

            @Override
            public List<String> labels(int row) {
                return labelsOf(blockStart + row);
            }

            @Override
            public String locate(int row) {
                int sample = blockStart + row;
                return name() + " transposed, row "
                        + (sampleNames.isEmpty() ? String.valueOf(sample + 1) : Faults.quoted(sampleNames.get(sample)));
            }
        };
    }

    @Override
    public void close() {
        cells.close();
        inner.close();
    }
}
