package org.eigenpeel.formats;

import java.nio.ByteBuffer;
import java.util.BitSet;
import java.util.List;
import org.eigenpeel.solver.rows.CellType;
import org.eigenpeel.solver.rows.ColumnReader;
import org.eigenpeel.solver.rows.DenseRows;
import org.eigenpeel.solver.rows.RowBlock;
import org.eigenpeel.solver.rows.Share;
import org.eigenpeel.solver.settings.Missing;
import org.jspecify.annotations.Nullable;

/**
 * Puts zeros in the columns that are missing in every row, such as the land cells of an ocean grid, so that they get no
 * weight in any component.
 */
final class EmptyColumns extends ForwardingTable {
    private final Missing missing;
    /** For scores: the columns to which the model gives no weight. Null for a fit, which finds them in the rows. */
    private final @Nullable BitSet unused;

    private @Nullable BitSet emptyThroughout;

    EmptyColumns(Table inner, Missing missing, @Nullable BitSet unused) {
        super(inner);
        this.missing = missing;
        this.unused = unused;
    }

    @Override
    public @Nullable ColumnReader byColumns() {
        return inner.byColumns();
    }

    @Override
    public BlockReader read(Share share) {
        return new PassingReader(inner.read(share)) {
            // Scores must drop the rows that the fit dropped, and a column of zeros with some gaps is unused too.
            private @Nullable BitSet empty = missing == Missing.DROP && !onePass() ? null : unused;
            private String firstRow = "";

            @Override
            public @Nullable RowBlock next(Room room) {
                RowBlock block = inner.next(room);
                if (!(block instanceof DenseRows dense)) {
                    return block;
                }
                if (empty == null) {
                    empty = find(dense, share);
                    if (unused != null) {
                        empty.and(unused);
                    }
                    firstRow = empty.isEmpty() ? "" : inner.locate(0);
                }
                if (empty.isEmpty()) {
                    return block;
                }
                BitSet filled = unused == null ? filled(dense, empty) : new BitSet();
                if (!filled.isEmpty()) {
                    throw CheckedTable.missingCell(firstRow, columnName(filled.nextSetBit(0)));
                }
                return withZeros(dense, empty, room);
            }

            @Override
            boolean isChanged() {
                return empty != null && !empty.isEmpty();
            }

            @Override
            public List<String> notices() {
                if (unused != null || empty == null || empty.isEmpty()) {
                    return inner.notices();
                }
                int count = empty.cardinality();
                List<String> names =
                        empty.stream().limit(5).mapToObj(j -> columnName(j)).toList();
                return Cells.append(
                        inner.notices(),
                        "Missing in every row, so given no weight: column" + (count == 1 ? " " : "s ")
                                + String.join(", ", names) + (count > 5 ? " and " + (count - 5) + " more." : "."));
            }
        };
    }

    /**
     * The columns that are empty in the first block. When a missing cell is an error anyway, a pass over all rows can
     * check them as it goes. Any other pass has to look ahead.
     */
    private BitSet find(DenseRows first, Share share) {
        BitSet empty = new BitSet();
        if (Cells.finite(first) || (missing == Missing.DROP && onePass())) {
            return empty;
        }
        empty.set(0, first.columns());
        empty.andNot(filled(first, empty));
        if (!empty.isEmpty() && (missing != Missing.ERROR || share.count() > 1)) {
            empty = lookAhead(empty);
        }
        return empty.cardinality() == first.columns() ? new BitSet() : empty;
    }

    /** Those of the candidates that are empty in every row. Any share's candidates include them all, so one pass serves. */
    private synchronized BitSet lookAhead(BitSet candidates) {
        if (emptyThroughout == null) {
            try (BlockReader all = inner.read(Share.WHOLE)) {
                while (!candidates.isEmpty() && all.next() instanceof DenseRows block) {
                    candidates.andNot(filled(block, candidates));
                }
            }
            emptyThroughout = candidates;
        }
        return emptyThroughout;
    }

    private static BitSet filled(DenseRows block, BitSet columns) {
        BitSet filled = new BitSet();
        int[] places = columns.stream().toArray();
        double[] cells = new double[block.columns()];
        for (int row = 0; row < block.rows(); row++) {
            block.copyRow(row, cells);
            for (int column : places) {
                if (!Double.isNaN(cells[column])) {
                    filled.set(column);
                }
            }
        }
        return filled;
    }

    /** The block may lie in {@code room} itself. */
    private static DenseRows withZeros(DenseRows block, BitSet columns, Room room) {
        if (Cells.finite(block)) {
            return block;
        }
        int size = block.cells().limit();
        DenseRows copy = new DenseRows(
                block.rows(), block.columns(), block.type(), room.take(size).put(0, block.cells(), 0, size));
        int[] places = columns.stream().toArray();
        for (int row = 0; row < block.rows(); row++) {
            clearGaps(copy.slice(row, row + 1), places);
        }
        return copy;
    }

    private static void clearGaps(DenseRows row, int[] places) {
        ByteBuffer cells = row.cells();
        boolean single = row.type() == CellType.FLOAT32;
        for (int column : places) {
            if (single && Float.isNaN(cells.getFloat(column * Float.BYTES))) {
                cells.putFloat(column * Float.BYTES, 0);
            } else if (!single && Double.isNaN(cells.getDouble(column * Double.BYTES))) {
                cells.putDouble(column * Double.BYTES, 0);
            }
        }
    }
}
