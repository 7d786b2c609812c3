package org.eigenpeel.solver.method;

import org.eigenpeel.solver.Operator;
import org.eigenpeel.solver.linalg.Arena;
import org.eigenpeel.solver.linalg.Matrix;
import org.eigenpeel.solver.linalg.TallProducts;

/** An orthonormal basis Q with W = ΣQ and H = QᵀW. Nothing here is deflated, so it stays valid when lower estimates move. */
final class SearchSpace {
    private final Operator operator;
    private final TallProducts tall;
    private final Matrix basis;
    private final Matrix images;
    private final Matrix projected;
    private int dimension;
    private long products;

    SearchSpace(Operator operator, int capacity, TallProducts tall, Arena arena) {
        this.operator = operator;
        this.tall = tall;
        basis = arena.vectors(operator.size(), capacity);
        images = arena.vectors(operator.size(), capacity);
        projected = arena.matrix(capacity, capacity);
    }

    int dimension() {
        return dimension;
    }

    long products() {
        return products;
    }

    /** Q. */
    Matrix basis() {
        return basis.columns(0, dimension);
    }

    /** W. */
    Matrix images() {
        return images.columns(0, dimension);
    }

    /** H, of which only the upper triangle counts. */
    Matrix projected() {
        return projected.corner(dimension, dimension);
    }

    /** Adds what is new in {@code directions}, which it overwrites, at the cost of one block product. */
    void expand(Matrix directions) {
        Matrix fresh = new Orthogonaliser(tall).against(basis(), directions);
        if (fresh.columns() == 0) {
            return;
        }
        int from = dimension;
        dimension += fresh.columns();
        products += fresh.columns();
        basis.columns(from, dimension).set(fresh);
        operator.multiply(fresh, images.columns(from, dimension));
        tall.inner(projected().columns(from, dimension), basis(), images.columns(from, dimension));
    }

    /** Shrinks to Q·Z, for Z with orthonormal columns. It costs no product. */
    void restart(Matrix z) {
        tall.combineInPlace(basis(), z);
        tall.combineInPlace(images(), z);
        dimension = z.columns();
        tall.inner(projected(), basis(), images());
    }
}
