package org.eigenpeel.solver.operator;

import java.util.function.BiConsumer;
import java.util.stream.IntStream;
import org.eigenpeel.solver.linalg.Arena;
import org.eigenpeel.solver.linalg.Blas;
import org.eigenpeel.solver.linalg.TallProducts;
import org.eigenpeel.solver.linalg.Tile;

/**
 * The float64 images of some orthonormal vectors under a linear map. For a block near their span, only the small rest
 * needs multiplying, and float32 errs by 10⁻⁷ of that rest.
 */
final class KnownImages {
    /** With no more of each vector's length outside the span, an image is as exact as float64 would make it. */
    private static final double NEAR = 1e-6;

    private static final double ROUNDING = 1e-15;

    private final Tile vectors;
    private final Tile images;
    private final TallProducts tall;

    KnownImages(Tile vectors, Tile images, TallProducts tall) {
        this.vectors = vectors;
        this.images = images;
        this.tall = tall;
    }

    /** Sets {@code out} to the images of a block if that is near the span, and returns whether it is. */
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
            // The second time takes out what rounding left.
            takeOutSpan(rest, taken, arena);
            takeOutSpan(rest, taken, arena);
            if (!isWithin(mostOutside, rest, x)) {
                return false;
            }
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

    private void takeOutSpan(Tile rest, Tile taken, Arena arena) {
        Tile along = arena.tile(rest.columns(), vectors.columns());
        tall.inner(along, rest, vectors);
        tall.subtract(rest, vectors, along);
        Blas.add(taken, 1, along);
    }

    private static boolean isWithin(double share, Tile rest, Tile x) {
        return IntStream.range(0, x.columns()).noneMatch(k -> squareOf(rest, k) > share * share * squareOf(x, k));
    }

    /**
     * For a symmetric map: makes the rough {@code image} of a {@code rest} outside the span exact inside it, which keeps the
     * whole map symmetric.
     */
    void mendInSpan(Tile rest, Tile image) {
        try (Arena arena = new Arena()) {
            Tile rough = arena.tile(rest.columns(), vectors.columns());
            Tile exact = arena.tile(rest.columns(), vectors.columns());
            tall.inner(rough, image, vectors);
            tall.inner(exact, rest, images);
            Blas.add(rough, -1, exact);
            tall.subtract(image, vectors, rough);
        }
    }

    private static double squareOf(Tile block, int column) {
        return Blas.dot(block.column(column), block.column(column));
    }
}
