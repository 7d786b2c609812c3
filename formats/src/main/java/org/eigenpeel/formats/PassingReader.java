package org.eigenpeel.formats;

import org.eigenpeel.solver.rows.RowBlock;
import org.jspecify.annotations.Nullable;

/** A reader that as a rule hands another's blocks on as they are. It keeps none, since the next may take the same room. */
abstract class PassingReader extends ForwardingReader {
    PassingReader(BlockReader inner) {
        super(inner);
    }

    @Override
    public final @Nullable RowBlock next() {
        return next(Room.NEW_EACH_TIME);
    }

    @Override
    public abstract @Nullable RowBlock next(Room room);

    /** Whether the last block is not the other's own. */
    boolean isChanged() {
        return false;
    }

    @Override
    public final @Nullable Region region() {
        return isChanged() ? null : inner.region();
    }
}
