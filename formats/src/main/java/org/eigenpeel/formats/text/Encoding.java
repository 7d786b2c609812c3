package org.eigenpeel.formats.text;

import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import org.eigenpeel.formats.source.Faults;
import org.eigenpeel.solver.BadInputException;
import org.jspecify.annotations.Nullable;

/**
 * How a text's bytes become characters.
 *
 * @param markBytes the length of the byte-order mark
 * @param guessed nothing declares it, so bytes that are not UTF-8 are taken for Windows-1252
 */
record Encoding(Charset charset, int markBytes, boolean guessed) {
    private static final int INSPECTED = 2048;

    static Encoding detect(String name, byte[] head, @Nullable String told) {
        Encoding marked = byMark(head);
        if (marked != null) {
            return marked;
        }
        if (told != null && !told.equalsIgnoreCase("utf-16") && !told.equalsIgnoreCase("utf16")) {
            return new Encoding(lookUp(told), 0, false);
        }
        int length = Math.min(head.length, INSPECTED);
        int[] zeros = new int[2];
        int controls = 0;
        for (int i = 0; i < length; i++) {
            zeros[i % 2] += head[i] == 0 ? 1 : 0;
            controls += head[i] >= 0 && head[i] < ' ' && !Character.isWhitespace(head[i]) ? 1 : 0;
        }
        if (Math.max(zeros[0], zeros[1]) > length / 3 && Math.min(zeros[0], zeros[1]) <= length / 50) {
            return new Encoding(zeros[0] > zeros[1] ? StandardCharsets.UTF_16BE : StandardCharsets.UTF_16LE, 0, false);
        }
        if (controls > 2 + length / 25) {
            throw new BadInputException(name + " is neither text nor in a known binary format, or it is damaged."
                    + " Save it as CSV or, if it is text, name its character set with --encoding.");
        }
        return new Encoding(StandardCharsets.UTF_8, 0, true);
    }

    /** Whether the bytes 10 and 13 always end a line, and decoding can start afresh after them. */
    boolean splitsAtLineEnds() {
        return charset.canEncode()
                && Arrays.equals("\r\n".getBytes(charset), new byte[] {'\r', '\n'})
                && !charset.name().contains("2022");
    }

    boolean isUtf8() {
        return charset.equals(StandardCharsets.UTF_8);
    }

    /** Whether a byte below 128 always stands for that character. */
    boolean extendsAscii() {
        return isUtf8() || charset.name().matches("US-ASCII|ISO-8859-.*|windows-125.");
    }

    private static @Nullable Encoding byMark(byte[] head) {
        if (startsWith(head, 0xEF, 0xBB, 0xBF)) {
            return new Encoding(StandardCharsets.UTF_8, 3, false);
        }
        if (startsWith(head, 0xFF, 0xFE, 0, 0)) {
            return new Encoding(lookUp("UTF-32LE"), 4, false);
        }
        if (startsWith(head, 0, 0, 0xFE, 0xFF)) {
            return new Encoding(lookUp("UTF-32BE"), 4, false);
        }
        if (startsWith(head, 0xFF, 0xFE)) {
            return new Encoding(StandardCharsets.UTF_16LE, 2, false);
        }
        return startsWith(head, 0xFE, 0xFF) ? new Encoding(StandardCharsets.UTF_16BE, 2, false) : null;
    }

    private static boolean startsWith(byte[] head, int... mark) {
        for (int i = 0; i < mark.length; i++) {
            if (i == head.length || head[i] != (byte) mark[i]) {
                return false;
            }
        }
        return true;
    }

    private static Charset lookUp(String name) {
        try {
            return Charset.forName(name.equalsIgnoreCase("latin-1") ? "latin1" : name);
        } catch (IllegalArgumentException unknown) {
            throw new BadInputException(
                    "--encoding " + Faults.quoted(name) + " is not a known character set. Some that are: UTF-8,"
                            + " UTF-16LE, windows-1252, windows-1251, GBK, Shift_JIS.",
                    unknown);
        }
    }
}
