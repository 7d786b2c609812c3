package org.eigenpeel.formats.columns;

import org.eigenpeel.formats.columns.Numerals.Kind;

/** A cell of the sample from which a table's layout is worked out. See {@link Numerals} for the components. */
record Cell(String text, Kind kind, double value, char mark, boolean doubtful, char unit, boolean quoted) {
    static final Cell BLANK = new Cell("", Kind.BLANK, Double.NaN, Numerals.NONE, false, Numerals.NONE, false);

    static Cell read(Numerals numerals, char[] chars, int from, int to, boolean quoted) {
        Kind kind = numerals.read(chars, from, to);
        if (kind == Kind.BLANK && !quoted) {
            return BLANK;
        }
        String text = new String(chars, from, to - from).strip();
        return kind == Kind.NUMBER
                ? new Cell(text, kind, numerals.value(), numerals.mark(), numerals.doubtful(), numerals.unit(), quoted)
                : new Cell(text, kind, Double.NaN, Numerals.NONE, false, Numerals.NONE, quoted);
    }

    static Cell stored(double value, String written) {
        return new Cell(written, Kind.NUMBER, value, Numerals.NONE, false, Numerals.NONE, false);
    }

    static Cell word(String text) {
        return text.isEmpty()
                ? BLANK
                : new Cell(text, Kind.WORD, Double.NaN, Numerals.NONE, false, Numerals.NONE, false);
    }

    boolean isNumber() {
        return kind == Kind.NUMBER;
    }

    boolean isWhole() {
        return value == Math.rint(value);
    }

    boolean isWord() {
        return kind == Kind.WORD;
    }

    boolean isBlank() {
        return kind == Kind.BLANK;
    }
}
