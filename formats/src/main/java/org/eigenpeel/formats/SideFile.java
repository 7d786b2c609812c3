package org.eigenpeel.formats;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.eigenpeel.formats.columns.ColumnNames;
import org.eigenpeel.solver.BadInputException;
import org.eigenpeel.solver.rows.RowBlock;
import org.eigenpeel.solver.rows.Shape;
import org.eigenpeel.solver.rows.Share;
import org.eigenpeel.solver.settings.ReadOptions;

/**
 * A small file of numbers beside the input, such as weights.
 *
 * @param values all its cells, row by row
 * @param keys a name for each value, or none
 */
record SideFile(String name, double[] values, List<String> keys) {
    /** Reads one value a row or one row of values, with names or without. With {@code anyShape}, also a grid. */
    static SideFile read(String input, boolean anyShape) {
        try (Table table = open(input);
                BlockReader reader = table.read(Share.WHOLE)) {
            Shape shape = table.shape();
            DoubleStream.Builder cells = DoubleStream.builder();
            List<String> rowNames = new ArrayList<>();
            double[] row = new double[shape.columns()];
            long rows = 0;
            for (RowBlock block = reader.next(); block != null; block = reader.next()) {
                for (int i = 0; i < block.rows(); i++, rows++) {
                    block.copyRow(i, row);
                    Arrays.stream(row).forEach(cells);
                    reader.labels(i).stream().findFirst().ifPresent(rowNames::add);
                }
            }
            double[] values = cells.build().toArray();
            if (shape.columns() == 1) {
                return new SideFile(table.name(), values, rowNames);
            }
            if (rows == 1 || anyShape) {
                return new SideFile(table.name(), values, rows == 1 ? shape.columnNames() : List.of());
            }
            if (shape.columns() == 2 && rowNames.isEmpty()) {
                int count = values.length / 2;
                return new SideFile(
                        table.name(),
                        IntStream.range(0, count)
                                .mapToDouble(i -> values[2 * i + 1])
                                .toArray(),
                        IntStream.range(0, count)
                                .mapToObj(i -> Cells.text(values[2 * i]))
                                .toList());
            }
            throw new BadInputException(table.name() + " has " + shape.columns()
                    + " numeric columns, but must have one value for each row.");
        }
    }

    /** The user has no option for this file's header, so a first line that could be data is data. */
    private static Table open(String input) {
        try {
            return FileTable.open(InputPaths.source(input), ReadOptions.DEFAULTS, false);
        } catch (BadInputException refusal) {
            return FileTable.open(
                    InputPaths.source(input),
                    ReadOptions.builder().header(false).build(),
                    false);
        }
    }

    /** The weights for a table's columns: by name when both have names, and otherwise in order. */
    double[] forColumns(Table table) {
        List<String> names = table.shape().columnNames();
        boolean byName = !keys.isEmpty() && !Collections.disjoint(new HashSet<>(keys), names);
        int columns = table.shape().columns();
        if (!byName && values.length != columns) {
            throw new BadInputException("--column-weights: " + name + " has " + values.length + " weights, but "
                    + table.name() + " has " + columns + " columns in use.");
        }
        int[] places = byName
                ? new ColumnNames("--column-weights: " + name, keys).find(names)
                : IntStream.range(0, columns).toArray();
        double[] weights = new double[columns];
        for (int j = 0; j < columns; j++) {
            weights[j] = values[places[j]];
            if (!(weights[j] > 0 && Double.isFinite(weights[j]))) {
                throw new BadInputException("--column-weights: " + name + " gives column " + table.columnName(j)
                        + " the weight " + Cells.text(weights[j])
                        + ", but each must be above 0. Leave a column out with --exclude.");
            }
        }
        return weights;
    }
}
