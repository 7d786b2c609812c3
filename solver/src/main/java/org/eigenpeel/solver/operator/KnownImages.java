package org.eigenpeel.solver.operator;

import java.util.function.BiConsumer;
import java.util.stream.IntStream;
import org.eigenpeel.solver.linalg.Arena;
import org.eigenpeel.solver.linalg.Blas;
import org.eigenpeel.solver.linalg.TallProducts;
import org.eigenpeel.solver.linalg.Tile;

/**
 * The images of some orthonormal vectors under a linear map, of which the first were made in float64 and any others in float32.
 * For a block near the span of the first, only the small rest needs multiplying, and float32 errs by 10⁻⁷ of that rest.
 */
final class KnownImages {
    /** With no more of each vector's length outside the exact span, an image is as exact as float64 would make it. */
    private static final double NEAR = 1e-6;

    private static final double ROUNDING = 4e-15;

    private final Tile vectors;
    private final Tile images;
    private final int exact;
    private final TallProducts tall;

    KnownImages(Tile vectors, Tile images, int exact, TallProducts tall) {
        this.vectors = vectors;
        this.images = images;
        this.exact = exact;
        this.tall = tall;
    }

    /** Sets {@code out} to the images of a block if that is near the exact span, and returns whether it is. */
    boolean mapIfNear(Tile x, Tile out, BiConsumer<Tile, Tile> roughly) {
        return map(x, out, NEAR, roughly);
    }

    /** The same for any block, whose part outside the span is mapped only {@code roughly}. */
    void map(Tile x, Tile out, BiConsumer<Tile, Tile> roughly) {
        map(x, out, Double.POSITIVE_INFINITY, roughly);
    }

    private boolean map(Tile x, Tile out, double mostOutside, BiConsumer<Tile, Tile> roughly) {
        try (Arena arena = new Arena()) {
            Tile rest = arena.tile(x.rows(), x.columns());
            Tile taken = arena.tile(x.columns(), vectors.columns());
            rest.set(x);
            takeOut(exact, rest, taken, arena);
            if (!isWithin(mostOutside, rest, x)) {
                return false;
            }
            if (exact < vectors.columns()) {
                takeOut(vectors.columns(), rest, taken, arena);
            }
            // The second time takes out what rounding left.
            takeOut(vectors.columns(), rest, taken, arena);
            if (isWithin(ROUNDING, rest, x)) {
                out.clear();
            } else {
                roughly.accept(rest, out);
            }
            Blas.scale(taken, -1);
            tall.subtract(out, images, taken);
            return true;
        }
    }

    private void takeOut(int count, Tile rest, Tile taken, Arena arena) {
        Tile along = arena.tile(rest.columns(), count);
        tall.inner(along, rest, vectors.columns(0, count));
        tall.subtract(rest, vectors.columns(0, count), along);
        Blas.add(taken.columns(0, count), 1, along);
    }

    private static boolean isWithin(double share, Tile rest, Tile x) {
        return IntStream.range(0, x.columns()).noneMatch(k -> squareOf(rest, k) > share * share * squareOf(x, k));
    }

    /**
     * For a symmetric map: makes the rough {@code image} of a {@code rest} outside the span agree with the known ones, which
     * keeps the whole map symmetric.
     */
    void mendInSpan(Tile rest, Tile image) {
        try (Arena arena = new Arena()) {
            Tile rough = arena.tile(rest.columns(), vectors.columns());
            Tile known = arena.tile(rest.columns(), vectors.columns());
            tall.inner(rough, image, vectors);
            tall.inner(known, rest, images);
            Blas.add(rough, -1, known);
            tall.subtract(image, vectors, rough);
        }
    }

    static double squareOf(Tile block, int column) {
        return Blas.dot(block.column(column), block.column(column));
    }
}
