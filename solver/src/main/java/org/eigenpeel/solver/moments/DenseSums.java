package org.eigenpeel.solver.moments;

import org.eigenpeel.solver.linalg.Tile;
import org.eigenpeel.solver.linalg.Triangles;
import org.eigenpeel.solver.linalg.Vectors;
import org.eigenpeel.solver.rows.RowRuns;
import org.eigenpeel.solver.rows.WeightedRows;

/**
 * Sums deviations from the mean of the rows so far. That mean is brought up to date whenever the rows have grown
 * eightfold, which bounds the cancellation to about one digit however the data drifts.
 */
final class DenseSums implements Sums {

    private static final int GROWTH = 8;

    private final int size;
    private final RowProducts products;
    private final double[] row;
    private final double[] sum;
    private final double[] spread;
    private double[] origin;
    private long rows;
    private double mass;
    private double massAtOrigin;

    DenseSums(int size, RowProducts products) {
        this.size = size;
        this.products = products;
        row = new double[size];
        sum = new double[size];
        spread = new double[size];
        origin = new double[size];
    }

    @Override
    public void add(WeightedRows weighted) {
        if (rows == 0) {
            startAtMeanOf(weighted);
        }
        RowRuns runs = new RowRuns(weighted.block());
        for (int i = 0; i < weighted.rows(); i++) {
            double weight = weighted.weight(i);
            runs.copyNext(row);
            addRow(row, origin, Math.sqrt(weight), sum, spread);
            mass += weight;
            products.add(row);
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
            sum[j] = mass * rest[j];
        }
        products.addOuter(-mass, offset);
        products.addOuter(mass, rest);
        origin = mean;
        massAtOrigin = mass;
    }

    @Override
    public Moments moments() {
        double[] aboutOrigin = products.diagonal();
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
        return products.rounding();
    }

    @Override
    public Tile scatter() {
        Tile lower = products.lower();
        Triangles.addOuter(lower, -mass, Vectors.times(1 / mass, sum));
        return lower;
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
}
