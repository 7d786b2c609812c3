package org.eigenpeel.node;

import java.util.List;
import org.eigenpeel.formats.BlockReader;
import org.eigenpeel.formats.Room;
import org.eigenpeel.solver.rows.RowBlock;
import org.eigenpeel.solver.rows.Share;
import org.jspecify.annotations.Nullable;

/** A share of an input that cannot be split: all of it is read, and every n-th block kept. */
final class DealtReader implements BlockReader {
    private final BlockReader whole;
    private final Share share;
    private long blocks;

    DealtReader(BlockReader whole, Share share) {
        this.whole = whole;
        this.share = share;
    }

    @Override
    public @Nullable RowBlock next() {
        return next(Room.NEW_EACH_TIME);
    }

    @Override
    public @Nullable RowBlock next(Room room) {
        RowBlock block;
        do {
            block = whole.next(room);
        } while (block != null && blocks++ % share.count() != share.index());
        return block;
    }

    @Override
    public @Nullable Region region() {
        return whole.region();
    }

    @Override
    public String locate(int row) {
        return whole.locate(row);
    }

    // Every share sees every dropped row, and only one may count it.
    @Override
    public long droppedRows() {
        return share.index() == 0 ? whole.droppedRows() : 0;
    }

    @Override
    public double @Nullable [] weights() {
        return whole.weights();
    }

    @Override
    public List<String> notices() {
        return whole.notices();
    }

    @Override
    public void close() {
        whole.close();
    }
}
