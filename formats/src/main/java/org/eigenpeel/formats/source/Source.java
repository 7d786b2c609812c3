package org.eigenpeel.formats.source;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/** The bytes of one file or pipe, with any compression taken off. */
public interface Source {
    /** What messages call it. */
    String name();

    /** The last extension in lower case, without its dot and before any that compression adds; empty when there is none. */
    String extension();

    /** The first {@code count} bytes, or all of them when there are fewer. It does not use up a pipe. */
    byte[] head(int count) throws IOException;

    /** The bytes from the start. A pipe gives them once. */
    InputStream open() throws IOException;

    /** The file that holds exactly these bytes; null when they are compressed or piped. */
    @Nullable
    Path plainFile();

    /** A file that holds exactly these bytes, spooled for as long as the table is open if there is none. */
    Path seekableFile() throws IOException;

    /** The number of bytes, a guess when they are compressed, or 0 for a pipe. */
    long size();
}
