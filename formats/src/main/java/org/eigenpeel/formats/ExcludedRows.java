package org.eigenpeel.formats;

import java.util.BitSet;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.eigenpeel.formats.columns.Phrases;
import org.eigenpeel.solver.BadInputException;
import org.eigenpeel.solver.rows.ColumnReader;
import org.eigenpeel.solver.rows.RowBlock;
import org.eigenpeel.solver.rows.Share;
import org.jspecify.annotations.Nullable;

/** Numbers the rows, and applies {@code --exclude-rows}: a name in any set-aside column, or #N for row N. */
final class ExcludedRows extends ForwardingTable {
    private final List<String> given;
    private final Map<Long, String> byNumber = new HashMap<>();
    private final Map<String, String> byName = new HashMap<>();

    ExcludedRows(Table inner, List<String> given) {
        super(inner);
        this.given = given;
        for (String name : given) {
            if (name.matches(labelNames().isEmpty() ? "#?\\d{1,18}" : "#\\d{1,18}")) {
                byNumber.put(Long.parseLong(name.replace("#", "")), name);
            } else {
                byName.put(name.toLowerCase(Locale.ROOT), name);
            }
        }
        if (labelNames().isEmpty() && !byName.isEmpty()) {
            throw new BadInputException(
                    "--exclude-rows has " + Phrases.quoted(List.copyOf(byName.values())) + ", but the rows of " + name()
                            + " have no names. Give their numbers from 1, or name them with --label or --labels.");
        }
    }

    /**
     * Advice that leaves out just this row: by its name if that is its own, or else by its number. With neither, the
     * advice is to remove the row.
     */
    static String advice(BlockReader reader, int row, int rows) {
        List<String> labels = reader.labels(row);
        String name = labels.isEmpty() ? "" : labels.get(0);
        // A name that a neighbour shares is a class's.
        for (int other = Math.max(0, row - 20); other < Math.min(rows, row + 20) && !name.isEmpty(); other++) {
            name = other != row && reader.labels(other).get(0).equalsIgnoreCase(name) ? "" : name;
        }
        long number = reader instanceof ForwardingReader numbered ? numbered.number(row) : 0;
        name = name.isEmpty() && number > 0 ? "#" + number : name;
        return name.isEmpty() ? "remove the row" : "pass --exclude-rows " + Phrases.argument(name);
    }

    /** Only a pass over all rows knows their numbers, and can tell that a name matched none. */
    @Override
    public boolean splittable() {
        return given.isEmpty() && inner.splittable();
    }

    @Override
    public @Nullable ColumnReader byColumns() {
        return given.isEmpty() ? inner.byColumns() : null;
    }

    @Override
    public BlockReader read(Share share) {
        return new Reader(inner.read(share), share.count() == 1);
    }

    private final class Reader extends FilteringReader {
        private final boolean whole;
        private final Set<String> found = new HashSet<>();
        private long blockStart;
        private long rows;
        private long leftOut;

        Reader(BlockReader inner, boolean whole) {
            super(inner);
            this.whole = whole;
        }

        @Override
        BitSet rejected(RowBlock block) {
            blockStart = rows;
            rows += block.rows();
            BitSet rejected = new BitSet();
            for (int row = 0; row < block.rows() && !given.isEmpty(); row++) {
                boolean match = note(byNumber.get(blockStart + row + 1));
                for (String label : byName.isEmpty() ? List.<String>of() : inner.labels(row)) {
                    match |= note(byName.get(label.toLowerCase(Locale.ROOT)));
                }
                rejected.set(row, match);
            }
            leftOut += rejected.cardinality();
            return rejected;
        }

        private boolean note(@Nullable String name) {
            if (name != null) {
                found.add(name);
            }
            return name != null;
        }

        @Override
        void finish() {
            if (found.size() < byName.size() + byNumber.size()) {
                List<String> unknown = Stream.concat(byName.values().stream(), byNumber.values().stream())
                        .filter(name -> !found.contains(name))
                        .toList();
                throw new BadInputException("--exclude-rows has " + Phrases.quoted(unknown) + ", but " + name()
                        + " has no such row. Give a name that " + "a set-aside column holds, or '#N' for row N of "
                        + rows + ".");
            }
        }

        @Override
        long number(int row) {
            return whole ? blockStart + source(row) + 1 : 0;
        }

        @Override
        public List<String> notices() {
            return leftOut == 0
                    ? inner.notices()
                    : Cells.append(
                            inner.notices(), "Left out " + Phrases.count(leftOut, "row") + " for --exclude-rows.");
        }
    }
}
