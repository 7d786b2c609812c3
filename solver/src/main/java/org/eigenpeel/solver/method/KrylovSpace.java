package org.eigenpeel.solver.method;

import java.util.Arrays;
import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.eigenpeel.solver.linalg.Arena;
import org.eigenpeel.solver.linalg.Blas;
import org.eigenpeel.solver.linalg.Columns;
import org.eigenpeel.solver.linalg.Indices;
import org.eigenpeel.solver.linalg.Lapack;
import org.eigenpeel.solver.linalg.TallProducts;
import org.eigenpeel.solver.linalg.Tile;
import org.eigenpeel.solver.linalg.Vectors;
import org.nd4j.linalg.api.ndarray.INDArray;

/**
 * Block Lanczos with thick restarts, on Σ deflated by the locked estimates. An orthonormal basis Q and the next block N
 * satisfy ΣQ = QH + NB. So no images are kept, and the few columns of N hold the residuals of all Ritz vectors at once.
 */
final class KrylovSpace {

    private final GroupContext context;
    private final TallProducts tall;
    private final Products products;
    private final Supplier<INDArray> locked;
    private final int size;
    // Q, and then N.
    private final Tile basis;
    private final Tile image;
    // The lower triangle of H, with B below it.
    private final Tile projected;
    private int width;
    private int dimension;
    private int next;
    // B is 0 before this column.
    private int coupled;
    private int drawn;

    /** Ritz pairs, wanted ones first, with their coordinates in Q and those of their residuals in N. */
    record Ritz(double[] values, Tile inBasis, Tile inNext) {

        double residual(int k) {
            return Vectors.norm(inNext.read(k));
        }
    }

    KrylovSpace(
            GroupContext context, Products products, Supplier<INDArray> locked, int capacity, int widest, Arena arena) {
        this.context = context;
        this.products = products;
        this.locked = locked;
        tall = context.tall();
        size = context.setup().size();
        basis = arena.tile(size, capacity + 2 * widest);
        image = arena.tile(size, widest);
        projected = arena.tile(capacity + 2 * widest, capacity + 2 * widest);
    }

    /** Forgets everything. The next step starts from this many random vectors. */
    void clear(int blockWidth) {
        width = blockWidth;
        dimension = 0;
        next = 0;
        coupled = 0;
        projected.clear();
    }

    int dimension() {
        return dimension;
    }

    int width() {
        return width;
    }

    /** The dimensions that neither Q nor the locked vectors take up. */
    int room() {
        return size - Columns.count(locked.get()) - dimension;
    }

    Tile vectors() {
        return basis.columns(0, dimension);
    }

    /** Columns that anyone may use between steps. */
    Tile scratch() {
        return image;
    }

    /** Multiplies N, which joins Q. What is new in its product is the next N. */
    CompletableFuture<?> step() {
        fillBlock();
        int from = dimension;
        Tile product = image.columns(0, next);
        return products.multiply(basis.columns(from, from + next).array(), product.array())
                .thenRun(() -> {
                    dimension += next;
                    Tile coefficients = projected.rows(from, dimension).columns(coupled, dimension);
                    tall.inner(
                            projected.rows(from, dimension).columns(from, dimension),
                            product,
                            basis.columns(from, dimension));
                    // This leaves only rounding errors along Q, which one more projection removes.
                    tall.subtract(product, basis.columns(coupled, dimension), coefficients);
                    coupled = from;
                    next = orthonormalise(product);
                    if (next > 0) {
                        tall.inner(coupling(), basis.columns(dimension, dimension + next), product);
                    }
                });
    }

    /** Random vectors make up the block at the start, and where Q holds an invariant subspace. */
    private void fillBlock() {
        int full = Math.min(width, room());
        while (next < full) {
            int first = dimension + next;
            int seed = drawn;
            Tile fresh = basis.columns(first, dimension + full);
            drawn += fresh.columns();
            tall.forEachColumn(
                    size, fresh.columns(), i -> fresh.write(i, context.setup().random(seed + i)));
            next += orthogonaliser().against(basis.columns(0, first), fresh);
        }
    }

    /** Writes N, and returns its width. */
    private int orthonormalise(Tile product) {
        Tile known = basis.columns(0, dimension);
        Tile block = basis.columns(dimension, dimension + product.columns());
        tall.copy(block, product);
        int found = orthogonaliser().against(known, block);
        if (found < Math.min(block.columns(), room())) {
            // A direction too faint for the Gram matrix still belongs in NB. Householder's method keeps it.
            tall.copy(block, product);
            Lapack.orthonormalise(block);
            found = orthogonaliser().against(known, block);
        }
        return found;
    }

    private Orthogonaliser orthogonaliser() {
        return new Orthogonaliser(context.lanes(), context.deflation(), locked.get());
    }

    private Tile coupling() {
        return projected.rows(dimension, dimension + next).columns(coupled, dimension);
    }

    /** Solves the small problem in {@code arena}. With {@code bothEnds} the second pair is from the other end than the first. */
    Ritz solve(boolean bothEnds, Arena arena) {
        Tile rising = arena.tile(dimension, dimension);
        rising.set(projected.rows(0, dimension).columns(0, dimension));
        double[] values = Lapack.eigen(rising, context.lanes());
        int[] order = Indices.rising(
                dimension, i -> -context.setup().settings().which().rank(values[i]));
        if (bothEnds) {
            BothEnds.keep(order, values, i -> true);
        }
        Tile inBasis = arena.tile(dimension, dimension);
        IntStream.range(0, dimension).forEach(k -> inBasis.column(k).set(rising.column(order[k])));
        Tile inNext = arena.tile(next, dimension);
        Blas.product(inNext, 1, coupling(), inBasis.rows(coupled, dimension), 0);
        return new Ritz(Arrays.stream(order).mapToDouble(i -> values[i]).toArray(), inBasis, inNext);
    }

    /** Makes Q the first {@code kept} Ritz vectors. */
    void restart(Ritz ritz, int kept) {
        tall.rotate(basis.columns(0, dimension), ritz.inBasis().columns(0, kept));
        basis.columns(kept, kept + next).set(basis.columns(dimension, dimension + next));
        dimension = kept;
        coupled = 0;
        projected.clear();
        IntStream.range(0, kept).forEach(k -> projected.rows(k, k + 1).write(k, new double[] {ritz.values()[k]}));
        coupling().set(ritz.inNext().columns(0, kept));
    }

    /** After a restart: the deflated products of some Ritz vectors, which last until the next call or step. */
    Tile productsOf(int from, int to) {
        Tile out = image.columns(0, to - from);
        writeProducts(from, out);
        return out;
    }

    /** The same for as many as {@code out} has columns. */
    void writeProducts(int from, Tile out) {
        int to = from + out.columns();
        if (next == 0) {
            out.clear();
        } else {
            tall.combine(
                    out, basis.columns(dimension, dimension + next), coupling().columns(from, to));
        }
        tall.forEachColumn(size, to - from, i -> {
            int k = from + i;
            Blas.add(
                    out.column(i),
                    projected.rows(k, k + 1).read(k)[0],
                    vectors().column(k));
        });
    }

    /** After a restart: the first Ritz vectors leave. */
    void drop(int count) {
        int used = dimension + next;
        tall.copy(basis.columns(0, used - count), basis.columns(count, used));
        Tile rest = projected.rows(count, used).columns(count, used);
        projected.rows(0, used - count).columns(0, used - count).set(rest);
        projected.rows(used - count, used).clear();
        dimension -= count;
    }
}
