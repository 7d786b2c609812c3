package org.eigenpeel.solver.moments;

import java.nio.FloatBuffer;
import java.util.Arrays;
import org.eigenpeel.solver.linalg.Arena;
import org.eigenpeel.solver.linalg.Blas;
import org.eigenpeel.solver.linalg.Tile;
import org.eigenpeel.solver.linalg.Triangles;

/**
 * Adds products of rows to a scatter matrix S in float32, at twice the speed. Beside that it sums S·Z in float64 for a few
 * random probes Z, and the difference between the two is a measure of the {@link Rounding}.
 */
final class RoundedProducts {

    // Sums of squares in this range keep float32 clear of overflow, and of slow subnormal numbers.
    private static final double LEAST_SQUARES = 1e-16;
    private static final double MOST_SQUARES = 1e32;
    private static final int CACHED_ROWS = 64;

    private final Tile scatter;
    private final Tile probes;
    private final Tile exact;
    private final Tile scores;
    private final Tile narrow;
    private final Tile partial;
    private final FloatBuffer floats;
    private final float[] row;

    /** For tiles of at most {@code mostRows} rows. */
    RoundedProducts(Tile scatter, int mostRows, Arena arena) {
        this.scatter = scatter;
        int size = scatter.rows();
        probes = arena.tile(size, Rounding.PROBES);
        for (int k = 0; k < Rounding.PROBES; k++) {
            probes.write(k, Rounding.probe(k, size));
        }
        exact = arena.tile(size, Rounding.PROBES);
        scores = arena.tile(CACHED_ROWS, Rounding.PROBES);
        narrow = arena.tile(size, mostRows, true);
        partial = arena.tile(size, size, true);
        floats = narrow.bytes().asFloatBuffer();
        row = new float[size];
    }

    /** Takes row {@code index} of the next tile. */
    void put(int index, double[] values) {
        Standardiser.narrow(values, row);
        floats.put(index * row.length, row);
    }

    /** Adds the rows that were put, which {@code tile} holds too; {@code squares} is the largest sum of a column's squares. */
    void add(Tile tile, double squares) {
        follow(1, tile);
        if (squares > LEAST_SQUARES && squares < MOST_SQUARES) {
            Blas.square(partial, 1, narrow.columns(0, tile.columns()), false, 0);
            Triangles.add(scatter, partial);
        } else {
            Blas.square(scatter, 1, tile, false, 1);
        }
    }

    /** Follows a change of weight·x·xᵀ that is made to the scatter in float64. */
    void follow(double weight, double[] x) {
        try (Arena arena = new Arena()) {
            Tile column = arena.tile(x.length, 1);
            column.write(0, x);
            follow(weight, column);
        }
    }

    private void follow(double weight, Tile tile) {
        for (int from = 0; from < tile.columns(); from += CACHED_ROWS) {
            Tile some = tile.columns(from, Math.min(tile.columns(), from + CACHED_ROWS));
            Tile onProbes = scores.rows(0, some.columns());
            Blas.inner(onProbes, weight, some, probes, 0);
            Blas.product(exact, 1, some, onProbes, 1);
        }
    }

    Rounding rounding() {
        try (Arena arena = new Arena()) {
            Tile errors = arena.tile(exact.rows(), exact.columns());
            errors.set(exact);
            Blas.symmetricProduct(errors, scatter, probes, -1);
            double[][] images = new double[Rounding.PROBES][];
            Arrays.setAll(images, errors::read);
            return new Rounding(images);
        }
    }
}
