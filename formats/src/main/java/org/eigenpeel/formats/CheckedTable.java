package org.eigenpeel.formats;

import java.util.BitSet;
import java.util.List;
import java.util.function.IntFunction;
import org.eigenpeel.solver.BadInputException;
import org.eigenpeel.solver.rows.ColumnReader;
import org.eigenpeel.solver.rows.RowBlock;
import org.eigenpeel.solver.rows.Share;
import org.eigenpeel.solver.settings.Missing;
import org.jspecify.annotations.Nullable;

/** Applies {@code --missing}, and refuses infinities. */
final class CheckedTable extends ForwardingTable {
    private final Missing missing;
    private final IntFunction<String> columnName;

    /** Messages call a column by {@code columnName}, since its number may have changed on the way from the file. */
    CheckedTable(Table inner, Missing missing, IntFunction<String> columnName) {
        super(inner);
        this.missing = missing;
        this.columnName = columnName;
    }

    @Override
    public @Nullable ColumnReader byColumns() {
        return inner.byColumns();
    }

    @Override
    public BlockReader read(Share share) {
        if (share.count() > 1 && !splittable()) {
            throw new IllegalArgumentException(name() + " cannot be read in shares");
        }
        return new Reader(inner.read(share));
    }

    private final class Reader extends ForwardingReader {
        /** The rows of the inner block that this one is made of; null when it is that block. */
        private int @Nullable [] kept;

        private long dropped;

        Reader(BlockReader inner) {
            super(inner);
        }

        @Override
        public @Nullable RowBlock next() {
            kept = null;
            for (RowBlock block = inner.next(); block != null; block = inner.next()) {
                if (Cells.finite(block)) {
                    return block;
                }
                BitSet gaps = rowsWithGaps(block);
                if (missing == Missing.MEAN) {
                    return block;
                }
                dropped += gaps.cardinality();
                gaps.flip(0, block.rows());
                if (!gaps.isEmpty()) {
                    int[] rows = gaps.stream().toArray();
                    kept = rows;
                    return Cells.rows(block, rows);
                }
            }
            return null;
        }

        private BitSet rowsWithGaps(RowBlock block) {
            BitSet gaps = new BitSet();
            Cells.forEach(block, (row, column, value) -> {
                if (Double.isInfinite(value)) {
                    throw fault(row, column, "is infinite. Correct it, or leave the column out with --exclude.");
                }
                if (Double.isNaN(value)) {
                    if (missing == Missing.ERROR) {
                        throw fault(
                                row,
                                column,
                                "is missing (empty, NA or NaN). Use --missing drop to leave such rows out, or"
                                        + " --missing mean to fill the gaps.");
                    }
                    gaps.set(row);
                }
            });
            return gaps;
        }

        private BadInputException fault(int row, int column, String what) {
            return new BadInputException(
                    inner.locate(row) + ", column " + columnName.apply(column) + ": the value " + what);
        }

        @Override
        public @Nullable Region region() {
            return kept == null ? inner.region() : null;
        }

        @Override
        public List<String> labels(int row) {
            return inner.labels(kept == null ? row : kept[row]);
        }

        @Override
        public String locate(int row) {
            return inner.locate(kept == null ? row : kept[row]);
        }

        @Override
        public long droppedRows() {
            return dropped;
        }
    }
}
