package org.eigenpeel.coordinator.job;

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
    // Relative to the sizes in a row. The first is far above float64's rounding, and far below the default tolerance.
    private static final double EXACT = 1e-11;
    private static final double SINGLE_ROUNDING = 8 * Math.ulp(1f);

    private MatrixFaults() {}

    /** Refuses a matrix that is not symmetric, unless float32's rounding explains the difference. */
    static boolean differsByRounding(Table table, SymmetryCheck.Findings check) {
        if (check.rows() != table.shape().columns()) {
            throw SymmetryCheck.notSquare(
                    table.name(), String.valueOf(check.rows()), table.shape().columns());
        }
        if (!Double.isFinite(check.norm() * 4)) {
            throw new BadInputException(
                    "The entries of " + table.name() + " are too large for a double to hold their sums; rescale them");
        }
        int row = check.worstRow(check.single() ? SINGLE_ROUNDING : EXACT);
        if (row >= 0) {
            String where =
                    table.onePass() ? "row " + (row + 1) + " differs from column " + (row + 1) : worstEntry(table, row);
            throw new BadInputException(table.name() + " is not symmetric: " + where
                    + ". Average it with its transpose, or " + SymmetryCheck.WAY_OUT);
        }
        return check.worstRow(EXACT) >= 0;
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
