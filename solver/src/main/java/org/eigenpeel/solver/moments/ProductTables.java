package org.eigenpeel.solver.moments;

import org.eigenpeel.solver.linalg.VectorApi;

/**
 * The products of a strip of rows with all later rows. A row's allele counts in a group of four columns make one code, of
 * two bits each. The product of counts x and y is kept as (x − 1)(y − 1) + 1, from 0 to 2.
 */
interface ProductTables {

    /** A group adds at most 8 to a sum, so that of a run of this many fits in a byte. */
    int RUN_GROUPS = 31;

    int stripRows();

    /** Starts on the strip that begins with this row. */
    void begin(int firstRow);

    /** Adds the first {@code groups} of a run of codes, which lie row by row. The sums have room for 264 runs. */
    void add(byte[] run, int groups);

    /** The sum for a row of the strip, and that row or any later one. */
    int sum(int stripRow, int row);

    /** It needs the Vector API. */
    static ProductTables forRows(int rows) {
        return VectorApi.make(ProductTables.class, "VectorTables", rows);
    }
}
