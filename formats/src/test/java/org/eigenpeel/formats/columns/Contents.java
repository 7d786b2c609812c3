package org.eigenpeel.formats.columns;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.eigenpeel.formats.BlockReader;
import org.eigenpeel.formats.Table;
import org.eigenpeel.formats.Tables;
import org.eigenpeel.solver.rows.RowBlock;
import org.eigenpeel.solver.rows.Share;
import org.eigenpeel.solver.settings.Missing;
import org.eigenpeel.solver.settings.ReadOptions;

/** All that a table gave, for the tests of the formats with named columns. Missing cells come through as NaN. */
public record Contents(
        List<String> names, double[][] rows, List<String> labelNames, List<List<String>> labels, String notices) {

    public static ReadOptions.Builder options() {
        return ReadOptions.builder().missing(Missing.MEAN);
    }

    public static Table open(Path file, ReadOptions.Builder options) {
        return Tables.open(List.of(file.toString()), options.build());
    }

    public static Contents of(Path file, ReadOptions.Builder options) {
        try (Table table = open(file, options)) {
            return of(table, 1);
        }
    }

    /** Reads the table in so many shares, one after the other. */
    public static Contents of(Table table, int shares) {
        List<double[]> rows = new ArrayList<>();
        List<List<String>> labels = new ArrayList<>();
        List<String> notices = new ArrayList<>(table.notices());
        for (int share = 0; share < shares; share++) {
            try (BlockReader reader = table.read(new Share(share, shares))) {
                for (RowBlock block = reader.next(); block != null; block = reader.next()) {
                    for (int i = 0; i < block.rows(); i++) {
                        double[] row = new double[block.columns()];
                        block.copyRow(i, row);
                        rows.add(row);
                        labels.add(reader.labels(i));
                    }
                }
                notices.addAll(reader.notices());
            }
        }
        return new Contents(
                table.shape().columnNames(),
                rows.toArray(double[][]::new),
                table.labelNames(),
                labels,
                String.join("\n", notices));
    }

    public static Path fixture(String name) {
        return Path.of(System.getProperty("project.root"), "formats/src/test/resources/tables", name);
    }

    public double[] column(int column) {
        return Arrays.stream(rows).mapToDouble(row -> row[column]).toArray();
    }
}
