package org.eigenpeel.formats.columns;

import java.util.Arrays;
import java.util.List;
import org.eigenpeel.formats.columns.Numerals.Kind;
import org.eigenpeel.formats.source.Faults;
import org.eigenpeel.solver.BadInputException;
import org.eigenpeel.solver.settings.ReadOptions;
import org.jspecify.annotations.Nullable;

/** Turns one record at a time into a row of numbers and labels, and refuses one that breaks the table's pattern. */
final class RowParser implements RowSink {
    private static final int ASIDE = -1;
    private static final int PADDING = -2;
    private static final char[] NOTHING = {};

    private final Numerals numerals;
    private final Records records;
    private final Selection selection;
    private final Layout layout;
    private final @Nullable SeveralTables tables;
    /** The names of the rows that are left out later, whatever their cells hold. */
    private final List<String> excluded;

    private final boolean pointLikely;
    private final char[] units;
    /** For each column of the file, its place in a row, or ASIDE or PADDING. */
    private final int[] places;

    private final int[] plainPlaces;
    private final double[] values;
    private final LabelStore labels;
    private final LeftOutColumns leftOut;
    private char mark;

    private long line;
    private int column;
    private int blanks;
    private int gaps;
    private int words;
    private String word = "";
    private boolean wordsDiffer;
    private String adviceOnCell = "";
    private boolean quotedBlank;
    private boolean hashFirst;
    private boolean overlong;
    private @Nullable String fault;
    private boolean firstRow = true;

    /**
     * What every row is held to.
     *
     * @param units each column's percent or currency sign
     * @param headerLines 0 when there is no header
     */
    record Layout(Selection selection, char[] units, DecimalMark decimal, boolean omitsEmptyCells, int headerLines) {}

    RowParser(Records records, Layout layout, @Nullable SeveralTables tables, ReadOptions options) {
        this.records = records;
        this.layout = layout;
        this.tables = tables;
        this.numerals = new Numerals(options.missingValues());
        this.excluded = options.transpose() ? options.exclude() : options.excludeRows();
        this.selection = layout.selection();
        this.units = layout.units();
        this.mark = layout.decimal().mark();
        this.pointLikely = layout.decimal().pointLikely();
        int[] used = selection.used();
        int[] aside = selection.aside();
        places = new int[units.length];
        Arrays.fill(places, PADDING);
        for (int i = 0; i < used.length; i++) {
            places[used[i]] = i;
        }
        for (int j : aside) {
            places[j] = ASIDE;
        }
        plainPlaces = Arrays.stream(used).allMatch(j -> units[j] == Numerals.NONE) ? places : new int[0];
        values = new double[used.length];
        labels = new LabelStore(aside.length);
        leftOut = new LeftOutColumns(selection, units.length);
    }

    @Override
    public void begin(long number) {
        line = number;
        column = 0;
        blanks = 0;
        gaps = 0;
        words = 0;
        wordsDiffer = false;
        adviceOnCell = "";
        quotedBlank = false;
        hashFirst = false;
        overlong = false;
        fault = null;
    }

    @Override
    public void text(char[] chars, int from, int to, boolean quoted) {
        int j = column++;
        // Short whole numbers, the bulk of large files, need none of the checks below.
        if (j < places.length && places[j] >= 0 && to > from && to - from < 10 && units[j] == Numerals.NONE) {
            int whole = 0;
            int i = from;
            for (; i < to && chars[i] >= '0' && chars[i] <= '9'; i++) {
                whole = whole * 10 + (chars[i] - '0');
            }
            if (i == to) {
                values[places[j]] = whole;
                return;
            }
        }
        cell(j, chars, from, to, quoted);
    }

    @Override
    public void number(double value, String written) {
        int j = column++;
        if (j >= places.length) {
            overlong = true;
        } else if (places[j] >= 0) {
            values[places[j]] = value;
        } else {
            setAside(j, Kind.NUMBER, written.toCharArray(), 0, written.length());
        }
    }

    @Override
    public int[] places() {
        return plainPlaces;
    }

    @Override
    public char mark() {
        return mark;
    }

    @Override
    public void numbers(double[] row, int from) {
        System.arraycopy(row, from, values, 0, values.length);
        column = places.length;
    }

    /** Ends the record: true when it is a row, false when it is empty or a comment. */
    boolean finish() {
        int cells = column;
        if (blanks == cells && !(quotedBlank && cells == 1 && places.length == 1)) {
            if (tables != null) {
                tables.addEmptyLine();
            }
            return false;
        }
        while (column < places.length && layout.omitsEmptyCells()) {
            text(NOTHING, 0, 0, false);
        }
        boolean ragged = overlong || column < places.length;
        if (hashFirst && (ragged || gaps == values.length)) {
            return false;
        }
        if (ragged) {
            throw new BadInputException(
                    records.locate(line) + " has " + Phrases.count(cells, "cell") + ", but the table has "
                            + Phrases.count(places.length, "column") + ". "
                            + (overlong
                                    ? "Remove the extra cells, or put quotes around a cell that holds the delimiter."
                                    : "If the file was not cut short, complete the line, remove it, or start it with #.")
                            + adviceToStop(!overlong));
        }
        if (fault != null
                && labels.last().stream().noneMatch(name -> excluded.stream().anyMatch(name::equalsIgnoreCase))) {
            // Several different words show the fault to be the row's, not the cell's.
            String onRow = adviceOnRow();
            throw new BadInputException(records.locate(line) + ", " + fault
                    + (wordsDiffer && !onRow.isEmpty() ? "" : adviceOnCell) + onRow);
        }
        if (tables != null) {
            tables.addRow(line, values, labels);
        }
        firstRow = false;
        leftOut.endRow(line);
        return true;
    }

    private String adviceOnRow() {
        if (firstRow) {
            return layout.headerLines() == 0
                    ? " Pass --header if this row names the columns."
                    : " If this row holds units or more names, pass --header-rows " + (layout.headerLines() + 1) + ".";
        }
        boolean summary = labels.last().stream().anyMatch(name -> NameHints.summary(name) != NameHints.Summary.NONE);
        return adviceToStop(summary || 2 * words > values.length);
    }

    private String adviceToStop(boolean unlikeARow) {
        return tables == null ? "" : tables.adviceToStop(unlikeARow);
    }

    List<String> notices() {
        return tables == null ? List.of() : tables.notices();
    }

    long line() {
        return line;
    }

    double[] values() {
        return values;
    }

    LabelStore labels() {
        return labels;
    }

    void checkColumnsLeftOut() {
        leftOut.check(records);
    }

    @Override
    public void cell(int j, char[] chars, int from, int to, boolean quoted) {
        Kind kind = numerals.read(chars, from, to);
        if (kind == Kind.BLANK) {
            blanks++;
            quotedBlank = quoted;
        } else if (j == 0 && kind == Kind.WORD && !quoted && chars[from] == '#') {
            hashFirst = Line.startsComment(new String(chars, from, to - from));
        }
        if (j >= places.length) {
            overlong |= kind != Kind.BLANK;
        } else if (places[j] < 0) {
            setAside(j, kind, chars, from, to);
        } else if (kind == Kind.NUMBER) {
            values[places[j]] = checkedValue(j, chars, from, to);
        } else {
            values[places[j]] = Double.NaN;
            gaps++;
            if (kind == Kind.WORD) {
                refuseWord(j, chars, from, to);
            }
        }
    }

    private void refuseWord(int j, char[] chars, int from, int to) {
        String text = new String(chars, from, to - from).strip();
        wordsDiffer |= words++ > 0 && !text.equals(word);
        word = text;
        if (fault == null) {
            refuse(j, chars, from, to, "is not a number.");
            adviceOnCell = " If it stands for a missing cell, pass --missing-value=" + Phrases.argument(text)
                    + " with --missing drop or mean. Otherwise correct it, or pass " + selection.exclusion(j) + ".";
        }
    }

    private void setAside(int j, Kind kind, char[] chars, int from, int to) {
        leftOut.add(j, kind);
        if (places[j] == ASIDE) {
            labels.add(chars, from, to);
        }
    }

    private double checkedValue(int j, char[] chars, int from, int to) {
        if (numerals.unit() != units[j] && numerals.value() != 0) {
            refuse(
                    j,
                    chars,
                    from,
                    to,
                    "is not in the unit of the rest of the column ("
                            + (units[j] == Numerals.NONE ? "plain numbers" : String.valueOf(units[j]))
                            + "). Write them all alike, or pass " + selection.exclusion(j) + ".");
        }
        char shown = numerals.mark();
        if (shown == Numerals.NONE || shown == mark) {
            return numerals.value();
        }
        if (mark != Numerals.NONE && numerals.doubtful()) {
            return numerals.groupedValue();
        }
        if (mark != Numerals.NONE) {
            refuse(
                    j,
                    chars,
                    from,
                    to,
                    "is not a number where the decimal mark is '" + mark
                            + "'. Write all numbers alike, or pass --decimal '" + shown + "' if that is their mark.");
        } else if (!numerals.doubtful()) {
            mark = shown;
        } else if (!(pointLikely && shown == '.')) {
            refuse(
                    j,
                    chars,
                    from,
                    to,
                    "could have decimals or thousands after its '" + shown
                            + "'. Name the decimal mark with --decimal '.' or --decimal ','.");
        } else {
            mark = '.';
        }
        return numerals.value();
    }

    /** Holds the fault back until the end of the record, which may yet prove to be a comment or ragged. */
    private void refuse(int j, char[] chars, int from, int to, String why) {
        if (fault == null) {
            fault = selection.mention(j) + ": " + Faults.quoted(new String(chars, from, to - from).strip()) + " " + why;
        }
    }
}
