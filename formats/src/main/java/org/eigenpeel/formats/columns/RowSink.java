package org.eigenpeel.formats.columns;

/** A sink that can also take a record's plain numbers all at once, and then its other cells. */
public interface RowSink extends CellSink {
    /** For each column, its place among a row's numbers, or a negative number; none if every cell needs a look. */
    int[] places();

    /** The decimal mark, if it is known yet, and otherwise a space. */
    char mark();

    /** Follows {@link #begin} for a record with a cell in every column. Any mark in its numbers has to be {@link #mark}. */
    void numbers(double[] row, int from);

    /** One of that record's cells that is set aside or is no plain number. They come from left to right. */
    void cell(int column, char[] chars, int from, int to, boolean quoted);
}
