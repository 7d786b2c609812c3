package org.eigenpeel.solver.operator;

import java.util.stream.IntStream;
import org.eigenpeel.solver.linalg.Lanes;
import org.eigenpeel.solver.linalg.Lapack;
import org.eigenpeel.solver.linalg.Scratch;
import org.eigenpeel.solver.linalg.TallProducts;
import org.eigenpeel.solver.linalg.Tile;

/**
 * A product T·Tᵀ·X from the file, and the first few on the copy after it. Those refine X, so the result is a combination of
 * them all, and its product need not be made again.
 */
final class KnownProducts {
    // A spectrum that needs more rounds of refining took so many steps that one more product is little.
    private static final int BLOCKS = 3;
    private static final double LEAST_SQUARE = 0.25;

    private final Float32Copy copy;
    private final Lanes lanes;
    private final Tile vectors;
    private final Tile images;
    private final Tile inner;
    private final int exact;
    private int count;

    /** The product in float64. */
    interface Pass {
        /** Sets {@code images} to T·Tᵀ·X, and {@code inner} to Tᵀ·X if it has any rows. */
        void multiply(Tile x, Tile inner, Tile images);
    }

    /** Makes the {@code pass} with a basis of this block. It keeps Tᵀ·X too unless {@code innerRows} is 0. */
    KnownProducts(Tile block, int innerRows, Pass pass, Float32Copy copy, Lanes lanes, Scratch room) {
        this.copy = copy;
        this.lanes = lanes;
        exact = block.columns();
        count = exact;
        int size = block.rows();
        Tile all = room.tile(2 * size + innerRows, BLOCKS * exact, false);
        vectors = all.rows(0, size);
        images = all.rows(size, 2 * size);
        inner = all.rows(2 * size, all.rows());
        vectors.columns(0, exact).set(block);
        Lapack.orthonormalise(vectors.columns(0, exact));
        pass.multiply(vectors.columns(0, exact), inner.columns(0, exact), images.columns(0, exact));
    }

    /** As {@link KnownImages#mapIfNear}, for T·Tᵀ. */
    boolean multiplyIfNear(Tile x, Tile out) {
        return known(images).mapIfNear(x, out, this::multiplyRest);
    }

    void multiply(Tile x, Tile out) {
        known(images).map(x, out, this::multiplyRest);
    }

    /** As {@link KnownImages#mapIfNear}, for Tᵀ. */
    boolean innerIfNear(Tile x, Tile out) {
        return known(inner).mapIfNear(x, out, copy::inner);
    }

    private KnownImages known(Tile mapped) {
        return new KnownImages(vectors.columns(0, count), mapped.columns(0, count), exact, new TallProducts(lanes));
    }

    private void multiplyRest(Tile rest, Tile image) {
        int end = count + rest.columns();
        boolean keeps = end <= vectors.columns() && areLong(rest);
        copy.multiply(rest, keeps && inner.rows() > 0 ? inner.columns(count, end) : null, image);
        known(images).mendInSpan(rest, image);
        if (keeps) {
            vectors.columns(count, end).set(rest);
            images.columns(count, end).set(image);
            if (Lapack.polish(
                    lanes, vectors.columns(count, end), images.columns(count, end), inner.columns(count, end))) {
                count = end;
            }
        }
    }

    /** The product of a short one may have underflowed, and would be magnified with it. */
    private static boolean areLong(Tile block) {
        return IntStream.range(0, block.columns()).allMatch(k -> KnownImages.squareOf(block, k) > LEAST_SQUARE);
    }
}
