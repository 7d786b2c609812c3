package org.eigenpeel.formats;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.eigenpeel.formats.columns.ColumnNames;
import org.eigenpeel.formats.source.Faults;
import org.eigenpeel.solver.BadInputException;
import org.eigenpeel.solver.rows.RowBlock;
import org.eigenpeel.solver.rows.Shape;
import org.eigenpeel.solver.rows.Share;
import org.eigenpeel.solver.settings.ReadOptions;
import org.jspecify.annotations.Nullable;

/** Some of a table's columns, in any order. Sparse rows stay sparse. */
final class ChosenColumns extends ForwardingTable {
    /** The inner table's columns that are used, in the order of use. */
    private final int[] used;
    /** The inner table's column that is set aside as a label, or -1. */
    private final int label;
    /** The inner table's column that gives the rows' weights, or -1. */
    private final int weights;

    private final Shape shape;

    ChosenColumns(Table inner, int[] used, int label, int weights) {
        super(inner);
        this.used = used;
        this.label = label;
        this.weights = weights;
        if (used.length == 0) {
            throw new BadInputException(
                    "--columns, --exclude, --label and --weights leave no column of " + name() + ".");
        }
        Shape all = inner.shape();
        long bytes = all.sparse() ? all.bytes() : all.bytes() / all.columns() * used.length;
        List<String> names = all.columnNames().isEmpty()
                ? List.of()
                : Arrays.stream(used).mapToObj(all.columnNames()::get).toList();
        shape = new Shape(all.rows(), used.length, all.sparse(), bytes, names, List.of());
    }

    /**
     * Applies the options columns, exclude, label and weights, by name or else by number from 1. Under transpose, it
     * passes over the names that no column has. The result is the table itself when they choose nothing.
     */
    static Table choose(Table table, ReadOptions options) {
        Finder finder = new Finder(table, options.transpose());
        boolean all = options.columns().isEmpty()
                || options.columns().equals(table.shape().columnNames());
        int[] wanted = finder.find("--columns", all ? List.of() : options.columns());
        int[] excluded = finder.find("--exclude", notSetAside(table, options.exclude()));
        int label = finder.one("--label", options.label());
        int weights = finder.one("--weights", options.weights());
        if (wanted.length == 0 && excluded.length == 0 && label < 0 && weights < 0) {
            return table;
        }
        BitSet left = new BitSet();
        for (int column : excluded) {
            left.set(column);
        }
        IntStream candidates = wanted.length == 0
                ? IntStream.range(0, table.shape().columns())
                : Arrays.stream(wanted).distinct();
        int[] used = candidates
                .filter(j -> !left.get(j) && j != label && j != weights)
                .toArray();
        return new ChosenColumns(table, used, label, weights);
    }

    /** The place among the table's labels of the one with this name, or -1. */
    static int labelCalled(Table table, @Nullable String name) {
        List<String> labels = table.labelNames();
        int place = 0;
        while (place < labels.size() && !labels.get(place).equalsIgnoreCase(name)) {
            place++;
        }
        return place < labels.size() ? place : -1;
    }

    private static List<String> notSetAside(Table table, List<String> names) {
        List<String> rest = new ArrayList<>();
        for (String name : names) {
            if (labelCalled(table, name) < 0) {
                rest.add(name);
            }
        }
        return rest;
    }

    @Override
    public Shape shape() {
        return shape;
    }

    @Override
    public String columnName(int column) {
        return inner.columnName(used[column]);
    }

    @Override
    public List<String> labelNames() {
        List<String> names = inner.shape().columnNames();
        return label < 0
                ? inner.labelNames()
                : Cells.append(inner.labelNames(), names.isEmpty() ? String.valueOf(label + 1) : names.get(label));
    }

    @Override
    public BlockReader read(Share share) {
        UnaryOperator<RowBlock> pick = Cells.picker(inner.shape(), used);
        return new ForwardingReader(inner.read(share)) {
            private @Nullable RowBlock whole;

            @Override
            public @Nullable RowBlock next() {
                whole = inner.next();
                return whole == null ? null : pick.apply(whole);
            }

            @Override
            public List<String> labels(int row) {
                return label < 0
                        ? inner.labels(row)
                        : Cells.append(inner.labels(row), Cells.text(Cells.at(requireNonNull(whole), row, label)));
            }

            @Override
            public double @Nullable [] weights() {
                return weights < 0 ? inner.weights() : Cells.column(requireNonNull(whole), weights);
            }
        };
    }

    /** Indexes the names only if one is asked for, as there may be millions. */
    private static final class Finder {
        private final Table table;
        private final boolean lenient;
        private @Nullable ColumnNames names;

        Finder(Table table, boolean lenient) {
            this.table = table;
            this.lenient = lenient;
        }

        int one(String option, @Nullable String word) {
            int[] found = word == null || labelCalled(table, word) >= 0 ? new int[0] : find(option, List.of(word));
            return found.length == 0 ? -1 : found[0];
        }

        int[] find(String option, List<String> words) {
            if (words.isEmpty()) {
                return new int[0];
            }
            if (table.shape().columnNames().isEmpty()) {
                return words.stream()
                        .filter(word -> !lenient || word.matches("[\\d -]+"))
                        .flatMapToInt(word -> range(option, word))
                        .toArray();
            }
            if (names == null) {
                names = new ColumnNames(table.name(), table.shape().columnNames());
            }
            return names.find(lenient ? words.stream().filter(names::has).toList() : words);
        }

        private IntStream range(String option, String word) {
            int dash = word.indexOf('-');
            int first = number(option, word, dash < 0 ? word : word.substring(0, dash));
            int last = dash < 0 ? first : number(option, word, word.substring(dash + 1));
            if (last < first) {
                throw new BadInputException(
                        option + " has the range " + Faults.quoted(word) + ", which runs backwards.");
            }
            return IntStream.rangeClosed(first, last);
        }

        private int number(String option, String word, String digits) {
            int columns = table.shape().columns();
            int number = digits.strip().matches("\\d{1,9}") ? Integer.parseInt(digits.strip()) : 0;
            if (number < 1 || number > columns) {
                throw new BadInputException(option + " has " + Faults.quoted(word) + ", but the columns of "
                        + table.name() + " have no names. Give numbers from 1 to " + columns + ".");
            }
            return number - 1;
        }
    }
}
