package org.eigenpeel.formats.sparse;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.SequenceInputStream;
import java.nio.charset.StandardCharsets;
import java.util.Locale;
import org.eigenpeel.formats.source.Faults;
import org.eigenpeel.formats.source.PlainNumber;
import org.eigenpeel.solver.BadInputException;

/** The lines of an ASCII text, and the blank-separated words in each. No line is ever held whole. */
final class Words implements AutoCloseable {
    private static final int LONGEST_WORD = 1 << 12;

    private final String name;
    private final InputStream in;
    private final boolean fromStart;
    private final byte[] buffer = new byte[1 << 16];
    private long bufferOffset;
    private int position;
    private int limit;
    private long line;
    private long lineOffset;
    private int start;

    private Words(String name, InputStream in, long offset, boolean fromStart) {
        this.name = name;
        this.in = in;
        this.bufferOffset = offset;
        this.fromStart = fromStart;
    }

    static Words of(String name, InputStream in) {
        return new Words(name, in, 0, true);
    }

    /** The lines after the one in which {@code in} stands, at byte {@code offset}. */
    static Words afterLineAt(String name, InputStream in, long offset) {
        return new Words(name, in, offset, false);
    }

    /** The lines of {@code in}, which holds what follows line {@code line} of a text. */
    static Words afterLine(String name, InputStream in, long line) {
        Words words = of(name, in);
        words.line = line;
        words.buffer[words.limit++] = '\n';
        return words;
    }

    /** Gives up the text that follows the current line. */
    InputStream rest() throws IOException {
        nextLine();
        return new SequenceInputStream(new ByteArrayInputStream(buffer, position, limit - position), in);
    }

    /** Moves to the next line; false at the end. */
    boolean nextLine() throws IOException {
        if (line++ == 0 && fromStart) {
            for (int mark : new int[] {0xEF, 0xBB, 0xBF}) {
                position += peek() == mark ? 1 : 0;
            }
            return peek() >= 0;
        }
        int next = peek();
        for (; next >= 0 && next != '\n' && next != '\r'; next = peek()) {
            position++;
        }
        if (next >= 0) {
            position++;
            if (next == '\r' && peek() == '\n') {
                position++;
            }
        }
        lineOffset = bufferOffset + position;
        return peek() >= 0;
    }

    /** Moves to the line's next word; false at the line's end, or where a word starts with {@code comment}. */
    boolean nextWord(char comment) throws IOException {
        int next = peek();
        // Control-Z ends a DOS file.
        for (; next == ' ' || next == '\t' || next == 0x1A; next = peek()) {
            position++;
        }
        if (next < 0 || next == '\n' || next == '\r' || next == comment) {
            return false;
        }
        start = position++;
        do {
            int end = position;
            while (end < limit && (buffer[end] & 0xFF) > ' ' && buffer[end] != comment) {
                end++;
            }
            position = end;
            if (length() > LONGEST_WORD) {
                throw fault(Faults.quoted(text()) + " is too long to be a number");
            }
        } while (position == limit && refill());
        return true;
    }

    private int peek() throws IOException {
        if (position == limit) {
            start = position;
            if (!refill()) {
                return -1;
            }
        }
        return buffer[position] & 0xFF;
    }

    /** Reads on, keeping the current word. */
    private boolean refill() throws IOException {
        System.arraycopy(buffer, start, buffer, 0, limit - start);
        bufferOffset += start;
        position -= start;
        limit -= start;
        start = 0;
        int count = in.read(buffer, limit, buffer.length - limit);
        limit += Math.max(0, count);
        return count > 0;
    }

    int length() {
        return position - start;
    }

    String text() {
        return new String(buffer, start, length(), StandardCharsets.UTF_8);
    }

    /** Where the word first has this character, or -1. */
    int indexOf(char wanted) {
        for (int i = start; i < position; i++) {
            if (buffer[i] == wanted) {
                return i - start;
            }
        }
        return -1;
    }

    /** That part of the word as a count, or -1 if it is not up to 18 digits. */
    long count(int from, int to) {
        long count = to > from && to - from <= 18 ? 0 : -1;
        for (int i = start + from; i < start + to && count >= 0; i++) {
            int digit = buffer[i] - '0';
            count = digit >= 0 && digit <= 9 ? 10 * count + digit : -1;
        }
        return count;
    }

    /** The word, from that character on, as a number. */
    double number(int from) {
        long count = count(from, length());
        if (count >= 0) {
            return (double) count;
        }
        double plain = PlainNumber.parse(buffer, start + from, start + length());
        return Double.isNaN(plain) ? unusualNumber(from) : plain;
    }

    private double unusualNumber(int from) {
        String text = new String(buffer, start + from, length() - from, StandardCharsets.UTF_8);
        String word = text.toLowerCase(Locale.ROOT);
        if (word.matches("[+-]?nan|na")) {
            return Double.NaN;
        }
        if (word.matches("[+-]?inf(inity)?")) {
            return word.startsWith("-") ? Double.NEGATIVE_INFINITY : Double.POSITIVE_INFINITY;
        }
        // Fortran writes the exponent of a double with a D.
        if (word.matches("[+-]?(\\d+\\.?\\d*|\\.\\d+)d[+-]?\\d+")) {
            return Double.parseDouble(word.replace('d', 'e'));
        }
        String hint = word.contains(",") ? "; this format takes a decimal point and no separators" : "";
        throw fault(Faults.quoted(text) + " is not a number" + hint);
    }

    /** The byte at which the current line starts. */
    long lineOffset() {
        return lineOffset;
    }

    /** The current line's place, for {@link #locate}. */
    long place() {
        return fromStart ? line : lineOffset;
    }

    String locate(long place) {
        return name + (fromStart ? ", line " : ", the line at byte ") + place;
    }

    BadInputException fault(String what) {
        return fault(place(), what);
    }

    BadInputException fault(long place, String what) {
        return new BadInputException(locate(place) + ": " + what + ".");
    }

    @Override
    public void close() throws IOException {
        in.close();
    }
}
