package org.eigenpeel.solver.moments;

import org.eigenpeel.solver.linalg.Arena;
import org.eigenpeel.solver.linalg.ThinProducts;
import org.eigenpeel.solver.linalg.Tile;
import org.eigenpeel.solver.linalg.Triangles;
import org.eigenpeel.solver.linalg.Vectors;
import org.eigenpeel.solver.rows.WeightedRows;

/**
 * Sums deviations from the mean of the rows so far. That mean is brought up to date whenever the rows have grown
 * eightfold, which bounds the cancellation to about one digit however the data drifts.
 */
final class DenseSums implements TileSums {
    private static final int GROWTH = 8;

    private final int size;
    private final RowProducts products;
    private final Deviations deviations;
    private long rows;
    private double mass;
    private double massAtOrigin;

    DenseSums(int size, RowProducts products, Arena arena) {
        this.size = size;
        this.products = products;
        deviations = new Deviations(size, arena);
    }

    @Override
    public void add(WeightedRows weighted) {
        if (rows == 0) {
            startAtMeanOf(weighted);
        }
        products.add(weighted, deviations);
        mass += weighted.mass();
        rows += weighted.rows();
        if (mass >= GROWTH * massAtOrigin) {
            moveToMean();
        }
    }

    // Taken relative to the first row, so that a constant column's mean is that constant to the last bit.
    private void startAtMeanOf(WeightedRows weighted) {
        double[] first = new double[size];
        weighted.block().copyRow(0, first);
        deviations.moveTo(first, new double[size]);
        try (Arena arena = new Arena()) {
            Tile tile = arena.tile(size, Math.max(1, ThinProducts.CACHED_CELLS / size));
            for (int from = 0; from < weighted.rows(); from += tile.columns()) {
                int to = Math.min(weighted.rows(), from + tile.columns());
                deviations.write(weighted.slice(from, to), tile.columns(0, to - from));
            }
        }
        massAtOrigin = weighted.mass();
        deviations.moveTo(Vectors.plus(first, 1 / massAtOrigin, deviations.sum()), new double[size]);
    }

    private void moveToMean() {
        double[] offset = offset();
        double[] mean = Vectors.plus(deviations.origin(), 1, offset);
        double[] rest = Vectors.plus(offset, -1, Vectors.plus(mean, -1, deviations.origin()));
        products.addOuter(-mass, offset);
        products.addOuter(mass, rest);
        deviations.moveTo(mean, Vectors.times(mass, rest));
        massAtOrigin = mass;
    }

    private double[] offset() {
        return Vectors.times(1 / mass, deviations.sum());
    }

    @Override
    public Moments moments() {
        double[] aboutOrigin = products.diagonal();
        Moments moments = new Moments(rows, mass, deviations.origin(), offset(), new double[size], new boolean[size]);
        for (int j = 0; j < size; j++) {
            moments.squares()[j] = Math.max(0, aboutOrigin[j] - deviations.sum()[j] * moments.offset()[j]);
            moments.varies()[j] = deviations.varies(j);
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
        Triangles.addOuter(lower, -mass, offset());
        return lower;
    }
}
