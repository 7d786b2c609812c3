package org.eigenpeel.formats.columns;

import java.util.List;

/** One pass over the records of a text table or a sheet, titles and header included. */
public interface Records extends AutoCloseable {
    /** Hands the next record to the sink; false at the end. */
    boolean next(CellSink sink);

    /** As {@link #next}, for a pass that hands every record to the same sink. */
    default boolean nextRow(RowSink sink) {
        return next(sink);
    }

    /** How a message points at a record. */
    String locate(long line);

    /** Whether a record may leave out its last cells when they are empty, as the rows of a sheet do. */
    boolean omitsEmptyCells();

    /** What was assumed about the records so far. */
    default List<String> notices() {
        return List.of();
    }

    @Override
    void close();
}
