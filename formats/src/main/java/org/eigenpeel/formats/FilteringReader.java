package org.eigenpeel.formats;

import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import org.eigenpeel.solver.rows.RowBlock;
import org.jspecify.annotations.Nullable;

/** A reader that leaves some of another's rows out. */
abstract class FilteringReader extends PassingReader {
    /** The rows of the inner block that this one is made of; null when it is that block. */
    private int @Nullable [] kept;

    private boolean ended;

    FilteringReader(BlockReader inner) {
        super(inner);
    }

    /** The rows to leave out of the block that the inner reader has just given. */
    abstract BitSet rejected(RowBlock block);

    /** Called once, after the last block. */
    void finish() {}

    @Override
    public final @Nullable RowBlock next(Room room) {
        kept = null;
        for (RowBlock block = inner.next(room); block != null; block = inner.next(room)) {
            BitSet rows = rejected(block);
            if (rows.isEmpty()) {
                return block;
            }
            rows.flip(0, block.rows());
            if (!rows.isEmpty()) {
                kept = rows.stream().toArray();
                return Cells.rows(block, kept);
            }
        }
        if (!ended) {
            ended = true;
            finish();
        }
        return null;
    }

    final int source(int row) {
        return kept == null ? row : kept[row];
    }

    @Override
    final boolean isChanged() {
        return kept != null;
    }

    @Override
    public final List<String> labels(int row) {
        return inner.labels(source(row));
    }

    @Override
    public final String locate(int row) {
        return inner.locate(source(row));
    }

    @Override
    long number(int row) {
        return super.number(source(row));
    }

    @Override
    public final double @Nullable [] weights() {
        double[] all = inner.weights();
        return all == null || kept == null
                ? all
                : Arrays.stream(kept).mapToDouble(row -> all[row]).toArray();
    }
}
