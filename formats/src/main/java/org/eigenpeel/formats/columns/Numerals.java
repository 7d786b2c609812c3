package org.eigenpeel.formats.columns;

import ch.randelshofer.fastdoubleparser.JavaDoubleParser;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;

/**
 * Reads one cell without knowing the file's decimal mark, and reports what the cell itself shows of it. The accessors
 * speak of the last number read, so that no object is made per cell.
 */
final class Numerals {
    /** Stands for no decimal mark, or no unit. */
    static final char NONE = ' ';

    private static final int EXACT_DIGITS = 15;
    private static final double[] POWERS_OF_TEN = {
        1e0, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15
    };
    private static final String[] MISSING = {
        "na", "n/a", "nan", "null", "#n/a", "?", "none", "<na>", "#na", "-nan", "\\n", "."
    };
    private static final String[] INFINITE = {"inf", "infinity", "∞"};

    private final String[] moreMissing;
    private double value;
    private char mark;
    private boolean doubtful;
    private char unit;

    /** Spellings that are plain numbers are read as numbers here, and replaced later in every format alike. */
    Numerals(List<String> missingValues) {
        moreMissing = missingValues.stream()
                .map(word -> word.toLowerCase(Locale.ROOT))
                .toArray(String[]::new);
    }

    /** What a cell holds. */
    enum Kind {
        BLANK,
        MISSING,
        NUMBER,
        WORD
    }

    Kind read(char[] text, int start, int end) {
        int from = start;
        int to = end;
        while (from < to && isBlank(text[from])) {
            from++;
        }
        while (from < to && isBlank(text[to - 1])) {
            to--;
        }
        if (from == to) {
            return Kind.BLANK;
        }
        mark = NONE;
        unit = NONE;
        doubtful = false;
        if (readPlain(text, from, to)) {
            return Kind.NUMBER;
        }
        if (isOneOf(MISSING, text, from, to) || isOneOf(moreMissing, text, from, to)) {
            return Kind.MISSING;
        }
        return readInfinity(text, from, to) || readFormatted(text, from, to) ? Kind.NUMBER : Kind.WORD;
    }

    /** The number, taking a {@link #doubtful} separator as the decimal mark. */
    double value() {
        return value;
    }

    /** The number, taking a {@link #doubtful} separator to set off thousands. */
    double groupedValue() {
        return unit == '%' ? Math.rint(value * 1e5) / 100 : Math.rint(value * 1000);
    }

    /** The decimal mark under which the cell is a number, or {@link #NONE} when it reads the same under both. */
    char mark() {
        return mark;
    }

    /** Whether the cell is like 1,234 or 1.234, which the other mark reads as a thousand times as much. */
    boolean doubtful() {
        return doubtful;
    }

    /** The percent or currency sign, or {@link #NONE}. */
    char unit() {
        return unit;
    }

    static boolean isBlank(char c) {
        return c <= ' ' ? c == ' ' || (c >= '\t' && c <= '\r') : c >= 0xA0 && isWideBlank(c);
    }

    private static boolean isWideBlank(char c) {
        return Character.isSpaceChar(c) || Character.getType(c) == Character.FORMAT;
    }

    /** A sign, digits, one mark and an exponent. The grammar is checked here because Java's also takes 1d, 1f and hex. */
    private boolean readPlain(char[] text, int from, int to) {
        boolean negative = text[from] == '-';
        int first = negative || text[from] == '+' ? from + 1 : from;
        int markAt = -1;
        long digits = 0;
        int end = first;
        for (; end < to; end++) {
            char c = text[end];
            if (c >= '0' && c <= '9') {
                digits = digits * 10 + (c - '0');
            } else if ((c == '.' || c == ',') && markAt < 0) {
                markAt = end;
            } else {
                break;
            }
        }
        int count = end - first - (markAt < 0 ? 0 : 1);
        if (count == 0 || (end < to && !isExponent(text, end, to))) {
            return false;
        }
        int decimals = markAt < 0 ? 0 : end - markAt - 1;
        if (markAt >= 0) {
            mark = text[markAt];
            doubtful = decimals == 3 && end == to && count > 3 && count <= 6 && text[first] != '0';
        }
        if (end == to && count <= EXACT_DIGITS) {
            // Both operands are exact, so the quotient is rounded correctly.
            value = (negative ? -1.0 : 1.0) * digits / POWERS_OF_TEN[decimals];
        } else if (mark == ',') {
            char[] copy = Arrays.copyOfRange(text, from, to);
            copy[markAt - from] = '.';
            value = JavaDoubleParser.parseDouble(copy);
        } else {
            value = JavaDoubleParser.parseDouble(text, from, to - from);
        }
        return true;
    }

    private static boolean isExponent(char[] text, int from, int to) {
        int first = from + 1 < to && (text[from + 1] == '-' || text[from + 1] == '+') ? from + 2 : from + 1;
        for (int i = first; i < to; i++) {
            if (text[i] < '0' || text[i] > '9') {
                return false;
            }
        }
        return first < to && (text[from] == 'e' || text[from] == 'E');
    }

    private boolean readInfinity(char[] text, int from, int to) {
        boolean negative = text[from] == '-' || text[from] == '−';
        value = negative ? Double.NEGATIVE_INFINITY : Double.POSITIVE_INFINITY;
        return isOneOf(INFINITE, text, negative || text[from] == '+' ? from + 1 : from, to);
    }

    private boolean readFormatted(char[] text, int from, int to) {
        if (Character.isLetter(text[from])) {
            return false;
        }
        FormattedNumber number = FormattedNumber.parse(text, from, to);
        if (number == null) {
            return false;
        }
        value = number.value();
        mark = number.mark();
        doubtful = number.doubtful();
        unit = number.unit();
        return true;
    }

    private static boolean isOneOf(String[] words, char[] text, int from, int to) {
        for (String word : words) {
            if (word.length() == to - from) {
                int same = 0;
                while (same < word.length() && Character.toLowerCase(text[from + same]) == word.charAt(same)) {
                    same++;
                }
                if (same == word.length()) {
                    return true;
                }
            }
        }
        return false;
    }
}
