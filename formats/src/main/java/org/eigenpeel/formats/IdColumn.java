package org.eigenpeel.formats;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.eigenpeel.formats.columns.NameHints;
import org.eigenpeel.solver.BadInputException;
import org.eigenpeel.solver.rows.RowBlock;

/** Under {@code --transpose}, finds a numeric column that names the features, and so is no sample. */
final class IdColumn {
    private static final int FIRST_COLUMNS = 3;
    private static final int MOST_ROWS = 200;

    private IdColumn() {}

    /** The column, or -1. Throws where only its values, and not its name, suggest it. */
    static int find(Table table, RowBlock first) {
        List<String> names = table.shape().columnNames();
        if (names.size() < 2 || first.rows() < 2) {
            return -1;
        }
        RowBlock block = first.slice(0, Math.min(MOST_ROWS, first.rows()));
        for (int column = 0; column < Math.min(FIRST_COLUMNS, names.size()); column++) {
            boolean named = (column == 0 && table.labelNames().isEmpty())
                    ? NameHints.namesRows(names.get(0))
                    : NameHints.isId(names.get(column));
            if (named && !NameHints.namesRows(names.get(names.size() - 1))) {
                return column;
            }
        }
        double[] ids = Cells.column(block, 0);
        boolean sibling = names.get(0).replaceAll("\\d", "").equals(names.get(1).replaceAll("\\d", ""));
        if (table.labelNames().isEmpty()
                && !sibling
                && names.size() > 2
                && Arrays.stream(ids).distinct().count() == ids.length
                && isUnlikeTheRest(ids, block)) {
            throw new BadInputException(table.name() + ": column " + table.columnName(0)
                    + " could hold the features' names or a sample. Pass --label " + table.columnName(0)
                    + " if it holds names, or else name the samples with --columns.");
        }
        return -1;
    }

    private static boolean isUnlikeTheRest(double[] ids, RowBlock block) {
        double[] next = Cells.column(block, 1);
        double[] last = Cells.column(block, block.columns() - 1);
        return (ids.length >= 4 && rises(ids) && !rises(next) && !rises(last))
                || (ids.length >= 3 && whole(ids) && !whole(next) && !whole(last))
                || median(ids) > 20 * Math.max(1, Math.max(median(next), median(last)));
    }

    private static boolean rises(double[] values) {
        return IntStream.range(1, values.length).allMatch(i -> values[i] > values[i - 1]);
    }

    private static boolean whole(double[] values) {
        return Arrays.stream(values).noneMatch(value -> Math.abs(value - Math.rint(value)) > 0);
    }

    private static double median(double[] values) {
        return Arrays.stream(values).sorted().toArray()[values.length / 2];
    }
}
