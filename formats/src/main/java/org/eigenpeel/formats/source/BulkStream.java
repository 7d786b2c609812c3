package org.eigenpeel.formats.source;

import java.io.IOException;
import java.io.InputStream;

/** A stream that is read by the array, and makes a single byte's read from that. */
public abstract class BulkStream extends InputStream {
    @Override
    public abstract int read(byte[] into, int offset, int length) throws IOException;

    @Override
    public final int read() throws IOException {
        byte[] one = new byte[1];
        return read(one, 0, 1) < 0 ? -1 : one[0] & 0xFF;
    }
}
