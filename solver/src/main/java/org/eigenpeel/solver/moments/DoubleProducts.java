package org.eigenpeel.solver.moments;

import java.nio.DoubleBuffer;
import org.eigenpeel.solver.linalg.Arena;
import org.eigenpeel.solver.linalg.Blas;
import org.eigenpeel.solver.linalg.Tile;
import org.eigenpeel.solver.linalg.Triangles;

/** All products in float64, a tile of rows at a time. */
final class DoubleProducts implements RowProducts {

    // OpenBLAS's AVX-512 kernels lose a sixth at multiples of 256, whose packed columns collide in the cache.
    private static final int TILE_ROWS = 224;

    private final Tile sums;
    private final Tile tile;
    private final DoubleBuffer cells;
    private int waiting;

    DoubleProducts(int size, Arena arena) {
        sums = arena.tile(size, size);
        tile = arena.tile(size, TILE_ROWS);
        cells = tile.bytes().asDoubleBuffer();
    }

    @Override
    public void add(double[] row) {
        cells.put(waiting++ * row.length, row);
        if (waiting == TILE_ROWS) {
            lower();
        }
    }

    @Override
    public void addOuter(double weight, double[] x) {
        Triangles.addOuter(sums, weight, x);
    }

    @Override
    public double[] diagonal() {
        return Triangles.diagonal(lower());
    }

    @Override
    public Tile lower() {
        if (waiting > 0) {
            Blas.square(sums, 1, tile.columns(0, waiting), false, 1);
            waiting = 0;
        }
        return sums;
    }
}
