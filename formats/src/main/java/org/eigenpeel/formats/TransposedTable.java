package org.eigenpeel.formats;

import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import org.eigenpeel.formats.source.Faults;
import org.eigenpeel.solver.BadInputException;
import org.eigenpeel.solver.rows.RowBlock;
import org.eigenpeel.solver.rows.Shape;
import org.eigenpeel.solver.rows.Share;
import org.jspecify.annotations.Nullable;

/** A table with its samples in columns. Opening it reads the input once, into a temporary file. */
final class TransposedTable extends ForwardingTable {
    private final TransposedCells cells;
    private final List<String> sampleNames;
    private final Shape shape;

    /** The new columns are named by the set-aside column {@code label}, or else by the first that was set aside. */
    TransposedTable(Table inner, @Nullable String label) {
        super(inner);
        Shape old = inner.shape();
        sampleNames = old.columnNames();
        int naming = namingLabel(inner, label);
        List<String> names = new ArrayList<>();
        cells = old.sparse() ? new TransposedCells.Sparse(old.columns()) : new TransposedCells.Dense(old.columns());
        long rows = 0;
        try (BlockReader reader = inner.read(Share.WHOLE)) {
            for (RowBlock block = reader.next(); block != null; block = reader.next()) {
                Faults.checkedColumns(name() + ", transposed,", rows + block.rows());
                cells.add(block);
                rows += block.rows();
                for (int row = 0; naming >= 0 && row < block.rows(); row++) {
                    names.add(reader.labels(row).get(naming));
                }
            }
            if (rows == 0) {
                throw new BadInputException(name() + " has no rows, so it has no columns when transposed.");
            }
            shape = new Shape(old.columns(), (int) rows, old.sparse(), cells.finish(), distinct(names), List.of());
        } catch (RuntimeException e) {
            cells.close();
            throw e;
        }
    }

    private static int namingLabel(Table table, @Nullable String label) {
        List<String> labels = table.labelNames();
        // The labels of sparse rows are classes, not names.
        if (labels.isEmpty() || table.shape().sparse()) {
            return -1;
        }
        return IntStream.range(0, labels.size())
                .filter(i -> labels.get(i).equalsIgnoreCase(label))
                .findFirst()
                .orElse(0);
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

    @Override
    public BlockReader read(Share share) {
        BlockReader reader;
        try {
            reader = cells.read(name(), shape, share);
        } catch (IOException e) {
            throw Faults.unreadable(name(), e);
        }
        return new ForwardingReader(reader) {
            private int blockStart;
            private int nextRow = (int) share.from(shape.rows());

            @Override
            public @Nullable RowBlock next() {
                RowBlock block = inner.next();
                blockStart = nextRow;
                nextRow += block == null ? 0 : block.rows();
                return block;
            }

            @Override
            public List<String> labels(int row) {
                return sampleNames.isEmpty() ? List.of() : List.of(sampleNames.get(blockStart + row));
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
