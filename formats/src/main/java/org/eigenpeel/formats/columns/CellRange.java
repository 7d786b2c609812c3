package org.eigenpeel.formats.columns;

import static java.util.Objects.requireNonNull;

import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.eigenpeel.formats.source.Faults;
import org.eigenpeel.solver.BadInputException;
import org.eigenpeel.solver.settings.ReadOptions;
import org.jspecify.annotations.Nullable;

/** The cells that {@code --range} names. Columns count from 0 and rows from 1, and both ends are included. */
public record CellRange(int firstColumn, int lastColumn, long firstRow, long lastRow) {
    private static final String CORNER = "\\$?([A-Z]{0,5})\\$?([1-9]\\d{0,15})?";
    private static final Pattern FORM = Pattern.compile(CORNER + ":" + CORNER);

    /** Takes A1:F50, and the same with any part left out, such as A:F, 3:50 or B2: for all from B2 on. */
    public static CellRange parse(String text) {
        Matcher parts = FORM.matcher(text.strip().toUpperCase(Locale.ROOT));
        if (!parts.matches()) {
            throw new BadInputException("--range must be like A1:F50, A:F or 3:50, not " + Faults.quoted(text) + ".");
        }
        CellRange range = new CellRange(
                Math.max(0, column(parts.group(1))),
                parts.group(3).isEmpty() ? Integer.MAX_VALUE : column(parts.group(3)),
                parts.group(2) == null ? 1 : Long.parseLong(parts.group(2)),
                parts.group(4) == null ? Long.MAX_VALUE : Long.parseLong(parts.group(4)));
        if (range.lastColumn < range.firstColumn || range.lastRow < range.firstRow) {
            throw new BadInputException("--range " + text + " runs backwards. Give the top left cell first.");
        }
        return range;
    }

    /** The column of a reference such as AB12, or -1 if it has no letters. */
    public static int column(String reference) {
        int number = 0;
        for (int i = 0; i < Math.min(5, reference.length()) && reference.charAt(i) >= 'A'; i++) {
            number = 26 * number + reference.charAt(i) - 'A' + 1;
        }
        return number - 1;
    }

    static String letters(int column) {
        return (column < 26 ? "" : letters(column / 26 - 1)) + (char) ('A' + column % 26);
    }

    /** The part of the records that the options ask for. */
    public static Records apply(ReadOptions options, Records all) {
        String text = options.range();
        return text == null ? all : parse(text).new Part(all);
    }

    private final class Part implements Records, CellSink {
        private final Records all;
        private @Nullable CellSink sink;
        private long line;
        private int column;

        Part(Records all) {
            this.all = all;
        }

        /** A record above the range comes as an empty one. */
        @Override
        public boolean next(CellSink into) {
            sink = into;
            return line < lastRow && all.next(this) && line <= lastRow;
        }

        @Override
        public void begin(long number) {
            line = number;
            column = -1;
            requireNonNull(sink).begin(number);
        }

        @Override
        public void text(char[] chars, int from, int to, boolean quoted) {
            if (nextIsInside()) {
                requireNonNull(sink).text(chars, from, to, quoted);
            }
        }

        @Override
        public void number(double value, String written) {
            if (nextIsInside()) {
                requireNonNull(sink).number(value, written);
            }
        }

        private boolean nextIsInside() {
            return ++column >= firstColumn && column <= lastColumn && line >= firstRow && line <= lastRow;
        }

        @Override
        public String locate(long number) {
            return all.locate(number);
        }

        @Override
        public boolean omitsEmptyCells() {
            return all.omitsEmptyCells();
        }

        @Override
        public List<String> notices() {
            return all.notices();
        }

        @Override
        public void close() {
            all.close();
        }
    }
}
