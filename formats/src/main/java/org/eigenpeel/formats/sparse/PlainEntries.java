package org.eigenpeel.formats.sparse;

import java.util.Arrays;
import org.eigenpeel.formats.scan.EightDigits;
import org.eigenpeel.formats.scan.LineBatches;
import org.eigenpeel.formats.scan.NumberScanner;

/** Some lines of a Matrix Market file, parsed up to the first that is not just an entry within the matrix. */
final class PlainEntries {
    private static final int NOT_PLAIN = NumberScanner.NO_NUMBER;

    private final MatrixMarketHeader header;
    private int[] rows = new int[256];
    private int[] columns = new int[rows.length];
    private double[] values = new double[rows.length];
    private int count;
    private int stop;
    private boolean whole;

    PlainEntries(MatrixMarketHeader header) {
        this.header = header;
    }

    /** The range ends with a line feed. */
    void parse(byte[] text, int from, int to) {
        NumberScanner numbers = new NumberScanner('.', text.length >= LineBatches.USUAL_BYTES);
        int entry = 0;
        int at = from;
        for (; at < to; entry++) {
            if (entry == rows.length) {
                grow();
            }
            int next = parseLine(text, at, numbers, entry);
            if (next == NOT_PLAIN) {
                break;
            }
            at = next;
        }
        count = entry;
        stop = at;
        whole = at == to;
    }

    private void grow() {
        rows = Arrays.copyOf(rows, 2 * rows.length);
        columns = Arrays.copyOf(columns, rows.length);
        values = Arrays.copyOf(values, rows.length);
    }

    /** Returns where the next line starts. */
    private int parseLine(byte[] text, int from, NumberScanner numbers, int entry) {
        int at = parseIndex(text, from, header.rows(), rows, entry);
        at = at == NOT_PLAIN ? at : parseIndex(text, at, header.columns(), columns, entry);
        if (at == NOT_PLAIN) {
            return at;
        }
        if (header.pattern()) {
            values[entry] = 1;
        } else {
            at = isBlank(text[at]) ? numbers.scan(text, afterBlanks(text, at), values, entry) : NOT_PLAIN;
        }
        return at == NOT_PLAIN ? at : afterLineEnd(text, afterBlanks(text, at));
    }

    private static int parseIndex(byte[] text, int from, long most, int[] into, int entry) {
        int at = afterBlanks(text, from);
        long index = 0;
        if (text.length >= LineBatches.USUAL_BYTES && at + Long.BYTES <= text.length) {
            long word = EightDigits.at(text, at);
            int digits = EightDigits.count(word);
            index = EightDigits.append(0, word, digits);
            at += digits;
        }
        for (; text[at] >= '0' && text[at] <= '9' && index <= most; at++) {
            index = 10 * index + (text[at] - '0');
        }
        into[entry] = (int) (index - 1);
        return index < 1 || index > most ? NOT_PLAIN : at;
    }

    private static int afterLineEnd(byte[] text, int from) {
        int at = text[from] == '\r' ? from + 1 : from;
        return text[at] == '\n' ? at + 1 : NOT_PLAIN;
    }

    private static int afterBlanks(byte[] text, int from) {
        int at = from;
        while (isBlank(text[at])) {
            at++;
        }
        return at;
    }

    private static boolean isBlank(byte next) {
        return next == ' ' || next == '\t';
    }

    void addAllTo(EntrySink sink) {
        for (int entry = 0; entry < count; entry++) {
            sink.add(rows[entry], columns[entry], values[entry]);
        }
    }

    /** Whether every line was plain. */
    boolean whole() {
        return whole;
    }

    /** The offset after the plain lines. */
    int stop() {
        return stop;
    }
}
