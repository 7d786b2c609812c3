package org.eigenpeel.formats.columns;

/** Takes the cells of one record, from left to right. */
public interface CellSink {
    /** A record starts on this line or row of the file. */
    void begin(long line);

    /** A cell as it was written. The characters are only lent. */
    void text(char[] chars, int from, int to, boolean quoted);

    /** A cell that the file itself stores as a number. */
    void number(double value, String written);
}
