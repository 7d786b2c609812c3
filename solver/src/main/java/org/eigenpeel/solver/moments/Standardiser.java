package org.eigenpeel.solver.moments;

import java.nio.DoubleBuffer;
import java.util.Arrays;
import org.eigenpeel.solver.linalg.Tile;
import org.eigenpeel.solver.rows.DenseRows;
import org.eigenpeel.solver.rows.WeightedRows;
import org.jspecify.annotations.Nullable;

/** Centres and scales a run of columns into tiles for BLAS, a column of the tile for each row. One thread uses it at a time. */
final class Standardiser {

    private final Standardisation standard;
    private final int from;
    private final double[] mean;
    private final double[] meanRest;
    private final double[] weight;
    private final double[] row;

    /** For columns {@code from} up to {@code to} of {@code standard}. */
    Standardiser(Standardisation standard, int from, int to) {
        this.standard = standard;
        this.from = from;
        mean = Arrays.copyOfRange(standard.mean(), from, to);
        meanRest = Arrays.copyOfRange(standard.meanRest(), from, to);
        weight = Arrays.copyOfRange(standard.weight(), from, to);
        row = new double[to - from];
    }

    /**
     * Fills {@code tile} from the rows' columns from {@code firstColumn} on, and adds the weighted squares of their deviations
     * to {@code squares}. With {@code gaps}, NaN stands for the mean.
     */
    void load(WeightedRows rows, int firstColumn, @Nullable Tile tile, boolean gaps, double @Nullable [] squares) {
        DoubleBuffer doubles = tile != null ? tile.bytes().asDoubleBuffer() : null;
        for (int i = 0; i < rows.rows(); i++) {
            ((DenseRows) rows.block()).copyCells(i, firstColumn, row.length, row);
            if (gaps) {
                standard.fillGaps(row, from);
            }
            if (squares != null) {
                addSquares(row, mean, meanRest, rows.weight(i), squares);
            }
            if (doubles != null) {
                standardise(row, mean, meanRest, weight, Math.sqrt(rows.weight(i)));
                doubles.put(i * row.length, row);
            }
        }
    }

    private static void addSquares(double[] row, double[] mean, double[] rest, double weight, double[] squares) {
        for (int j = 0; j < row.length; j++) {
            double deviation = row[j] - mean[j] - rest[j];
            squares[j] += weight * deviation * deviation;
        }
    }

    private static void standardise(double[] row, double[] mean, double[] rest, double[] weight, double root) {
        for (int j = 0; j < row.length; j++) {
            row[j] = (row[j] - mean[j] - rest[j]) * weight[j] * root;
        }
    }
}
