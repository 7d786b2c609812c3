package org.eigenpeel.formats.text;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.Arrays;
import org.eigenpeel.formats.columns.RowSink;
import org.eigenpeel.formats.scan.LineBatches;
import org.eigenpeel.formats.scan.NumberScanner;

/**
 * A run of whole lines, each parsed as if a record began there. A line is plain if it has a cell for every column, and
 * quotes only around whole cells. One thread uses it at a time.
 */
final class ParsedLines {
    private static final int NOT_PLAIN = -1;
    /** A cell that is left as text has its column, the end of its characters, and 1 if it was quoted. */
    private static final int CELL_FIELDS = 3;

    private final int[] places;
    private final int width;
    private final char delimiter;
    private final boolean utf8;
    private NumberScanner numbers = new NumberScanner('.', false);
    private char mark;
    private Kind[] kinds = new Kind[0];
    private int[] ends = {};
    private int[] cellEnds = {};
    private double[] values = {};
    private int[] cells = {};
    private char[] chars = {};
    private int lines;
    private int valueCount;
    private int cellCount;
    private int charCount;
    private int taken;

    private enum Kind {
        OTHER,
        PLAIN,
        PLAIN_WITH_MARK
    }

    /** As in a {@link Dialect}, a space stands for runs of spaces and tabs. */
    ParsedLines(int[] places, char delimiter, boolean utf8) {
        this.places = places;
        this.delimiter = delimiter;
        this.utf8 = utf8;
        width = (int) Arrays.stream(places).filter(place -> place >= 0).count();
    }

    /** Parses the lines between two offsets, each of which follows a line feed or starts the text. */
    void parse(byte[] text, int from, int to, char decimalMark) {
        mark = decimalMark;
        numbers = new NumberScanner(mark, text.length >= LineBatches.USUAL_BYTES);
        lines = 0;
        rewind();
        for (int at = from; at < to; ) {
            at = addLine(text, at);
        }
        rewind();
    }

    private void rewind() {
        taken = 0;
        valueCount = 0;
        cellCount = 0;
        charCount = 0;
    }

    boolean hasNext() {
        return taken < lines;
    }

    /** Where the next line ends in the text. */
    int nextEnd() {
        return ends[taken];
    }

    /** Whether the next line is plain to a sink that knows this decimal mark. */
    boolean isNextPlain(char known) {
        return kinds[taken] == Kind.PLAIN || (kinds[taken] == Kind.PLAIN_WITH_MARK && known == mark);
    }

    void handNext(RowSink sink) {
        sink.numbers(values, valueCount);
        for (int cell = cellCount, from = charCount; cell < cellEnds[taken]; cell += CELL_FIELDS) {
            sink.cell(cells[cell], chars, from, cells[cell + 1], cells[cell + 2] == 1);
            from = cells[cell + 1];
        }
        skipNext();
    }

    void skipNext() {
        valueCount += kinds[taken] == Kind.OTHER ? 0 : width;
        cellCount = cellEnds[taken++];
        charCount = cellCount == 0 ? 0 : cells[cellCount - CELL_FIELDS + 1];
    }

    private int addLine(byte[] text, int from) {
        if (lines == ends.length) {
            ends = Arrays.copyOf(ends, 2 * lines + 16);
            cellEnds = Arrays.copyOf(cellEnds, ends.length);
            kinds = Arrays.copyOf(kinds, ends.length);
        }
        if (values.length < valueCount + width) {
            values = Arrays.copyOf(values, 2 * valueCount + width);
        }
        int cellsBefore = cellCount;
        int charsBefore = charCount;
        int end = endsLine(text[from]) ? NOT_PLAIN : addCells(text, from);
        kinds[lines] = numbers.takeMarked() ? Kind.PLAIN_WITH_MARK : Kind.PLAIN;
        if (end == NOT_PLAIN) {
            kinds[lines] = Kind.OTHER;
            cellCount = cellsBefore;
            charCount = charsBefore;
            end = LineBatches.afterLineFeed(text, from);
        } else {
            valueCount += width;
        }
        cellEnds[lines] = cellCount;
        ends[lines++] = end;
        return end;
    }

    /** Returns the offset after the line. */
    private int addCells(byte[] text, int from) {
        int end = from - 1;
        for (int column = 0; column < places.length; column++) {
            if (column > 0 && !delimits(text[end])) {
                return NOT_PLAIN;
            }
            int start = afterBlanks(text, end + 1);
            int place = places[column];
            end = place < 0 ? NumberScanner.NO_NUMBER : numbers.scan(text, start, values, valueCount + place);
            if (end == NumberScanner.NO_NUMBER || !(delimits(text[end]) || endsLine(text[end]))) {
                end = addText(text, start, column);
                if (end == NOT_PLAIN) {
                    return NOT_PLAIN;
                }
            }
        }
        end = afterBlanks(text, end);
        end += text[end] == '\r' ? 1 : 0;
        return text[end] == '\n' ? end + 1 : NOT_PLAIN;
    }

    /** Returns the offset after the cell. */
    private int addText(byte[] text, int start, int column) {
        boolean quoted = text[start] == '"';
        int from = quoted ? start + 1 : start;
        int to = from;
        int bits = 0;
        for (; !(text[to] == '"' || endsLine(text[to]) || (!quoted && delimits(text[to]))); to++) {
            bits |= text[to];
        }
        if (quoted != (text[to] == '"') || (delimiter == ' ' && (quoted || to == from))) {
            return NOT_PLAIN;
        }
        chars = chars.length < charCount + to - from ? Arrays.copyOf(chars, 2 * charCount + to - from) : chars;
        int length = bits < 0 ? decode(text, from, to) : copy(text, from, to);
        if (length == NOT_PLAIN) {
            return NOT_PLAIN;
        }
        charCount += length;
        cells = cellCount == cells.length ? Arrays.copyOf(cells, 2 * cellCount + CELL_FIELDS) : cells;
        cells[cellCount++] = column;
        cells[cellCount++] = charCount;
        cells[cellCount++] = quoted ? 1 : 0;
        return quoted ? to + 1 : to;
    }

    private int copy(byte[] text, int from, int to) {
        for (int at = from; at < to; at++) {
            chars[charCount + at - from] = (char) text[at];
        }
        return to - from;
    }

    /** Returns the number of characters, unless one is replaced or is no character. */
    private int decode(byte[] text, int from, int to) {
        String cell = new String(text, from, to - from, UTF_8);
        cell.getChars(0, cell.length(), chars, charCount);
        return utf8 && cell.indexOf(CsvRecords.REPLACEMENT) < 0 && cell.indexOf(CsvRecords.END) < 0
                ? cell.length()
                : NOT_PLAIN;
    }

    private int afterBlanks(byte[] text, int from) {
        int at = from;
        while (delimiter == ' ' && delimits(text[at])) {
            at++;
        }
        return at;
    }

    private boolean delimits(byte next) {
        return next == delimiter || (delimiter == ' ' && next == '\t');
    }

    private static boolean endsLine(byte next) {
        return next == '\n' || next == '\r';
    }
}
