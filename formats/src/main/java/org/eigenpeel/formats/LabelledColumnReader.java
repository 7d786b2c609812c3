package org.eigenpeel.formats;

import java.nio.ByteBuffer;
import java.util.List;
import java.util.function.IntFunction;
import org.eigenpeel.solver.rows.ColumnReader;
import org.eigenpeel.solver.rows.DenseRows;

/** Columns of a table that knows its rows' labels without reading the rows. */
public interface LabelledColumnReader extends ColumnReader {
    /** In the order of {@link Table#labelNames}. */
    List<String> labels(int row);

    /** The same columns with these labels. */
    static LabelledColumnReader of(ColumnReader columns, IntFunction<List<String>> labels) {
        return new LabelledColumnReader() {
            @Override
            public int rows() {
                return columns.rows();
            }

            @Override
            public boolean transposed() {
                return columns.transposed();
            }

            @Override
            public DenseRows read(int from, int to, ByteBuffer scratch) {
                return columns.read(from, to, scratch);
            }

            @Override
            public int cellBytes() {
                return columns.cellBytes();
            }

            @Override
            public boolean splitsRows() {
                return columns.splitsRows();
            }

            @Override
            public DenseRows readRows(int top, int bottom, int from, int to, ByteBuffer scratch) {
                return columns.readRows(top, bottom, from, to, scratch);
            }

            @Override
            public List<String> labels(int row) {
                return labels.apply(row);
            }
        };
    }
}
