package org.eigenpeel.solver.method;

import java.util.Arrays;
import java.util.Comparator;
import java.util.stream.IntStream;
import org.eigenpeel.solver.linalg.Arena;
import org.eigenpeel.solver.linalg.Lapack;
import org.eigenpeel.solver.linalg.Matrix;
import org.eigenpeel.solver.linalg.TallProducts;
import org.eigenpeel.solver.settings.Which;

/** The solution of the small problem H − (LᵀQ)ᵀ diag(w) (LᵀQ), with the wanted pairs first. */
final class RitzPairs {
    private final Matrix lower;
    private final TallProducts tall;
    private final Arena arena;
    // QᵀL·diag(w).
    private final Matrix weighted;
    private final Matrix coordinates;
    private final double[] values;
    private final double[] overlaps;
    private final int[] order;
    private final double lowest;

    RitzPairs(SearchSpace space, Matrix lower, double[] weights, Which which, TallProducts tall, Arena arena) {
        this.lower = lower;
        this.tall = tall;
        this.arena = arena;
        int dimension = space.dimension();
        coordinates = arena.matrix(dimension, dimension);
        coordinates.set(space.projected());
        weighted = arena.matrix(dimension, weights.length);
        overlaps = new double[dimension];
        if (weights.length == 0) {
            values = Lapack.eigen(coordinates);
            lowest = values[0];
        } else {
            lowest = Lapack.eigen(coordinates)[0];
            Matrix inBasis = arena.matrix(dimension, weights.length);
            tall.inner(inBasis, space.basis(), lower);
            weighted.set(inBasis);
            for (int j = 0; j < weights.length; j++) {
                weighted.scaleColumn(j, weights[j]);
            }
            coordinates.set(space.projected());
            coordinates.outerProduct(-1, weighted, inBasis, 1);
            values = Lapack.eigen(coordinates);
            Matrix along = arena.matrix(weights.length, dimension);
            along.innerProduct(1, inBasis, coordinates, 0);
            Arrays.setAll(overlaps, along::norm);
        }
        // A vector that is mostly a lower estimate goes last, wherever deflation has parked its value.
        order = IntStream.range(0, dimension)
                .boxed()
                .sorted(Comparator.<Integer, Boolean>comparing(i -> overlaps[i] * overlaps[i] > 0.5)
                        .thenComparingDouble(i -> -which.rank(values[i])))
                .mapToInt(Integer::intValue)
                .toArray();
    }

    /** The lowest Ritz value without deflation. */
    double lowest() {
        return lowest;
    }

    /** The largest ‖Lᵀx‖ among the leading {@code count} vectors. */
    double overlap(int count) {
        return Arrays.stream(order, 0, count)
                .mapToDouble(i -> overlaps[i])
                .max()
                .orElse(0);
    }

    /** Fills {@code y} with the leading vectors' coordinates in the basis. */
    void copyLeading(Matrix y) {
        for (int k = 0; k < y.columns(); k++) {
            y.columns(k, k + 1).set(coordinates.columns(order[k], order[k] + 1));
        }
    }

    /** Given the leading coordinates y, with x = Qy and Σx, overwrites Σx with the deflated problem's residuals. */
    void toResiduals(Matrix y, Matrix x, Matrix products) {
        if (lower.columns() > 0) {
            Matrix amounts = arena.matrix(lower.columns(), y.columns());
            amounts.innerProduct(1, weighted, y, 0);
            tall.combine(products, -1, lower, amounts, 1);
        }
        for (int k = 0; k < y.columns(); k++) {
            products.columns(k, k + 1).add(-values[order[k]], x.columns(k, k + 1));
        }
    }
}
