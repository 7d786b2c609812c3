package org.eigenpeel.solver.moments;

import java.nio.DoubleBuffer;
import java.util.Arrays;
import org.eigenpeel.solver.linalg.Tile;
import org.eigenpeel.solver.linalg.Vectors;
import org.eigenpeel.solver.rows.DenseRows;
import org.eigenpeel.solver.rows.WeightedRows;
import org.jspecify.annotations.Nullable;

/** Measures {@code count} whole columns of a block, from column {@code from} on, as those from {@code first} on in {@code moments}. */
record ColumnMoments(WeightedRows block, int from, int count, Moments moments, int first) {
    // Squares about the mean of an eighth of the rows are at most eight times too large, which costs one digit.
    private static final int SAMPLED_EVERY = 8;

    /**
     * Sets all their moments, unless a cell is missing or a sum overflows. The {@code deviations}, a column for each row,
     * are from a point near the mean.
     */
    boolean measure(@Nullable Tile deviations) {
        if (!findMeans(block.weights() == null ? SAMPLED_EVERY : 1, null)) {
            return false;
        }
        double[] origin = new double[count];
        Arrays.setAll(origin, j -> moments.origin()[first + j] + moments.offset()[first + j]);
        double[] row = new double[count];
        double[] sum = new double[count];
        double[] spread = new double[count];
        double[] squares = new double[count];
        DoubleBuffer out = deviations == null ? null : deviations.bytes().asDoubleBuffer();
        for (int i = 0; i < block.rows(); i++) {
            cells().copyCells(i, from, count, row);
            DenseSums.addRow(row, origin, Math.sqrt(block.weight(i)), sum, spread);
            addSquares(row, squares);
            if (out != null) {
                out.put(i * count, row);
            }
        }
        for (int j = 0; j < count; j++) {
            double offset = sum[j] / moments.mass();
            moments.origin()[first + j] = origin[j];
            moments.offset()[first + j] = offset;
            moments.squares()[first + j] = Math.max(0, squares[j] - sum[j] * offset);
            moments.varies()[first + j] = spread[j] > 0;
        }
        return Double.isFinite(Vectors.largest(sum));
    }

    private static void addSquares(double[] row, double[] squares) {
        for (int j = 0; j < row.length; j++) {
            squares[j] += row[j] * row[j];
        }
    }

    /** Sets all but their squares from the cells that are there, and counts the others. Returns whether the means are finite. */
    boolean findMeansAround(int[] missing) {
        return findMeans(1, missing);
    }

    /** Sums are about each column's first cell, which a constant one keeps. */
    private boolean findMeans(int step, int @Nullable [] missing) {
        double[] origin = new double[count];
        double[] row = new double[count];
        double[] sum = new double[count];
        double[] spread = new double[count];
        double[] lost = new double[count];
        double mass = 0;
        cells().copyCells(0, from, count, origin);
        for (int i = 0; i < block.rows(); i += step) {
            cells().copyCells(i, from, count, row);
            for (int j = 0; missing != null && j < count; j++) {
                if (Double.isNaN(row[j])) {
                    missing[first + j]++;
                    lost[j] += block.weight(i);
                    row[j] = missing[first + j] > i ? 0 : origin[j];
                    origin[j] = row[j];
                } else if (missing[first + j] == i) {
                    origin[j] = row[j];
                }
            }
            DenseSums.addRow(row, origin, Math.sqrt(block.weight(i)), sum, spread);
            mass += block.weight(i);
        }
        for (int j = 0; j < count; j++) {
            moments.origin()[first + j] = origin[j];
            moments.offset()[first + j] = sum[j] == 0 ? 0 : sum[j] / (mass - lost[j]);
            moments.varies()[first + j] = spread[j] > 0;
        }
        return Double.isFinite(Vectors.largest(sum));
    }

    private DenseRows cells() {
        return (DenseRows) block.block();
    }
}
