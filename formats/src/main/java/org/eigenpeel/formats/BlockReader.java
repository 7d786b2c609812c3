package org.eigenpeel.formats;

import java.nio.file.Path;
import java.util.List;
import org.eigenpeel.solver.rows.RowBlock;
import org.jspecify.annotations.Nullable;

/** One pass over a table. Its other methods speak of the block that {@link #next} returned last. */
public interface BlockReader extends AutoCloseable {
    /** The next block, which has at least one row and is the caller's to keep; null at the end. */
    @Nullable
    RowBlock next();

    /**
     * The same, but a dense block may lie in {@code room}, and then lasts only as long as that does. Memory that is used
     * again and again is quicker to fill, and BLAS can work on it if it is native.
     */
    default @Nullable RowBlock next(Room room) {
        return next();
    }

    /** Where a dense block lies in a file byte for byte, if it does, so that it can be read again with no spill. */
    default @Nullable Region region() {
        return null;
    }

    /** The set-aside cells of one of the block's rows, as text. */
    default List<String> labels(int row) {
        return List.of();
    }

    /** How a message points at one of the block's rows, such as "iris.csv, line 12". */
    String locate(int row);

    /** The rows left out so far for their missing cells. */
    default long droppedRows() {
        return 0;
    }

    /** A weight above 0 for each of the block's rows, or null when none were given. */
    default double @Nullable [] weights() {
        return null;
    }

    /** What only reading the rows could show, such as a row unlike the rest. It is complete once the pass has ended. */
    default List<String> notices() {
        return List.of();
    }

    @Override
    void close();

    /** A place in a file. */
    record Region(Path file, long offset) {}
}
