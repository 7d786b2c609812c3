package org.eigenpeel;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.eigenpeel.formats.BlockReader;
import org.eigenpeel.formats.Table;
import org.eigenpeel.solver.rows.RowBlock;
import org.eigenpeel.solver.rows.Share;

/** Small tables and arrays, a row at a time. */
final class Rows {
    private Rows() {}

    interface Sink<X extends Exception> {
        /** The array is used again for the next row. */
        void accept(double[] row) throws X;
    }

    static <X extends Exception> void forEach(Table table, Sink<X> sink) throws X {
        double[] row = new double[table.shape().columns()];
        try (BlockReader reader = table.read(Share.WHOLE)) {
            for (RowBlock block = reader.next(); block != null; block = reader.next()) {
                for (int i = 0; i < block.rows(); i++) {
                    block.copyRow(i, row);
                    sink.accept(row);
                }
            }
        }
    }

    static double[][] read(Data data) {
        List<double[]> rows = new ArrayList<>();
        try (Table table = data.openRows()) {
            forEach(table, row -> rows.add(row.clone()));
        }
        return rows.toArray(double[][]::new);
    }

    static double[][] copy(double[][] rows) {
        return Arrays.stream(rows).map(double[]::clone).toArray(double[][]::new);
    }
}
