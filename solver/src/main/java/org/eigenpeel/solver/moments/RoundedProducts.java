package org.eigenpeel.solver.moments;

import java.nio.DoubleBuffer;
import java.nio.FloatBuffer;
import java.util.Arrays;
import org.eigenpeel.solver.linalg.Arena;
import org.eigenpeel.solver.linalg.Blas;
import org.eigenpeel.solver.linalg.SelfProducts;
import org.eigenpeel.solver.linalg.ThinProducts;
import org.eigenpeel.solver.linalg.Tile;
import org.eigenpeel.solver.linalg.Triangles;
import org.eigenpeel.solver.linalg.Vectors;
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
    private static final int RUN_ROWS = 32;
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
    private final DoubleBuffer doubles;
    private final FloatBuffer floats;
    private final float[] narrow;
    private final Squares squares;
    private final Squares runSquares;
    private int inRun;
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
        scores = arena.tile(RUN_ROWS, Rounding.PROBES);
        run = arena.tile(size, RUN_ROWS);
        tile = SelfProducts.BEST.block(size, PACKED_ROWS, true, arena);
        doubles = run.bytes().asDoubleBuffer();
        floats = tile.bytes().asFloatBuffer();
        narrow = new float[size];
        squares = new Squares(size);
        runSquares = new Squares(size);
    }

    @Override
    public void add(WeightedRows rows, Deviations deviations) {
        deviations.forEach(rows, this::add);
    }

    private void add(double[] row) {
        runSquares.add(row);
        narrow(row, narrow);
        floats.put((inTile + inRun) * tile.stride(), narrow);
        doubles.put(inRun++ * size, row);
        if (inRun == RUN_ROWS) {
            endRun();
        }
    }

    private static void narrow(double[] row, float[] into) {
        for (int j = 0; j < row.length; j++) {
            into[j] = (float) row[j];
        }
    }

    private void endRun() {
        Tile rows = run.columns(0, inRun);
        probe(1, rows);
        double largest = runSquares.moveTo(squares);
        if (largest > LEAST_SQUARES && largest < MOST_SQUARES) {
            inTile += inRun;
        } else if (largest > 0) {
            Blas.square(sums, 1, rows, false, 1);
        }
        inRun = 0;
        if (inTile + RUN_ROWS > tile.columns()) {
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
            Tile column = arena.tile(size, 1);
            column.write(0, x);
            probe(weight, column);
        }
    }

    @Override
    public double[] diagonal() {
        return Vectors.plus(squares.diagonal(), 1, runSquares.diagonal());
    }

    @Override
    public Tile lower() {
        if (inRun > 0) {
            endRun();
        }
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
