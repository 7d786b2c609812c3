package org.eigenpeel.formats;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.eigenpeel.formats.source.Faults;
import org.eigenpeel.solver.BadInputException;
import org.eigenpeel.solver.rows.RowBlock;
import org.eigenpeel.solver.rows.Share;
import org.jspecify.annotations.Nullable;

/**
 * A table whose rows each take an entry of another file: by name if both have distinct names that match, or else in
 * order. Finding the names takes a pass of its own, so rows from a pipe go in order, and are refused if their names do not.
 */
abstract class JoinedRows extends ForwardingTable {
    private final String file;
    private final Map<String, Integer> entries = new HashMap<>();
    private final boolean named;
    /** The label that holds the rows' names, or -1. */
    private final int key;

    /** Messages start with {@code file}. {@code keys} has each entry's name, or is empty. */
    JoinedRows(Table inner, String file, List<String> keys) {
        super(inner);
        this.file = file;
        keys.forEach(name -> entries.put(name, entries.size()));
        named = !keys.isEmpty() && entries.size() == keys.size();
        key = named && !inner.onePass() ? findKey() : -1;
    }

    abstract int entries();

    private int findKey() {
        try (BlockReader reader = inner.read(Share.WHOLE)) {
            return keyOf(reader.next(), reader);
        }
    }

    /** The first label whose values in the block are distinct, and are names of entries. */
    private int keyOf(@Nullable RowBlock block, BlockReader reader) {
        List<List<String>> labels = IntStream.range(0, block == null ? 0 : block.rows())
                .mapToObj(reader::labels)
                .toList();
        return IntStream.range(0, inner.labelNames().size())
                .filter(j -> labels.stream().map(row -> row.get(j)).distinct().count() == labels.size())
                .filter(j -> labels.stream().anyMatch(row -> entries.containsKey(row.get(j))))
                .findFirst()
                .orElse(-1);
    }

    final boolean byName() {
        return key >= 0;
    }

    /** The entry that a row with these labels takes {@link #byName}, or -1. */
    final int entryNamedIn(List<String> labels) {
        return entries.getOrDefault(labels.get(key), -1);
    }

    /** A share does not know how many rows come before it. */
    @Override
    public boolean splittable() {
        return byName() && inner.splittable();
    }

    abstract class Reader extends ForwardingReader {
        private long blockStart;
        private long rows;
        private int pipedKey = -1;

        Reader(BlockReader inner) {
            super(inner);
        }

        @Override
        public @Nullable RowBlock next() {
            RowBlock block = inner.next();
            blockStart = rows;
            rows += block == null ? 0 : block.rows();
            if (!byName() && (block == null ? rows != entries() : rows > entries())) {
                throw new BadInputException(file + " has " + entries() + " entries, but " + name() + " has "
                        + (block == null ? "" : "at least ") + rows + " rows. Give one for each row, in their order.");
            }
            for (int row = 0; byName() && block != null && row < block.rows(); row++) {
                entry(row);
            }
            if (block != null && named && onePass()) {
                requireSameOrder(block);
            }
            return block;
        }

        private void requireSameOrder(RowBlock block) {
            pipedKey = blockStart == 0 ? keyOf(block, inner) : pipedKey;
            int headings = entries.size() - entries();
            for (int row = 0; pipedKey >= 0 && row < block.rows(); row++) {
                String rowName = inner.labels(row).get(pipedKey);
                if (entries.getOrDefault(rowName, -1) != headings + blockStart + row) {
                    throw new BadInputException(
                            file + " does not have " + Faults.quoted(rowName) + " in the same place as " + locate(row)
                                    + ". Put its entries in the rows' order, or save the rows to a file.");
                }
            }
        }

        final int blockRows() {
            return (int) (rows - blockStart);
        }

        final int entry(int row) {
            int entry = byName() ? entryNamedIn(inner.labels(row)) : (int) blockStart + row;
            if (entry < 0) {
                throw new BadInputException(file + " has no entry for "
                        + Faults.quoted(inner.labels(row).get(key)) + " (" + locate(row) + ").");
            }
            return entry;
        }

        @Override
        public @Nullable Region region() {
            return inner.region();
        }
    }
}
