package org.eigenpeel.solver.method;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.eigenpeel.solver.linalg.Arena;
import org.eigenpeel.solver.linalg.Blas;
import org.eigenpeel.solver.linalg.Indices;
import org.eigenpeel.solver.linalg.Lanes;
import org.eigenpeel.solver.linalg.Lapack;
import org.eigenpeel.solver.linalg.TallProducts;
import org.eigenpeel.solver.linalg.Tile;
import org.eigenpeel.solver.linalg.Triangles;

/**
 * Ritz vectors in a crowd around an eigenvalue θ that has many copies. A Ritz value errs by the square of its residual, so
 * rounding mixes good copies with those that are still converging. The singular vectors of (Σ − θ) on the crowd keep them
 * apart.
 */
final class RefinedCopies {

    private static final int PIECE_ROWS = 1024;

    private RefinedCopies() {}

    /**
     * Turns the {@code crowd}'s coordinates, and returns their values: first the copies of θ = {@code values[0]} by rising
     * residual, and then the Ritz pairs of what remains, nearest first.
     *
     * @param rounding the distance up to which a value counts as θ
     */
    static double[] refine(SearchSpace space, Tile crowd, double[] values, double rounding, Lanes lanes) {
        int count = values.length;
        try (Arena arena = new Arena()) {
            Tile turn = residualTriangle(space, crowd, values[0], lanes, arena);
            Lapack.risingSingularVectors(turn);
            Tile shifted = arena.tile(count, count);
            Tile diagonal = arena.tile(count, count);
            Triangles.setDiagonal(
                    diagonal,
                    Arrays.stream(values).map(value -> value - values[0]).toArray());
            Blas.product(shifted, 1, diagonal, turn, 0);
            double[] offsets = IntStream.range(0, count)
                    .mapToDouble(i -> Blas.dot(turn.column(i), shifted.column(i)))
                    .toArray();
            int copies = (int) Arrays.stream(offsets)
                    .takeWhile(offset -> Math.abs(offset) <= rounding)
                    .count();
            if (copies < count) {
                double[] others = solve(turn.columns(copies, count), shifted.columns(copies, count), lanes, arena);
                System.arraycopy(others, 0, offsets, copies, others.length);
            }
            new TallProducts(lanes).rotate(crowd, turn);
            return Arrays.stream(offsets).map(offset -> values[0] + offset).toArray();
        }
    }

    /** The R of a QR factorisation of (W − θQ)·Y, a few rows at a time. A Gram matrix would lose the small residuals. */
    private static Tile residualTriangle(SearchSpace space, Tile y, double value, Lanes lanes, Arena arena) {
        int count = y.columns();
        int size = space.basis().rows();
        int pieces = (size + PIECE_ROWS - 1) / PIECE_ROWS;
        int used = Math.min(pieces, lanes.count());
        Tile triangles = arena.tile(used * count, count);
        lanes.run(used, lane -> {
            Tile stack = arena.tile(count + PIECE_ROWS, count);
            for (int from = lane * PIECE_ROWS; from < size; from += used * PIECE_ROWS) {
                int to = Math.min(size, from + PIECE_ROWS);
                Tile piece = stack.rows(count, count + to - from);
                Blas.product(piece, 1, space.images().rows(from, to), y, 0);
                Blas.product(piece, -value, space.basis().rows(from, to), y, 1);
                Lapack.triangulate(stack.rows(0, count + to - from));
            }
            triangles.rows(lane * count, (lane + 1) * count).set(stack.rows(0, count));
        });
        Lapack.triangulate(triangles);
        return triangles.rows(0, count);
    }

    /** Rayleigh–Ritz on {@code vectors}, whose products are {@code shifted}. Returns the values, smallest in size first. */
    private static double[] solve(Tile vectors, Tile shifted, Lanes lanes, Arena arena) {
        int count = vectors.columns();
        Tile small = arena.tile(count, count);
        Blas.inner(small, 1, vectors, shifted, 0);
        double[] values = Lapack.eigen(small, lanes);
        int[] order = Indices.rising(count, i -> Math.abs(values[i]));
        Tile sorted = arena.tile(count, count);
        IntStream.range(0, count).forEach(i -> sorted.column(i).set(small.column(order[i])));
        new TallProducts(lanes).rotate(vectors, sorted);
        return Arrays.stream(order).mapToDouble(i -> values[i]).toArray();
    }
}
