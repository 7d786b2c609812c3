package org.eigenpeel.formats.scan;

import org.eigenpeel.formats.source.PlainNumber;

/** Reads plain numbers straight from bytes: a sign, digits, one decimal mark and an exponent. */
public final class NumberScanner {
    public static final int NO_NUMBER = -1;

    // So many cannot overflow 64 bits.
    private static final int MOST_DIGITS = 19;
    private static final long TOO_MANY = -1;
    private static final int MOST_EXPONENT_DIGITS = 3;

    private final char mark;
    private final boolean byWords;
    private boolean marked;

    /** {@code byWords} takes eight decimals at a time, which pays only in a text that is long enough for the JIT. */
    public NumberScanner(char mark, boolean byWords) {
        this.byWords = byWords;
        this.mark = mark;
    }

    /** Whether any number has had the mark since the last call. */
    public boolean takeMarked() {
        boolean any = marked;
        marked = false;
        return any;
    }

    /** Reads the number that starts at {@code from} on a line that ends, and returns where it stops. */
    public int scan(byte[] text, int from, double[] into, int place) {
        int sign = text[from];
        int first = from + (sign == '-' || sign == '+' ? 1 : 0);
        int at = first;
        long digits = 0;
        for (; isDigit(text[at]); at++) {
            digits = digits * 10 + (text[at] - '0');
        }
        int count = at - first;
        int decimals = 0;
        if (text[at] == mark) {
            marked = true;
            int fraction = ++at;
            for (int some = Long.BYTES; byWords && some == Long.BYTES && at + Long.BYTES <= text.length; at += some) {
                long word = EightDigits.at(text, at);
                some = EightDigits.count(word);
                digits = EightDigits.append(digits, word, some);
            }
            for (; isDigit(text[at]); at++) {
                digits = digits * 10 + (text[at] - '0');
            }
            decimals = at - fraction;
            count += decimals;
        }
        if (count == 0) {
            return NO_NUMBER;
        }
        if (count > MOST_DIGITS && count - leadingZeros(text, first) > MOST_DIGITS) {
            digits = TOO_MANY;
        }
        if ((text[at] | ' ') == 'e') {
            return scanExponent(text, from, at + 1, digits, decimals, into, place);
        }
        return store(text, from, at, PowersOfTen.scale(digits, -decimals), into, place);
    }

    private int scanExponent(byte[] text, int from, int start, long digits, int decimals, double[] into, int place) {
        int first = start + (text[start] == '-' || text[start] == '+' ? 1 : 0);
        int at = first;
        int exponent = 0;
        for (; at < first + MOST_EXPONENT_DIGITS && isDigit(text[at]); at++) {
            exponent = exponent * 10 + (text[at] - '0');
        }
        double size = PowersOfTen.scale(digits, (text[start] == '-' ? -exponent : exponent) - decimals);
        return at == first ? NO_NUMBER : store(text, from, at, size, into, place);
    }

    private int store(byte[] text, int from, int to, double size, double[] into, int place) {
        if (Double.isNaN(size)) {
            into[place] = mark == '.' ? PlainNumber.parse(text, from, to) : Double.NaN;
            return Double.isNaN(into[place]) ? NO_NUMBER : to;
        }
        into[place] = size * (text[from] == '-' ? -1 : 1);
        return to;
    }

    private int leadingZeros(byte[] text, int first) {
        int zeros = 0;
        for (int at = first; text[at] == '0' || text[at] == mark; at++) {
            zeros += text[at] == '0' ? 1 : 0;
        }
        return zeros;
    }

    private static boolean isDigit(byte next) {
        return next >= '0' && next <= '9';
    }
}
