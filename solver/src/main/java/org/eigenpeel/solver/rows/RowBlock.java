package org.eigenpeel.solver.rows;

/** Consecutive rows of a data set. Whoever hands a block over does not change it afterwards. */
public sealed interface RowBlock permits DenseRows, SparseRows {
    int rows();

    int columns();

    /** The memory that the cells take. */
    long bytes();

    /** Rows {@code from} up to but not including {@code to}. */
    RowBlock slice(int from, int to);

    /** Writes one row, as doubles, to the start of {@code into}. */
    void copyRow(int row, double[] into);
}
