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
    // Short rows go to the tile all at once, as a call costs more than their cells.
    private static final int LONGEST_IN_RUNS = 128;

    private final Tile sums;
    private final Tile tile;
    private final DoubleBuffer cells;
    private final double[] run;
    private int waiting;

    DoubleProducts(int size, Arena arena) {
        sums = arena.tile(size, size);
        tile = arena.tile(size, TILE_ROWS);
        cells = tile.bytes().asDoubleBuffer();
        run = new double[size <= LONGEST_IN_RUNS ? size * TILE_ROWS : 0];
    }

    @Override
    public void add(double[] row) {
        if (run.length > 0) {
            System.arraycopy(row, 0, run, waiting * row.length, row.length);
        } else {
            cells.put(waiting * row.length, row);
        }
        if (++waiting == TILE_ROWS) {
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
            cells.put(0, run);
            Blas.square(sums, 1, tile.columns(0, waiting), false, 1);
            waiting = 0;
        }
        return sums;
    }
}
