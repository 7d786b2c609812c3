package org.eigenpeel.formats.scan;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import org.eigenpeel.formats.source.BulkStream;
import org.jspecify.annotations.Nullable;

/** A stretch of a stream, some of which another thread may fetch, and so decompress, before it is asked for. */
final class ReadAhead extends BulkStream {
    /** The JDK copies each read through a native buffer of the same size, which should stay in cache. */
    private static final int AT_ONCE = 1 << 16;

    private final InputStream in;
    private byte[] fetched = {};
    private int taken;
    private int filled;
    private long unread;
    /** Held back until the bytes before it have been read, as those may have a fault of their own. */
    private @Nullable IOException failure;

    ReadAhead(InputStream in, long length) {
        this.in = in;
        unread = length;
    }

    /** Waits for so many bytes, or for the end, unless some that were fetched earlier are left. */
    void fetch(int count) {
        if (taken == filled) {
            fetched = fetched.length < count ? new byte[count] : fetched;
            taken = 0;
            filled = 0;
            while (filled < count && isOpen()) {
                filled += readOn(fetched, filled, count - filled);
            }
        }
    }

    /** Whether a read may yet give bytes. */
    boolean hasMore() {
        return taken < filled || isOpen();
    }

    /** Returns the number of bytes, which is 0 at the end or at a fault. */
    int readSome(byte[] into, int offset, int length) {
        if (taken == filled) {
            return isOpen() ? readOn(into, offset, length) : 0;
        }
        int count = Math.min(length, filled - taken);
        System.arraycopy(fetched, taken, into, offset, count);
        taken += count;
        return count;
    }

    @Override
    public int read(byte[] into, int offset, int length) throws IOException {
        while (hasMore()) {
            int count = readSome(into, offset, length);
            if (count > 0 || length == 0) {
                return count;
            }
        }
        if (failure != null) {
            throw failure;
        }
        return -1;
    }

    @Override
    public void close() throws IOException {
        in.close();
    }

    private boolean isOpen() {
        return unread > 0 && failure == null;
    }

    private int readOn(byte[] into, int offset, int length) {
        try {
            int count = in.read(into, offset, (int) Math.min(Math.min(length, AT_ONCE), unread));
            unread = count < 0 ? 0 : unread - count;
            return Math.max(0, count);
        } catch (IOException later) {
            failure = later;
        } catch (UncheckedIOException later) {
            failure = later.getCause();
        }
        return 0;
    }
}
