package org.eigenpeel.solver.method;

import java.util.List;
import java.util.Objects;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.locks.StampedLock;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.eigenpeel.solver.linalg.Arena;
import org.eigenpeel.solver.linalg.Matrix;
import org.jspecify.annotations.Nullable;

/**
 * Rank-one products with the lower owners' estimates, on ND4J arrays. No deflated matrix is ever formed.
 *
 * <p>A group's owners share one instance, which is only a cache: each call names its own estimates, and those not yet
 * off the heap are copied there. A copy for each owner would take K²d/2 numbers.
 */
public final class Deflation {
    private final Copies vectors;
    private final Copies products;
    private final Supplier<Workspace> newWorkspace;
    private final Queue<Workspace> idle = new ConcurrentLinkedQueue<>();

    /** One for each owner that is deflating at the same moment. */
    private record Workspace(Matrix vector, Matrix coefficients) {}

    public Deflation(int size, int mostEstimates, Arena arena) {
        vectors = new Copies(size, mostEstimates, Estimate::vector, arena);
        products = new Copies(size, mostEstimates, Estimate::product, arena);
        newWorkspace = () -> new Workspace(arena.vectors(size, 1), arena.vectors(mostEstimates, 1));
    }

    /** Σx − Σⱼ (λⱼ − σ)(vⱼᵀx) vⱼ, where σ is {@code shift}. */
    public double[] deflate(Pair pair, List<Estimate> lower, double shift) {
        double[] weights = overlaps(lower, pair.x());
        for (int j = 0; j < weights.length; j++) {
            weights[j] *= lower.get(j).value() - shift;
        }
        return lessVectors(pair.product(), lower, weights);
    }

    /** Each vⱼᵀy. */
    public double[] overlaps(List<Estimate> lower, double[] y) {
        return lower.isEmpty()
                ? new double[0]
                : on(vectors, lower, y, (columns, work) -> {
                    Matrix result = work.coefficients().rows(0, lower.size());
                    result.innerProduct(1, columns, work.vector(), 0);
                    return result.column(0);
                });
    }

    /** y − Σⱼ cⱼ vⱼ. */
    public double[] lessVectors(double[] y, List<Estimate> lower, double[] c) {
        return less(y, vectors, lower, c);
    }

    /** y − Σⱼ cⱼ Σvⱼ. */
    public double[] lessProducts(double[] y, List<Estimate> lower, double[] c) {
        return less(y, products, lower, c);
    }

    /** The estimates as columns, valid until the next call. The group uses this while its owners wait for it. */
    Matrix matrixOf(List<Estimate> lower) {
        return vectors.use(lower, columns -> columns);
    }

    private double[] less(double[] y, Copies copies, List<Estimate> lower, double[] c) {
        return lower.isEmpty()
                ? y
                : on(copies, lower, y, (columns, work) -> {
                    work.vector()
                            .product(
                                    -1,
                                    columns,
                                    work.coefficients().rows(0, c.length).setColumns(List.of(c)),
                                    1);
                    return work.vector().column(0);
                });
    }

    private double[] on(
            Copies copies, List<Estimate> lower, double[] y, BiFunction<Matrix, Workspace, double[]> product) {
        Workspace work = Objects.requireNonNullElseGet(idle.poll(), newWorkspace);
        work.vector().setColumn(0, y);
        double[] result = copies.use(lower, columns -> product.apply(columns, work));
        idle.add(work);
        return result;
    }

    private static final class Copies {
        private final int size;
        private final Function<Estimate, Chunks> part;
        private final Arena arena;
        private final StampedLock lock = new StampedLock();
        // Published arrays never change, so the identity of the first piece tells whether a column is up to date.
        private final double[][] held;
        private @Nullable Matrix columns;

        Copies(int size, int capacity, Function<Estimate, Chunks> part, Arena arena) {
            this.size = size;
            this.part = part;
            this.arena = arena;
            held = new double[capacity][];
        }

        /** Owners that need the same estimates use them at the same time. */
        <T> T use(List<Estimate> estimates, Function<Matrix, T> use) {
            long stamp = lock.readLock();
            try {
                Matrix all = columns;
                if (all == null || !IntStream.range(0, estimates.size()).allMatch(j -> isHeld(j, estimates.get(j)))) {
                    lock.unlockRead(stamp);
                    stamp = lock.writeLock();
                    all = update(estimates);
                    stamp = lock.tryConvertToReadLock(stamp);
                }
                return use.apply(all.columns(0, estimates.size()));
            } finally {
                lock.unlock(stamp);
            }
        }

        private boolean isHeld(int j, Estimate estimate) {
            return held[j] == part.apply(estimate).pieces().get(0);
        }

        private Matrix update(List<Estimate> estimates) {
            if (columns == null) {
                columns = arena.vectors(size, held.length);
            }
            for (int j = 0; j < estimates.size(); j++) {
                if (!isHeld(j, estimates.get(j))) {
                    Chunks chunks = part.apply(estimates.get(j));
                    chunks.copyTo(columns.columns(j, j + 1));
                    held[j] = chunks.pieces().get(0);
                }
            }
            return columns;
        }
    }
}
