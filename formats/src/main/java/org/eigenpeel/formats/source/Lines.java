package org.eigenpeel.formats.source;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import org.eigenpeel.solver.BadInputException;
import org.eigenpeel.solver.rows.Share;

/** The lines of a UTF-8 text as bytes, so that numbers are parsed where they lie. Blank lines are skipped. */
public final class Lines implements AutoCloseable {
    private static final long LONGEST_LINE =
            Math.min(1 << 29, Runtime.getRuntime().maxMemory() / 16);
    private static final Set<String> MISSING =
            Set.of("", "?", "na", "n/a", "#n/a", "#na", "nan", "-nan", "null", "none");

    private final String name;
    private final InputStream in;
    private final boolean fromStart;
    private final long lastStart;
    private byte[] bytes = new byte[1 << 16];
    private long bytesOffset;
    private int limit;
    private int start;
    private int end;
    private int next;
    private long number;
    private List<String> moreMissing = List.of();

    public Lines(Source source) throws IOException {
        this(source, Share.WHOLE);
    }

    /** The lines that start within a share of the bytes. */
    public Lines(Source source, Share share) throws IOException {
        long from = share.from(source.size());
        name = source.name();
        fromStart = from == 0;
        lastStart = share.index() == share.count() - 1 ? Long.MAX_VALUE : share.to(source.size()) - 1;
        in = source.open();
        if (!fromStart) {
            bytesOffset = from - 1;
            in.skipNBytes(bytesOffset);
            advance();
        }
    }

    /** Takes these spellings too for a missing number. */
    public void alsoMissing(List<String> spellings) {
        moreMissing = spellings;
    }

    /** Moves to the next line; false at the end. */
    public boolean next() throws IOException {
        while (bytesOffset + next <= lastStart && advance()) {
            if (offset() == 0
                    && end >= 3
                    && bytes[0] == (byte) 0xEF
                    && bytes[1] == (byte) 0xBB
                    && bytes[2] == (byte) 0xBF) {
                start = 3;
            }
            while (end > start && (bytes[end - 1] == '\r' || bytes[end - 1] == ' ')) {
                end--;
            }
            if (end > start) {
                return true;
            }
        }
        return false;
    }

    private boolean advance() throws IOException {
        number++;
        start = next;
        end = start;
        do {
            end = indexOf('\n', end, limit);
        } while (end == limit && fill());
        next = Math.min(limit, end + 1);
        return next > start;
    }

    private boolean fill() throws IOException {
        System.arraycopy(bytes, start, bytes, 0, limit - start);
        bytesOffset += start;
        limit -= start;
        end -= start;
        start = 0;
        if (limit == bytes.length) {
            if (limit > LONGEST_LINE) {
                throw fault("it is too long to hold. If the file is not damaged, raise --memory");
            }
            bytes = Arrays.copyOf(bytes, 2 * limit);
        }
        int count = in.read(bytes, limit, bytes.length - limit);
        limit += Math.max(0, count);
        return count >= 0;
    }

    private int indexOf(char wanted, int from, int to) {
        int at = from;
        while (at < to && bytes[at] != wanted) {
            at++;
        }
        return at;
    }

    /** The next place of a character in the line, or else the line's length. */
    public int indexOf(char wanted, int from) {
        return indexOf(wanted, start + from, end) - start;
    }

    public int length() {
        return end - start;
    }

    public byte at(int place) {
        return bytes[start + place];
    }

    public String text() {
        return text(0, length());
    }

    public String text(int from, int to) {
        return new String(bytes, start + from, to - from, UTF_8);
    }

    /** A part of the line as a number, or NaN where it is a usual spelling of a missing one. */
    public double number(int from, int to) {
        double plain = PlainNumber.parse(bytes, start + from, start + to);
        return Double.isNaN(plain) ? spelt(text(from, to)) : plain;
    }

    private double spelt(String cell) {
        String word = cell.strip().toLowerCase(Locale.ROOT);
        if (MISSING.contains(word) || moreMissing.contains(cell.strip())) {
            return Double.NaN;
        }
        if (word.matches("[+-]?inf(inity)?")) {
            return word.startsWith("-") ? Double.NEGATIVE_INFINITY : Double.POSITIVE_INFINITY;
        }
        throw fault(Faults.quoted(cell) + " is not a number");
    }

    /** The byte at which the line starts. */
    public long offset() {
        return bytesOffset + start;
    }

    /** The line's place, for {@link #locate}. */
    public long place() {
        return fromStart ? number : offset();
    }

    public String locate(long place) {
        return name + (fromStart ? ", line " : ", the line at byte ") + place;
    }

    public BadInputException fault(String what) {
        return new BadInputException(locate(place()) + ": " + what + ".");
    }

    @Override
    public void close() throws IOException {
        in.close();
    }
}
