package org.eigenpeel.formats.scan;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.SequenceInputStream;
import java.util.Arrays;
import java.util.List;
import java.util.function.Supplier;
import org.eigenpeel.solver.linalg.Lanes;

/** A stretch of bytes, in batches of whole lines for as long as it has line feeds. */
public final class LineBatches {
    public static final int USUAL_BYTES = 1 << 20;
    private static final int PARTS = 16;
    private static final int LEAST_PART_BYTES = 1 << 14;
    private static final int FIRST_BYTES = 1 << 14;
    private static final int MOST_BYTES = 1 << 23;

    private final ReadAhead in;
    private final boolean piped;
    private byte[] bytes = {};
    /** The offset after the batch's last line feed. */
    private int end;

    private int filled;

    /** Work on the whole lines from offset {@code from} up to {@code to}. */
    public interface PartParser<T> {
        void parse(T part, byte[] text, int from, int to);
    }

    /** Reads at most {@code length} bytes. A pipe's lines come out as they arrive. */
    public LineBatches(InputStream in, long length, boolean piped) {
        this.in = new ReadAhead(in, length);
        this.piped = piped;
    }

    public byte[] bytes() {
        return bytes;
    }

    /** Moves on, and returns whether there is another whole line. */
    public boolean advance() {
        byte[] old = bytes;
        bytes = old.length < USUAL_BYTES ? new byte[Math.max(FIRST_BYTES, 4 * old.length)] : old;
        filled -= end;
        System.arraycopy(old, end, bytes, 0, filled);
        end = 0;
        int seen = 0;
        while (in.hasMore() && (end == 0 ? makeRoom(seen) : !piped && filled < bytes.length)) {
            seen = filled;
            filled += in.readSome(bytes, filled, bytes.length - filled);
            for (int at = filled; at > seen && end <= seen; at--) {
                end = bytes[at - 1] == '\n' ? at : end;
            }
        }
        return end > 0;
    }

    /**
     * Cuts the batch into parts and parses them side by side, while the next batch's bytes are read. It adds to
     * {@code parts} if they are too few, and returns how many it used.
     */
    public <T> int parse(List<T> parts, Supplier<T> another, PartParser<T> parser) {
        int least = Math.max(LEAST_PART_BYTES, end / PARTS + 1);
        int[] cuts = new int[PARTS + 1];
        int count = 0;
        for (int at = 0; at < end; cuts[++count] = at) {
            at = afterLineFeed(bytes, Math.min(end, at + least) - 1);
        }
        while (parts.size() < count) {
            parts.add(another.get());
        }
        Lanes.share(count + 1, task -> {
            if (task == 0) {
                fetchNext();
            } else {
                parser.parse(parts.get(task - 1), bytes, cuts[task - 1], cuts[task]);
            }
        });
        return count;
    }

    public static int afterLineFeed(byte[] text, int from) {
        int at = from;
        while (text[at] != '\n') {
            at++;
        }
        return at + 1;
    }

    private void fetchNext() {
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
    public boolean hasLoneReturn(int from, int to) {
        for (int at = from; at + 1 < to; at++) {
            if (bytes[at] == '\r' && bytes[at + 1] != '\n') {
                return true;
            }
        }
        return false;
    }

    /** The offset after all the bytes that are held, which go on past the last line. */
    public int filled() {
        return filled;
    }

    /** Reads what follows the bytes that are held, as {@link InputStream#read} does. */
    public int readOn(byte[] into, int offset, int length) throws IOException {
        return in.read(into, offset, length);
    }

    /** The bytes from an offset in this batch to the end of the stretch. */
    public InputStream restFrom(int offset) {
        return new SequenceInputStream(new ByteArrayInputStream(bytes, offset, filled - offset), in);
    }

    public void close() throws IOException {
        in.close();
    }
}
