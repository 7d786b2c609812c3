package org.eigenpeel.solver.moments;

import org.eigenpeel.solver.linalg.VectorApi;

/** The products of a sparse column with a strip of dense ones, which lie row by row. */
interface StripSums {

    /** The columns in a strip. */
    int width();

    /** Adds the products of the {@code column} to {@code sums}, from {@code first} on. */
    void add(RankedColumns entries, int column, double[] strip, int stripStart, double[] sums, int first);

    /** It needs the Vector API. */
    static StripSums vectorised() {
        return VectorApi.make(StripSums.class, "VectorStripSums");
    }
}
