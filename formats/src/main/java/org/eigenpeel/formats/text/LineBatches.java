package org.eigenpeel.formats.text;

import java.io.IOException;
import java.io.InputStream;
import java.util.Arrays;

/** A stretch of bytes, in batches of whole lines for as long as it has line feeds. */
final class LineBatches {
    private static final int FIRST_BYTES = 1 << 14;
    static final int USUAL_BYTES = 1 << 20;
    private static final int MOST_BYTES = 1 << 23;

    private final ReadAhead in;
    private final boolean piped;
    private byte[] bytes = {};
    private int end;
    private int filled;

    /** Reads at most {@code length} bytes. A pipe's lines come out as they arrive. */
    LineBatches(InputStream in, long length, boolean piped) {
        this.in = new ReadAhead(in, length);
        this.piped = piped;
    }

    byte[] bytes() {
        return bytes;
    }

    /** The offset after the batch's last line feed. */
    int end() {
        return end;
    }

    /** Moves on, and returns whether there is another whole line. */
    boolean advance() {
        byte[] old = bytes;
        bytes = old.length < USUAL_BYTES ? new byte[Math.max(FIRST_BYTES, 4 * old.length)] : old;
        filled -= end;
        System.arraycopy(old, end, bytes, 0, filled);
        end = 0;
        int seen = 0;
        while (in.hasMore() && (end == 0 ? makeRoom(seen) : !piped && filled < bytes.length)) {
            seen = filled;
            filled += in.read(bytes, filled, bytes.length - filled);
            for (int at = filled; at > seen && end <= seen; at--) {
                end = bytes[at - 1] == '\n' ? at : end;
            }
        }
        return end > 0;
    }

    /** Reads the next batch's bytes, which may go on while this one is parsed. */
    void fetchNext() {
        if (!piped && bytes.length >= USUAL_BYTES) {
            in.fetch(bytes.length - (filled - end));
        }
    }

    /** Returns whether a line feed is still worth waiting for. Lines that end in carriage returns alone have none. */
    private boolean makeRoom(int seen) {
        if (filled == bytes.length && filled < MOST_BYTES) {
            bytes = Arrays.copyOf(bytes, 2 * filled);
        }
        return filled < bytes.length && !hasLoneReturn(Math.max(0, seen - 1), filled);
    }

    /** Whether a carriage return in this range is followed, within it, by something other than a line feed. */
    boolean hasLoneReturn(int from, int to) {
        for (int at = from; at + 1 < to; at++) {
            if (bytes[at] == '\r' && bytes[at + 1] != '\n') {
                return true;
            }
        }
        return false;
    }

    /** The offset after all the bytes that are held, which go on past the last line. */
    int filled() {
        return filled;
    }

    /** Reads what follows the bytes that are held, as {@link InputStream#read} does. */
    int readOn(byte[] into, int offset, int length) throws IOException {
        while (in.hasMore()) {
            int count = in.read(into, offset, length);
            if (count > 0 || length == 0) {
                return count;
            }
        }
        in.requireWhole();
        return -1;
    }

    void close() throws IOException {
        in.close();
    }
}
