package org.eigenpeel.solver.moments;

import java.util.Arrays;
import org.eigenpeel.solver.linalg.Arena;
import org.eigenpeel.solver.linalg.Blas;
import org.eigenpeel.solver.linalg.Conversion;
import org.eigenpeel.solver.linalg.SelfProducts;
import org.eigenpeel.solver.linalg.ThinProducts;
import org.eigenpeel.solver.linalg.Tile;
import org.eigenpeel.solver.linalg.Triangles;
import org.eigenpeel.solver.rows.WeightedRows;

/**
 * Products in float32, at twice the speed. Beside S it sums S·Z in float64 for a few random probes Z, and the difference
 * between the two is a measure of the {@link Rounding}. The diagonal, which would have the largest errors, is float64 too.
 */
final class RoundedProducts implements RowProducts {

    // Sums of squares in this range keep float32 clear of overflow, and of slow subnormal numbers.
    private static final double LEAST_SQUARES = 1e-16;
    private static final double MOST_SQUARES = 1e32;

    // A run of rows stays in cache for all the probes, a tile of runs goes to BLAS, and some tiles share a float32 sum.
    private static final int LEAST_RUN_ROWS = 32;
    private static final int PACKED_ROWS = 320;
    private static final int ROWS_PER_SUM = 2560;

    private final int size;
    private final Tile sums;
    private final Tile partial;
    private final Tile probes;
    private final Tile probed;
    private final Tile scores;
    private final Tile run;
    private final Tile tile;
    private final Squares squares;
    private final Squares runSquares;
    private int inTile;
    private int inPartial;

    RoundedProducts(int size, Arena arena) {
        this.size = size;
        sums = arena.tile(size, size);
        partial = arena.tile(size, size, true);
        probes = arena.tile(size, Rounding.PROBES);
        for (int k = 0; k < Rounding.PROBES; k++) {
            probes.write(k, Rounding.probe(k, size));
        }
        probed = arena.tile(size, Rounding.PROBES);
        tile = SelfProducts.BEST.block(size, PACKED_ROWS, true, arena);
        int runRows = Math.min(
                tile.columns(), Math.max(1, ThinProducts.CACHED_CELLS / size / LEAST_RUN_ROWS) * LEAST_RUN_ROWS);
        scores = arena.tile(runRows, Rounding.PROBES);
        run = arena.tile(size, runRows);
        squares = new Squares(size);
        runSquares = new Squares(size);
    }

    @Override
    public void add(WeightedRows rows, Deviations deviations) {
        for (int from = 0; from < rows.rows(); ) {
            int count = Math.min(rows.rows() - from, Math.min(run.columns(), tile.columns() - inTile));
            deviations.write(rows.slice(from, from + count), run.columns(0, count));
            add(run.columns(0, count));
            from += count;
        }
    }

    private void add(Tile rows) {
        probe(1, rows);
        runSquares.add(rows);
        double largest = runSquares.moveTo(squares);
        if (largest > LEAST_SQUARES && largest < MOST_SQUARES) {
            Conversion.copy(rows, tile.columns(inTile, inTile + rows.columns()));
            inTile += rows.columns();
        } else if (largest > 0) {
            Blas.square(sums, 1, rows, false, 1);
        }
        if (inTile == tile.columns()) {
            endTile();
        }
    }

    private void endTile() {
        SelfProducts.BEST.add(partial, tile.columns(0, inTile), inPartial == 0 ? 0 : 1);
        inPartial += inTile;
        inTile = 0;
        if (inPartial >= ROWS_PER_SUM) {
            endPartial();
        }
    }

    private void endPartial() {
        Triangles.add(sums, partial);
        inPartial = 0;
    }

    private void probe(double weight, Tile rows) {
        Tile onProbes = scores.rows(0, rows.columns());
        ThinProducts.BEST.ofCached(onProbes, weight, rows, true, probes, 0);
        ThinProducts.BEST.ofCached(probed, 1, rows, false, onProbes, 1);
    }

    @Override
    public void addOuter(double weight, double[] x) {
        Triangles.addOuter(sums, weight, x);
        squares.addOuter(weight, x);
        try (Arena arena = new Arena()) {
            probe(weight, arena.column(x));
        }
    }

    @Override
    public double[] diagonal() {
        return squares.diagonal();
    }

    @Override
    public Tile lower() {
        if (inTile > 0) {
            endTile();
        }
        if (inPartial > 0) {
            endPartial();
        }
        Triangles.setDiagonal(sums, squares.diagonal());
        return sums;
    }

    @Override
    public Rounding rounding() {
        Tile lower = lower();
        try (Arena arena = new Arena()) {
            Tile errors = arena.tile(size, Rounding.PROBES);
            errors.set(probed);
            Blas.symmetricProduct(errors, lower, probes, -1);
            double[][] images = new double[Rounding.PROBES][];
            Arrays.setAll(images, errors::read);
            return new Rounding(images);
        }
    }
}
