package org.eigenpeel.formats;

import java.util.Arrays;
import org.eigenpeel.solver.rows.DenseRows;
import org.eigenpeel.solver.rows.RowBlock;
import org.eigenpeel.solver.rows.SparseRows;
import org.jspecify.annotations.Nullable;

/** The two passes of {@code --missing mean}: one finds the means of the cells that are there, the next fills the rest. */
public final class Gaps {
    private Gaps() {}

    /**
     * The count and the sum of each column's cells that are not missing. A cell that a sparse row leaves out is present,
     * and zero. With no rows, the arrays are empty.
     *
     * @param sum Σ w·x, where w is a row's weight, or 1
     * @param mass Σ w, so that the mean is sum / mass
     */
    public record ColumnSums(long rows, long[] present, double[] sum, double[] mass) {}

    /** Reads to the end, and leaves the reader for the caller to close. */
    public static ColumnSums sums(BlockReader reader) {
        RowBlock block = reader.next();
        int columns = block == null ? 0 : block.columns();
        long[] present = new long[columns];
        double[] sum = new double[columns];
        double[] lost = new double[columns];
        double[] mass = new double[columns];
        double totalMass = 0;
        long rows = 0;
        for (; block != null; block = reader.next()) {
            rows += block.rows();
            double[] weights = reader.weights();
            totalMass += weights == null ? block.rows() : Arrays.stream(weights).sum();
            Cells.forEach(block, (row, column, value) -> {
                double weight = weights == null ? 1 : weights[row];
                if (Double.isNaN(value)) {
                    present[column]--;
                    mass[column] -= weight;
                } else {
                    // Kahan's sum, so that a large offset does not cost the mean its last digits.
                    double term = weight * value - lost[column];
                    double total = sum[column] + term;
                    lost[column] = (total - sum[column]) - term;
                    sum[column] = total;
                }
            });
        }
        for (int column = 0; column < columns; column++) {
            present[column] += rows;
            mass[column] = present[column] == 0 ? 0 : mass[column] + totalMass;
        }
        return new ColumnSums(rows, present, sum, mass);
    }

    /** The same rows with each missing cell replaced by its column's mean. Closing the result closes {@code reader}. */
    public static BlockReader fill(BlockReader reader, double[] means) {
        return new PassingReader(reader) {
            private boolean changed;

            @Override
            public @Nullable RowBlock next(Room room) {
                RowBlock block = inner.next(room);
                if (block == null) {
                    return null;
                }
                changed = !Cells.finite(block);
                return changed ? filled(block, means) : block;
            }

            @Override
            boolean isChanged() {
                return changed;
            }
        };
    }

    private static RowBlock filled(RowBlock block, double[] means) {
        if (block instanceof SparseRows sparse) {
            double[] values = sparse.value().clone();
            for (int entry = 0; entry < values.length; entry++) {
                if (Double.isNaN(values[entry])) {
                    values[entry] = means[sparse.column()[entry]];
                }
            }
            return new SparseRows(sparse.columns(), sparse.start(), sparse.column(), values);
        }
        double[] values = Cells.widen((DenseRows) block);
        for (int cell = 0; cell < values.length; cell++) {
            if (Double.isNaN(values[cell])) {
                values[cell] = means[cell % block.columns()];
            }
        }
        return DenseRows.of(block.rows(), block.columns(), values);
    }
}
