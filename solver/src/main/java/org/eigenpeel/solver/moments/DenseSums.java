package org.eigenpeel.solver.moments;

import java.util.Arrays;
import org.eigenpeel.solver.linalg.Arena;
import org.eigenpeel.solver.linalg.Matrix;
import org.eigenpeel.solver.linalg.Vectors;
import org.eigenpeel.solver.rows.RowBlock;
import org.jspecify.annotations.Nullable;

/**
 * Sums deviations from the mean of the rows so far. That mean is brought up to date whenever the rows have grown
 * eightfold, which bounds the cancellation to about one digit however the data drifts.
 */
final class DenseSums {
    private static final int GROWTH = 8;
    private static final int TILE_ROWS = 384;

    private final int size;
    private final @Nullable Matrix scatter;
    private final Matrix tile;
    private final double[] row;
    private final double[] sum;
    private final double[] squares;
    private final double[] spread;
    private double[] origin;
    private long rows;
    private Moments earlier = Moments.NONE;

    DenseSums(int size, boolean withScatter, Arena arena) {
        this.size = size;
        scatter = withScatter ? arena.matrix(size, size) : null;
        tile = arena.matrix(size, withScatter ? TILE_ROWS : 0);
        row = new double[size];
        sum = new double[size];
        squares = new double[size];
        spread = new double[size];
        origin = new double[size];
    }

    void add(RowBlock block) {
        if (rows == 0 && earlier.rows() == 0) {
            origin = meanOf(block);
        }
        for (int from = 0; from < block.rows(); from += TILE_ROWS) {
            int count = Math.min(TILE_ROWS, block.rows() - from);
            for (int i = 0; i < count; i++) {
                block.copyRow(from + i, row);
                addRow(row, origin, sum, spread);
                if (scatter == null) {
                    addSquares(row, squares);
                } else {
                    tile.setColumn(i, row);
                }
            }
            if (scatter != null) {
                scatter.addScatter(tile.columns(0, count));
            }
        }
        rows += block.rows();
        if (rows >= GROWTH * Math.max(earlier.rows(), block.rows())) {
            origin = moments().mean();
        }
    }

    Moments moments() {
        if (rows == 0) {
            return earlier;
        }
        double[] offset = Vectors.times(1.0 / rows, sum);
        double[] packed = scatter == null ? null : drain(scatter, offset);
        double[] centred = packed == null ? Arrays.copyOf(squares, size) : Moments.diagonal(packed, size);
        boolean[] varies = new boolean[size];
        for (int j = 0; j < size; j++) {
            centred[j] = Math.max(0, packed == null ? centred[j] - sum[j] * offset[j] : centred[j]);
            varies[j] = spread[j] > 0;
        }
        earlier = earlier.plus(new Moments(rows, origin, offset, centred, varies, packed));
        rows = 0;
        Arrays.fill(sum, 0);
        Arrays.fill(squares, 0);
        return earlier;
    }

    private double[] drain(Matrix lower, double[] offset) {
        double[] packed = new double[Moments.packedLength(size)];
        for (int j = 0, at = 0; j < size; at += size - j, j++) {
            lower.rows(j, size).getColumn(j, row);
            System.arraycopy(row, 0, packed, at, size - j);
        }
        lower.clear();
        Moments.addOuter(packed, -(double) rows, offset);
        return packed;
    }

    // Taken relative to the first row, so that a constant column's mean is that constant to the last bit.
    private double[] meanOf(RowBlock block) {
        double[] first = new double[size];
        double[] total = new double[size];
        block.copyRow(0, first);
        for (int i = 1; i < block.rows(); i++) {
            block.copyRow(i, row);
            addRow(row, first, total, spread);
        }
        return Vectors.plus(first, 1.0 / block.rows(), total);
    }

    private static void addRow(double[] row, double[] origin, double[] sum, double[] spread) {
        for (int j = 0; j < row.length; j++) {
            double deviation = row[j] - origin[j];
            row[j] = deviation;
            sum[j] += deviation;
            spread[j] += Math.abs(deviation);
        }
    }

    private static void addSquares(double[] deviations, double[] squares) {
        for (int j = 0; j < deviations.length; j++) {
            squares[j] += deviations[j] * deviations[j];
        }
    }
}
