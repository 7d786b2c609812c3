package org.eigenpeel.formats;

import java.util.List;
import org.eigenpeel.solver.rows.ColumnReader;

/** Columns of a table that knows its rows' labels without reading the rows. */
public interface LabelledColumnReader extends ColumnReader {
    /** In the order of {@link Table#labelNames}. */
    List<String> labels(int row);
}
