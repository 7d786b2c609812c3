package org.eigenpeel.formats.source;

import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.util.zip.CRC32;
import java.util.zip.DataFormatException;
import java.util.zip.Inflater;
import java.util.zip.ZipException;

/**
 * Unpacks every member of a gzip stream (RFC 1952). The JDK's own stream ends without a word when a later member's header
 * is damaged or has not yet come down a pipe, which would lose rows silently.
 */
final class GzipStream extends BulkStream {
    private static final int HEADER_CRC = 2;
    private static final int EXTRA = 4;
    private static final int NAME = 8;
    private static final int COMMENT = 16;

    private final InputStream packed;
    private final Inflater inflater = new Inflater(true);
    private final CRC32 crc = new CRC32();
    private final byte[] buffer = new byte[1 << 17];
    private int position;
    private int limit;
    private boolean inMember;
    private volatile boolean closed;

    GzipStream(InputStream packed) {
        this.packed = packed;
    }

    @Override
    public int read(byte[] into, int offset, int length) throws IOException {
        if (length == 0) {
            return 0;
        }
        while (inMember || startMember()) {
            int count = inflate(into, offset, length);
            if (count > 0) {
                crc.update(into, offset, count);
                return count;
            }
            if (inflater.finished()) {
                endMember();
            } else if (fill()) {
                inflater.setInput(buffer, position, limit - position);
            } else {
                throw new EOFException("its gzip data is truncated");
            }
        }
        return -1;
    }

    private synchronized int inflate(byte[] into, int offset, int length) throws IOException {
        if (closed) {
            throw new IOException("it was closed");
        }
        try {
            int count = inflater.inflate(into, offset, length);
            position = limit - inflater.getRemaining();
            return count;
        } catch (DataFormatException e) {
            throw damaged(String.valueOf(e.getMessage()));
        }
    }

    private boolean startMember() throws IOException {
        // Tape and block devices pad with zeros.
        while (fill() && buffer[position] == 0) {
            position++;
        }
        if (!fill()) {
            return false;
        }
        if (number(3) != 0x088B1F) {
            throw damaged("bytes that are not gzip follow the packed data");
        }
        long flags = number(1);
        number(6);
        for (long extra = (flags & EXTRA) == 0 ? 0 : number(2); extra > 0; extra--) {
            number(1);
        }
        for (int text : new int[] {NAME, COMMENT}) {
            boolean more = (flags & text) != 0;
            while (more) {
                more = number(1) != 0;
            }
        }
        number((flags & HEADER_CRC) == 0 ? 0 : 2);
        inflater.reset();
        crc.reset();
        inflater.setInput(buffer, position, limit - position);
        inMember = true;
        return true;
    }

    private void endMember() throws IOException {
        if (number(4) != crc.getValue() || number(4) != (inflater.getBytesWritten() & 0xFFFFFFFFL)) {
            throw damaged("the checksum does not match");
        }
        inMember = false;
    }

    private long number(int bytes) throws IOException {
        long value = 0;
        for (int i = 0; i < bytes; i++) {
            if (!fill()) {
                throw new EOFException("its gzip data is truncated");
            }
            value |= (buffer[position++] & 0xFFL) << (8 * i);
        }
        return value;
    }

    private boolean fill() throws IOException {
        if (position == limit) {
            position = 0;
            limit = Math.max(0, packed.read(buffer));
        }
        return position < limit;
    }

    private static ZipException damaged(String how) {
        return new ZipException("its gzip data is damaged (" + how + ")");
    }

    @Override
    public void close() throws IOException {
        synchronized (this) {
            closed = true;
            inflater.end();
        }
        packed.close();
    }
}
