package org.eigenpeel.formats.source;

import java.io.IOException;
import org.eigenpeel.formats.Table;
import org.eigenpeel.solver.settings.ReadOptions;

/**
 * A file format. Its tables give a missing cell as NaN, and let infinities through: the policy for both, and transposing,
 * are applied once for all formats. A format that names its columns also applies the options that choose among them.
 */
public interface Format {
    /** Whether the content, or failing that the extension, says that the source is in this format. */
    boolean recognises(Source source) throws IOException;

    Table open(Source source, ReadOptions options) throws IOException;

    /** Whether {@link #open} applies the options columns, exclude and label itself, even to a file with no header. */
    default boolean choosesColumns() {
        return true;
    }

    /** Whether its files are sparse or dense according to their rows, so that the parts of one table may differ. */
    default boolean sparseByContent() {
        return false;
    }
}
