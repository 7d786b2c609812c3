package org.eigenpeel.solver.moments;

import org.eigenpeel.solver.linalg.Tile;
import org.eigenpeel.solver.rows.WeightedRows;

/** Each column's products with itself alone. */
final class Squares implements RowProducts {

    private final double[] sums;

    Squares(int size) {
        sums = new double[size];
    }

    @Override
    public void add(WeightedRows rows, Deviations deviations) {
        deviations.forEach(rows, row -> addOuter(1, row));
    }

    /** Adds the tile's columns. */
    void add(Tile rows) {
        double[] row = new double[rows.rows()];
        for (int i = 0; i < rows.columns(); i++) {
            addOuter(1, rows.read(i, row));
        }
    }

    @Override
    public void addOuter(double weight, double[] x) {
        for (int j = 0; j < sums.length; j++) {
            sums[j] += weight * x[j] * x[j];
        }
    }

    /** Adds the sums to another's, and starts again. Returns the largest of them. */
    double moveTo(Squares total) {
        double largest = 0;
        for (int j = 0; j < sums.length; j++) {
            largest = sums[j] > largest ? sums[j] : largest;
            total.sums[j] += sums[j];
            sums[j] = 0;
        }
        return largest;
    }

    @Override
    public double[] diagonal() {
        return sums;
    }

    @Override
    public Tile lower() {
        throw new IllegalStateException("Only the squares were summed");
    }
}
