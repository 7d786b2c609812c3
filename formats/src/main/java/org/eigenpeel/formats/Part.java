package org.eigenpeel.formats;

import java.io.IOException;
import java.util.List;
import org.eigenpeel.formats.source.Faults;
import org.eigenpeel.formats.source.Source;
import org.eigenpeel.solver.rows.Shape;
import org.eigenpeel.solver.settings.ReadOptions;
import org.jspecify.annotations.Nullable;

/**
 * What is kept of one file of many while it is closed.
 *
 * @param settled the options with what its scan found
 * @param pipe its spooled source if it came from a pipe, which cannot be opened again
 */
record Part(
        String input,
        long size,
        Shape shape,
        boolean splittable,
        ReadOptions settled,
        @Nullable Source pipe) {

    /** The part's table, for the caller to close. */
    Table open(ReadOptions options) {
        if (pipe == null) {
            return FileTable.open(InputPaths.source(input), options, false);
        }
        try {
            return Formats.of(pipe, options).open(pipe, options);
        } catch (IOException e) {
            throw Faults.unreadable(pipe.name(), e);
        }
    }

    /** A part that was scanned for its width takes the width that all share. */
    Shape shapeUnder(ReadOptions common, ReadOptions given) {
        Integer features = common.features();
        boolean scanned = given.features() == null && settled.features() != null;
        return scanned && features != null
                ? new Shape(shape.rows(), features, true, shape.bytes(), List.of(), List.of())
                : shape;
    }
}
