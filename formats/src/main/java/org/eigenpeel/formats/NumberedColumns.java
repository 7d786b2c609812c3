package org.eigenpeel.formats;

import static java.util.Objects.requireNonNull;

import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.eigenpeel.formats.source.Faults;
import org.eigenpeel.formats.sparse.SparseBuilder;
import org.eigenpeel.solver.BadInputException;
import org.eigenpeel.solver.rows.DenseRows;
import org.eigenpeel.solver.rows.RowBlock;
import org.eigenpeel.solver.rows.Shape;
import org.eigenpeel.solver.rows.Share;
import org.eigenpeel.solver.rows.SparseRows;
import org.eigenpeel.solver.settings.ReadOptions;
import org.jspecify.annotations.Nullable;

/** Applies {@code --columns}, {@code --exclude} and {@code --label} to columns that have only numbers, from 1. */
final class NumberedColumns extends ForwardingTable {
    /** The file's columns that are used, in the order of use. */
    private final int[] used;

    /** The file's column that is set aside as a label, or -1. */
    private final int label;

    private NumberedColumns(Table inner, int[] used, int label) {
        super(inner);
        this.used = used;
        this.label = label;
    }

    /** The table itself when the options choose nothing. */
    static Table choose(Table table, ReadOptions options) {
        String labelName = options.label();
        int label =
                labelName == null || setAside(table, labelName) ? -1 : number(table, "--label", labelName, labelName);
        List<String> exclude = options.exclude().stream()
                .filter(name -> !setAside(table, name))
                .toList();
        if (options.columns().isEmpty() && exclude.isEmpty() && label < 0) {
            return table;
        }
        BitSet left = new BitSet();
        numbers(table, "--exclude", exclude).forEach(left::set);
        if (label >= 0) {
            left.set(label);
        }
        IntStream wanted = options.columns().isEmpty()
                ? IntStream.range(0, table.shape().columns())
                : numbers(table, "--columns", options.columns()).distinct();
        int[] used = wanted.filter(column -> !left.get(column)).toArray();
        if (used.length == 0) {
            throw new BadInputException("--columns, --exclude and --label leave no column of " + table.name() + ".");
        }
        return new NumberedColumns(table, used, label);
    }

    private static boolean setAside(Table table, String name) {
        return table.labelNames().stream().anyMatch(name::equalsIgnoreCase);
    }

    private static IntStream numbers(Table table, String option, List<String> words) {
        return words.stream().flatMapToInt(word -> {
            int dash = word.indexOf('-');
            int first = number(table, option, word, dash < 0 ? word : word.substring(0, dash));
            int last = dash < 0 ? first : number(table, option, word, word.substring(dash + 1));
            if (last < first) {
                throw new BadInputException(
                        option + " has the range " + Faults.quoted(word) + ", which runs backwards.");
            }
            return IntStream.rangeClosed(first, last);
        });
    }

    private static int number(Table table, String option, String word, String digits) {
        int columns = table.shape().columns();
        int number = digits.strip().matches("\\d{1,9}") ? Integer.parseInt(digits.strip()) : 0;
        if (number < 1 || number > columns) {
            throw new BadInputException(option + " has " + Faults.quoted(word) + ", but the columns of " + table.name()
                    + " have no names. Give numbers from 1 to " + columns + ".");
        }
        return number - 1;
    }

    /** A used column's number in the file. */
    String nameOf(int column) {
        return String.valueOf(used[column] + 1);
    }

    @Override
    public Shape shape() {
        Shape all = inner.shape();
        long bytes = all.sparse() ? all.bytes() : all.bytes() / all.columns() * used.length;
        return new Shape(all.rows(), used.length, all.sparse(), bytes, List.of(), List.of());
    }

    @Override
    public List<String> labelNames() {
        return withLabel(inner.labelNames(), String.valueOf(label + 1));
    }

    private List<String> withLabel(List<String> others, String text) {
        return label < 0
                ? others
                : Stream.concat(others.stream(), Stream.of(text)).toList();
    }

    @Override
    public BlockReader read(Share share) {
        int[] places = new int[inner.shape().sparse() ? inner.shape().columns() : 0];
        Arrays.fill(places, -1);
        for (int place = 0; places.length > 0 && place < used.length; place++) {
            places[used[place]] = place;
        }
        return new ForwardingReader(inner.read(share)) {
            private @Nullable RowBlock whole;

            @Override
            public @Nullable RowBlock next() {
                RowBlock block = inner.next();
                whole = block;
                if (block == null) {
                    return null;
                }
                return block instanceof SparseRows sparse ? pick(sparse, places) : pick((DenseRows) block);
            }

            @Override
            public List<String> labels(int row) {
                return label < 0 ? inner.labels(row) : withLabel(inner.labels(row), text(requireNonNull(whole), row));
            }
        };
    }

    private String text(RowBlock block, int row) {
        double[] cell = new double[1];
        if (block instanceof SparseRows sparse) {
            int entry = Arrays.binarySearch(sparse.column(), sparse.start()[row], sparse.start()[row + 1], label);
            cell[0] = entry < 0 ? 0 : sparse.value()[entry];
        } else {
            ((DenseRows) block).copyCells(row, label, 1, cell);
        }
        long whole = (long) cell[0];
        return (double) whole == cell[0] ? Long.toString(whole) : Double.toString(cell[0]);
    }

    private DenseRows pick(DenseRows block) {
        int width = block.type().bytes();
        ByteBuffer cells = ByteBuffer.allocate(block.rows() * used.length * width);
        int from = 0;
        while (from < used.length) {
            int to = from + 1;
            while (to < used.length && used[to] == used[to - 1] + 1) {
                to++;
            }
            for (int row = 0; row < block.rows(); row++) {
                int source = (row * block.columns() + used[from]) * width;
                cells.put((row * used.length + from) * width, block.cells(), source, (to - from) * width);
            }
            from = to;
        }
        return new DenseRows(block.rows(), used.length, block.type(), cells);
    }

    private SparseRows pick(SparseRows block, int[] places) {
        SparseBuilder builder = new SparseBuilder(used.length);
        for (int row = 0; row < block.rows(); row++) {
            for (int entry = block.start()[row]; entry < block.start()[row + 1]; entry++) {
                int place = places[block.column()[entry]];
                if (place >= 0) {
                    builder.add(place, block.value()[entry]);
                }
            }
            builder.endRow();
        }
        return builder.take();
    }
}
