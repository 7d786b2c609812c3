package org.eigenpeel.formats.columns;

import java.util.stream.IntStream;
import org.eigenpeel.formats.columns.Numerals.Kind;
import org.eigenpeel.solver.BadInputException;

/** Watches the columns that were left out as text or empty, in case the later rows show them to be numeric. */
final class LeftOutColumns {
    private final Selection selection;
    private final int[] watched;
    private final Kind[] current;
    private final long[] numbers;
    private final long[] words;
    private final long[] firstNumberLine;

    LeftOutColumns(Selection selection, int width) {
        this.selection = selection;
        watched = IntStream.range(0, width).filter(selection::leftOutOnTrust).toArray();
        current = new Kind[width];
        numbers = new long[width];
        words = new long[width];
        firstNumberLine = new long[width];
    }

    void add(int column, Kind kind) {
        current[column] = kind;
    }

    /** Counts the cells just added, now that they are known to be a row of data. */
    void endRow(long line) {
        for (int column : watched) {
            if (current[column] == Kind.WORD) {
                words[column]++;
            } else if (current[column] == Kind.NUMBER && numbers[column]++ == 0) {
                firstNumberLine[column] = line;
            }
        }
    }

    void check(Records records) {
        for (int column : watched) {
            if (numbers[column] > 0 && numbers[column] >= words[column]) {
                throw new BadInputException(records.locate(firstNumberLine[column]) + ": " + selection.mention(column)
                        + " holds numbers from here on, but was set aside because its first rows "
                        + (words[column] == 0 ? "are empty" : "hold text")
                        + ". Name the columns to use with --columns, or pass " + selection.exclusion(column) + ".");
            }
        }
    }
}
