package org.eigenpeel.node;

import java.util.Arrays;
import java.util.Comparator;
import java.util.stream.IntStream;
import org.eigenpeel.formats.BlockReader;
import org.eigenpeel.formats.Table;
import org.eigenpeel.solver.BadInputException;
import org.eigenpeel.solver.operator.SymmetryCheck;
import org.eigenpeel.solver.rows.DenseRows;
import org.eigenpeel.solver.rows.RowBlock;
import org.eigenpeel.solver.rows.Share;
import org.eigenpeel.solver.rows.SparseRows;

/** Why an input cannot be a symmetric matrix. */
final class MatrixFaults {
    private static final String WAY_OUT = "leave --matrix out to treat it as rows of data";

    private MatrixFaults() {}

    static BadInputException notSquare(Table table, String rows) {
        return new BadInputException(table.name() + " is not a square, symmetric matrix: it has " + rows + " rows and "
                + table.shape().columns() + " columns; " + WAY_OUT);
    }

    static void requireSymmetric(Table table, SymmetryCheck check) {
        if (!Double.isFinite(check.norm() * 4)) {
            throw new BadInputException(
                    "The entries of " + table.name() + " are too large for a double to hold their sums; rescale them");
        }
        int row = check.worstRow();
        if (row >= 0) {
            String where =
                    table.onePass() ? "row " + (row + 1) + " differs from column " + (row + 1) : worstEntry(table, row);
            throw new BadInputException(
                    table.name() + " is not symmetric: " + where + ". Average it with its transpose, or " + WAY_OUT);
        }
    }

    private static String worstEntry(Table table, int i) {
        int size = table.shape().columns();
        double[] row = new double[size];
        double[] column = new double[size];
        double[] cells = new double[size];
        try (BlockReader reader = table.read(Share.WHOLE)) {
            int j = 0;
            for (RowBlock block = reader.next(); block != null; block = reader.next()) {
                for (int r = 0; r < block.rows(); r++, j++) {
                    if (j == i) {
                        block.copyRow(r, row);
                    }
                    if (block instanceof SparseRows sparse) {
                        int entry = Arrays.binarySearch(sparse.column(), sparse.start()[r], sparse.start()[r + 1], i);
                        column[j] = entry < 0 ? 0 : sparse.value()[entry];
                    } else {
                        ((DenseRows) block).copyCells(r, i, 1, cells);
                        column[j] = cells[0];
                    }
                }
            }
        }
        int j = IntStream.range(0, size)
                .boxed()
                .max(Comparator.comparingDouble(k -> Math.abs(row[k] - column[k])))
                .orElseThrow();
        return "row " + (i + 1) + ", column " + (j + 1) + " holds " + row[j] + ", but row " + (j + 1) + ", column "
                + (i + 1) + " holds " + column[j];
    }
}
