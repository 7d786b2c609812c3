package org.eigenpeel.formats.parquet;

import java.io.IOException;

/** The values of a numeric column in one row group. */
interface ColumnNumbers {
    /** Writes the next {@code count} to the start of {@code into}, nulls as NaN. */
    void read(double[] into, int count) throws IOException;
}
