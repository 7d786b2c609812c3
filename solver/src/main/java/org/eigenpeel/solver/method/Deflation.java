package org.eigenpeel.solver.method;

import java.util.List;
import java.util.function.Function;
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
    private final Matrix vector;
    private final Matrix coefficients;

    public Deflation(int size, int mostEstimates, Arena arena) {
        vectors = new Copies(size, mostEstimates, arena);
        products = new Copies(size, mostEstimates, arena);
        vector = arena.vectors(size, 1);
        coefficients = arena.vectors(Math.max(1, mostEstimates), 1);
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
    public synchronized double[] overlaps(List<Estimate> lower, double[] y) {
        if (lower.isEmpty()) {
            return new double[0];
        }
        Matrix result = coefficients.rows(0, lower.size());
        vector.setColumn(0, y);
        result.innerProduct(1, matrixOf(lower), vector, 0);
        return result.column(0);
    }

    /** y − Σⱼ cⱼ vⱼ. */
    public synchronized double[] lessVectors(double[] y, List<Estimate> lower, double[] c) {
        return lower.isEmpty() ? y : less(y, matrixOf(lower), c);
    }

    /** y − Σⱼ cⱼ Σvⱼ. */
    public synchronized double[] lessProducts(double[] y, List<Estimate> lower, double[] c) {
        return lower.isEmpty() ? y : less(y, products.of(lower, Estimate::product), c);
    }

    /** The estimates as columns, valid until the next call. The group uses this while its owners wait for it. */
    synchronized Matrix matrixOf(List<Estimate> lower) {
        return vectors.of(lower, Estimate::vector);
    }

    private double[] less(double[] y, Matrix columns, double[] c) {
        vector.setColumn(0, y);
        vector.product(-1, columns, coefficients.rows(0, c.length).setColumns(List.of(c)), 1);
        return vector.column(0);
    }

    private static final class Copies {
        private final int size;
        private final Arena arena;
        // Published arrays never change, so the identity of the first piece tells whether a column is up to date.
        private final double[][] held;
        private @Nullable Matrix columns;

        Copies(int size, int capacity, Arena arena) {
            this.size = size;
            this.arena = arena;
            held = new double[capacity][];
        }

        Matrix of(List<Estimate> estimates, Function<Estimate, Chunks> part) {
            if (columns == null) {
                columns = arena.vectors(size, held.length);
            }
            for (int j = 0; j < estimates.size(); j++) {
                Chunks chunks = part.apply(estimates.get(j));
                if (held[j] != chunks.pieces().get(0)) {
                    chunks.copyTo(columns.columns(j, j + 1));
                    held[j] = chunks.pieces().get(0);
                }
            }
            return columns.columns(0, estimates.size());
        }
    }
}
