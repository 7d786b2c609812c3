package org.eigenpeel.solver.moments;

import static java.util.Objects.requireNonNull;

import java.nio.DoubleBuffer;
import java.util.Arrays;
import org.eigenpeel.solver.linalg.Arena;
import org.eigenpeel.solver.linalg.Blas;
import org.eigenpeel.solver.linalg.Tile;
import org.eigenpeel.solver.linalg.Triangles;
import org.eigenpeel.solver.linalg.Vectors;
import org.eigenpeel.solver.rows.WeightedRows;
import org.jspecify.annotations.Nullable;

/**
 * Sums deviations from the mean of the rows so far. That mean is brought up to date whenever the rows have grown
 * eightfold, which bounds the cancellation to about one digit however the data drifts.
 */
final class DenseSums implements Sums {

    private static final int GROWTH = 8;
    private static final int TILE_ROWS = 512;

    private final int size;
    private final @Nullable Tile scatter;
    private final @Nullable RoundedProducts rounded;
    private final Tile tile;
    private final DoubleBuffer doubles;
    private final double[] row;
    private final double[] sum;
    private final double[] squares;
    private final double[] tileSquares;
    private final double[] spread;
    private double[] origin;
    private long rows;
    private double mass;
    private double massAtOrigin;

    DenseSums(int size, Accumulator.Products products, Arena arena) {
        boolean withScatter = products != Accumulator.Products.SQUARES;
        this.size = size;
        scatter = withScatter ? arena.tile(size, size) : null;
        rounded = scatter != null && products == Accumulator.Products.ROUNDED
                ? new RoundedProducts(scatter, TILE_ROWS, arena)
                : null;
        tile = arena.tile(withScatter ? size : 1, TILE_ROWS);
        doubles = tile.bytes().asDoubleBuffer();
        row = new double[size];
        sum = new double[size];
        squares = new double[size];
        tileSquares = new double[size];
        spread = new double[size];
        origin = new double[size];
    }

    @Override
    public void add(WeightedRows weighted) {
        if (rows == 0) {
            startAtMeanOf(weighted);
        }
        for (int from = 0; from < weighted.rows(); from += TILE_ROWS) {
            int count = Math.min(TILE_ROWS, weighted.rows() - from);
            for (int i = 0; i < count; i++) {
                double weight = weighted.weight(from + i);
                weighted.block().copyRow(from + i, row);
                addRow(row, origin, Math.sqrt(weight), sum, spread);
                mass += weight;
                if (scatter == null) {
                    addSquares(row, squares);
                } else {
                    doubles.put(i * size, row);
                }
                if (rounded != null) {
                    addSquares(row, tileSquares);
                    rounded.put(i, row);
                }
            }
            if (rounded != null) {
                rounded.add(tile.columns(0, count), Vectors.largest(tileSquares));
                Arrays.setAll(squares, j -> squares[j] + tileSquares[j]);
                Arrays.fill(tileSquares, 0);
            } else if (scatter != null) {
                Blas.square(scatter, 1, tile.columns(0, count), false, 1);
            }
        }
        rows += weighted.rows();
        if (mass >= GROWTH * massAtOrigin) {
            moveToMean();
        }
    }

    // Taken relative to the first row, so that a constant column's mean is that constant to the last bit.
    private void startAtMeanOf(WeightedRows weighted) {
        double[] total = new double[size];
        weighted.block().copyRow(0, origin);
        for (int i = 0; i < weighted.rows(); i++) {
            weighted.block().copyRow(i, row);
            addRow(row, origin, Math.sqrt(weighted.weight(i)), total, spread);
            massAtOrigin += weighted.weight(i);
        }
        origin = Vectors.plus(origin, 1 / massAtOrigin, total);
    }

    private void moveToMean() {
        double[] offset = Vectors.times(1 / mass, sum);
        double[] mean = Vectors.plus(origin, 1, offset);
        double[] rest = Vectors.plus(offset, -1, Vectors.plus(mean, -1, origin));
        for (int j = 0; j < size; j++) {
            squares[j] += mass * (rest[j] * rest[j] - offset[j] * offset[j]);
            sum[j] = mass * rest[j];
        }
        if (scatter != null) {
            Sums.addOuter(scatter, -mass, offset);
            Sums.addOuter(scatter, mass, rest);
        }
        if (rounded != null) {
            rounded.follow(-mass, offset);
            rounded.follow(mass, rest);
        }
        origin = mean;
        massAtOrigin = mass;
    }

    @Override
    public Moments moments() {
        double[] aboutOrigin = scatter == null || rounded != null ? squares : Triangles.diagonal(scatter);
        Moments moments =
                new Moments(rows, mass, origin, Vectors.times(1 / mass, sum), new double[size], new boolean[size]);
        for (int j = 0; j < size; j++) {
            moments.squares()[j] = Math.max(0, aboutOrigin[j] - sum[j] * moments.offset()[j]);
            moments.varies()[j] = spread[j] > 0;
        }
        return moments;
    }

    @Override
    public Rounding rounding() {
        if (rounded == null) {
            return Rounding.NONE;
        }
        // The diagonal has the largest errors, and is known exactly.
        Triangles.setDiagonal(requireNonNull(scatter), squares);
        return rounded.rounding();
    }

    @Override
    public Tile scatter() {
        Sums.addOuter(requireNonNull(scatter), -mass, Vectors.times(1 / mass, sum));
        return scatter;
    }

    /** Turns a row into its deviations times {@code root}, the root of its weight. */
    static void addRow(double[] row, double[] origin, double root, double[] sum, double[] spread) {
        for (int j = 0; j < origin.length; j++) {
            double deviation = (row[j] - origin[j]) * root;
            row[j] = deviation;
            sum[j] += deviation * root;
            spread[j] += Math.abs(deviation);
        }
    }

    private static void addSquares(double[] deviations, double[] squares) {
        for (int j = 0; j < deviations.length; j++) {
            squares[j] += deviations[j] * deviations[j];
        }
    }
}
