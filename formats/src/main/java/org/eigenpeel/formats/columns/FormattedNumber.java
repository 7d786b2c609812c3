package org.eigenpeel.formats.columns;

import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * A number dressed for reading: thousands set off, a percent or currency sign, brackets, a typographic or trailing minus,
 * digits of another script, Fortran's exponent. The components mean what they do in {@link Numerals}.
 */
record FormattedNumber(double value, char mark, boolean doubtful, char unit) {
    private static final int LONGEST = 64;
    private static final Pattern PARTS = Pattern.compile("(?<sign>[-+]?) ?(?<before>\\p{Sc}?) ?(?<late>[-+(]?)"
            + "(?<body>[.,]?\\d(?:[\\d.,' ]*\\d)?)(?:(?:[eE]|[dD](?=[-+]))(?<power>[-+]?\\d{1,4}))?"
            + "(?<close>[-)]?) ?(?<after>[%\\p{Sc}]?)");
    private static final Pattern WITH_POINT = Pattern.compile(
            "(?:\\d*|[1-9]\\d{0,2}([,' ])\\d{3}(?:\\1\\d{3})*|[1-9]\\d?(?:,\\d\\d)+,\\d{3})(?:\\.\\d+)?");
    private static final Pattern WITH_COMMA =
            Pattern.compile("(?:\\d*|[1-9]\\d{0,2}([.' ])\\d{3}(?:\\1\\d{3})*)(?:,\\d+)?");

    /** Null when the text, which has no blanks at its ends, is no number. */
    static @Nullable FormattedNumber parse(char[] text, int from, int to) {
        if (to - from > LONGEST) {
            return null;
        }
        StringBuilder ascii = new StringBuilder(to - from);
        for (int i = from; i < to; i++) {
            if (text[i] == ':' || text[i] == '/') {
                return null;
            }
            ascii.append(simplify(text[i]));
        }
        if (ascii.charAt(0) == '(' && ascii.charAt(ascii.length() - 1) == ')') {
            ascii.deleteCharAt(ascii.length() - 1).setCharAt(0, '-');
        }
        Matcher parts = PARTS.matcher(ascii);
        return parts.matches() ? of(parts) : null;
    }

    private static @Nullable FormattedNumber of(Matcher parts) {
        String sign = parts.group("sign") + parts.group("late") + parts.group("close");
        String unit = parts.group("before") + parts.group("after");
        String body = parts.group("body");
        boolean negative = sign.equals("-") || sign.equals("()");
        boolean point = WITH_POINT.matcher(body).matches();
        boolean comma = WITH_COMMA.matcher(body).matches();
        if (!(negative || sign.isEmpty() || sign.equals("+")) || unit.length() > 1 || !(point || comma)) {
            return null;
        }
        // Without a point or comma, "65-" is more often an open range than a number.
        if (parts.group("close").equals("-") && !body.contains(".") && !body.contains(",")) {
            return null;
        }
        char mark = point ? '.' : ',';
        if (point && comma) {
            mark = body.contains(".") ? '.' : body.contains(",") ? ',' : Numerals.NONE;
        }
        StringBuilder plain = new StringBuilder(negative ? "-" : "");
        for (int i = 0; i < body.length(); i++) {
            char c = body.charAt(i);
            if (Character.isDigit(c)) {
                plain.append(c);
            } else if (c == mark && mark != Numerals.NONE) {
                plain.append('.');
            }
        }
        String power = parts.group("power");
        plain.append('e').append((power == null ? 0 : Integer.parseInt(power)) - (unit.equals("%") ? 2 : 0));
        return new FormattedNumber(
                Double.parseDouble(plain.toString()),
                mark,
                point && comma && mark != Numerals.NONE && power == null,
                unit.isEmpty() ? Numerals.NONE : unit.charAt(0));
    }

    private static char simplify(char c) {
        if (c >= '！' && c <= '～') {
            return (char) (c - '！' + '!');
        }
        if (Character.isDigit(c)) {
            return Character.forDigit(Character.digit(c, 10), 10);
        }
        if (c == '−' || c == '–') {
            return '-';
        }
        return c == '’' ? '\'' : Character.isSpaceChar(c) ? ' ' : c;
    }
}
