package org.eigenpeel.solver.rows;

import java.nio.ByteBuffer;

/** Runs of whole columns of a dense table, in any order and from any number of threads. A missing cell is NaN. */
public interface ColumnReader {

    /** The table's rows, exactly. */
    int rows();

    /** The bytes that a cell takes as a rule. */
    default int cellBytes() {
        return Double.BYTES;
    }

    /** Whether {@link #read} gives each column's cells together, as one row of its block. */
    boolean transposed();

    /**
     * Columns {@code from} up to but not including {@code to}.
     *
     * @param scratch direct memory with room for 8 bytes a cell, in which the block may lie
     */
    DenseRows read(int from, int to, ByteBuffer scratch);

    /** Whether {@link #readRows} can be called. All cells then have one type. */
    default boolean splitsRows() {
        return false;
    }

    /** As {@link #read}, for the rows {@code top} up to {@code bottom} alone. They always lie in {@code scratch}. */
    default DenseRows readRows(int top, int bottom, int from, int to, ByteBuffer scratch) {
        throw new UnsupportedOperationException("This table gives only whole columns");
    }
}
