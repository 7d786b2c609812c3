package org.eigenpeel.formats.text;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import org.eigenpeel.formats.source.Source;
import org.eigenpeel.solver.BadInputException;
import org.jspecify.annotations.Nullable;

/**
 * The first whole lines of a text: enough of them to judge it by, however long they are.
 *
 * @param whole whether they are all of it
 * @param bytesPerChar the bytes that a character took on average
 * @param western whether some bytes were taken for Windows-1252
 */
record Head(String text, Encoding encoding, boolean whole, double bytesPerChar, boolean western) {
    private static final int FIRST_BYTES = 1 << 16;
    private static final int LARGE_BYTES = 1 << 20;
    private static final int MOST_BYTES = 1 << 28;
    private static final int ENOUGH_LINES = 20;
    private static final int FEWEST_LINES = 3;

    static Head read(Source source, @Nullable String toldEncoding) throws IOException {
        Encoding encoding = Encoding.detect(source.name(), source.head(FIRST_BYTES), toldEncoding);
        long most = Math.min(MOST_BYTES, Runtime.getRuntime().maxMemory() / 16);
        for (int size = FIRST_BYTES; size <= most; size *= 2) {
            byte[] bytes = source.head(size);
            Head head = decode(source.name(), bytes, bytes.length < size, encoding);
            boolean large = size >= LARGE_BYTES;
            long lines = head.text
                    .lines()
                    .filter(line -> !line.isBlank() && (large || !line.startsWith("#")))
                    .limit(ENOUGH_LINES)
                    .count();
            if (head.whole || lines >= (large ? FEWEST_LINES : ENOUGH_LINES)) {
                return head;
            }
        }
        throw new BadInputException(source.name() + " has lines too long to hold in memory. If it is a table,"
                + " save it as .npy or raise --memory.");
    }

    /** Where a line, counted from 1, starts in the text; its length when there are fewer lines. */
    int startOfLine(long line) {
        int at = 0;
        for (long seen = 1; seen < line && at < text.length(); at++) {
            char c = text.charAt(at);
            seen += c == '\n' || (c == '\r' && !text.startsWith("\n", at + 1)) ? 1 : 0;
        }
        return at;
    }

    private static Head decode(String name, byte[] bytes, boolean whole, Encoding encoding) throws IOException {
        int end = bytes.length;
        // The cut may fall inside a character, whose first bytes must not pass for Windows-1252.
        while (!whole && encoding.guessed() && end > 0 && bytes[end - 1] < 0) {
            end--;
        }
        int length = end - encoding.markBytes();
        StringBuilder text = new StringBuilder(length);
        Decoder decoder = new Decoder(new ByteArrayInputStream(bytes, encoding.markBytes(), length), length, encoding);
        char[] chunk = new char[1 << 13];
        try {
            for (int count = decoder.read(chunk); count >= 0; count = decoder.read(chunk)) {
                text.append(chunk, 0, count);
            }
        } catch (Decoder.BadBytes bad) {
            // Bad bytes far into the head may be a cut character; if not, reading the rows finds them again.
            if (whole || text.length() < length / 8) {
                long line = Math.max(1, (text + " ").lines().count());
                throw new BadInputException(name + ", line " + line + " " + bad.getMessage(), bad);
            }
        }
        double bytesPerChar = (double) length / Math.max(1, text.length());
        if (!whole) {
            text.setLength(Math.max(text.lastIndexOf("\n"), text.lastIndexOf("\r")) + 1);
        }
        return new Head(text.toString(), encoding, whole, bytesPerChar, decoder.fellBack());
    }
}
