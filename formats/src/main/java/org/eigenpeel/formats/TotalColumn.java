package org.eigenpeel.formats;

import java.util.List;
import org.eigenpeel.formats.columns.NameHints;
import org.eigenpeel.solver.rows.RowBlock;

/** Finds a column that adds up those beside it. */
final class TotalColumn {
    private static final int MOST_ROWS = 12;
    private static final int FEWEST_ROWS = 4;
    /** In a wider table, only the first and the last column are tried. */
    private static final int NARROW = 32;

    private static final int MOST_COLUMNS = 5000;

    private TotalColumn() {}

    /** One notice or none, from the first block of a table that names its columns. */
    static List<String> notice(Table table, RowBlock first) {
        List<String> names = table.shape().columnNames();
        int count = names.size();
        for (int column = 0;
                column < count && count <= MOST_COLUMNS && first.rows() >= FEWEST_ROWS;
                column += count <= NARROW ? 1 : count - 1) {
            int terms = Math.max(terms(first, column, -1), terms(first, column, 1));
            if (terms > 2 || (terms == 2 && NameHints.summary(names.get(column)) != NameHints.Summary.NONE)) {
                return List.of(table.name() + ": column " + table.columnName(column) + " is the sum of the " + terms
                        + " columns beside it. Pass --exclude " + table.columnName(column)
                        + " if it is no measurement.");
            }
        }
        return List.of();
    }

    /** How many neighbours in one direction add up to the column in every row; 0 if no run does. */
    private static int terms(RowBlock block, int column, int direction) {
        double[] sums = new double[Math.min(MOST_ROWS, block.rows())];
        int terms = 0;
        for (int other = column + direction; other >= 0 && other < block.columns(); other += direction) {
            terms++;
            int matches = 0;
            int zeros = 0;
            for (int row = 0; row < sums.length; row++) {
                double total = Cells.at(block, row, column);
                double term = Cells.at(block, row, other);
                sums[row] += term;
                matches += Math.abs(sums[row] - total) <= 1e-3 * Math.abs(total) ? 1 : 0;
                zeros += total == 0 || total == term || Math.abs(total) == 1 ? 1 : 0;
            }
            if (matches == sums.length && sums.length - zeros >= FEWEST_ROWS) {
                return terms;
            }
        }
        return 0;
    }
}
