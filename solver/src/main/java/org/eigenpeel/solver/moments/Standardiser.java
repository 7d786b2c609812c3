package org.eigenpeel.solver.moments;

import java.nio.DoubleBuffer;
import java.nio.FloatBuffer;
import java.util.Arrays;
import org.eigenpeel.solver.linalg.Tile;
import org.eigenpeel.solver.linalg.Vectors;
import org.eigenpeel.solver.rows.DenseRows;
import org.eigenpeel.solver.rows.WeightedRows;
import org.jspecify.annotations.Nullable;

/** Centres and scales a run of columns into tiles for BLAS, a column of the tile for each row. One thread uses it at a time. */
public final class Standardiser {

    private final double[] mean;
    private final double[] meanRest;
    private final double[] weight;
    private final double[] row;
    private final float[] narrow;

    /** For columns {@code from} up to {@code to} of {@code standard}, with one more {@code factor} on every cell. */
    public Standardiser(Standardisation standard, int from, int to, double factor) {
        mean = Arrays.copyOfRange(standard.mean(), from, to);
        meanRest = Arrays.copyOfRange(standard.meanRest(), from, to);
        weight = Vectors.times(factor, Arrays.copyOfRange(standard.weight(), from, to));
        row = new double[to - from];
        narrow = new float[to - from];
    }

    /** Fills {@code tile} from the rows' columns from {@code firstColumn} on. With {@code gaps}, NaN stands for the mean. */
    public void load(WeightedRows rows, int firstColumn, Tile tile, boolean gaps) {
        load(rows, firstColumn, tile, gaps, null);
    }

    /** Also adds the weighted squares of the deviations to {@code squares}. */
    void load(WeightedRows rows, int firstColumn, @Nullable Tile tile, boolean gaps, double @Nullable [] squares) {
        FloatBuffer floats = tile != null && tile.single() ? tile.bytes().asFloatBuffer() : null;
        DoubleBuffer doubles = tile != null && !tile.single() ? tile.bytes().asDoubleBuffer() : null;
        for (int i = 0; i < rows.rows(); i++) {
            if (rows.block() instanceof DenseRows dense) {
                dense.copyCells(i, firstColumn, row.length, row);
            } else {
                rows.block().copyRow(i, row);
            }
            if (gaps) {
                fill(row, mean);
            }
            if (squares != null) {
                addSquares(row, mean, meanRest, rows.weight(i), squares);
            }
            standardise(row, mean, meanRest, weight, Math.sqrt(rows.weight(i)));
            if (floats != null) {
                narrow(row, narrow);
                floats.put(i * row.length, narrow);
            } else if (doubles != null) {
                doubles.put(i * row.length, row);
            }
        }
    }

    private static void fill(double[] row, double[] mean) {
        for (int j = 0; j < row.length; j++) {
            row[j] = Double.isNaN(row[j]) ? mean[j] : row[j];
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

    static void narrow(double[] row, float[] into) {
        for (int j = 0; j < row.length; j++) {
            into[j] = (float) row[j];
        }
    }
}
