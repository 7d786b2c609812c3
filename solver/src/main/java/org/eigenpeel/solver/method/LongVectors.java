package org.eigenpeel.solver.method;

import static java.util.concurrent.CompletableFuture.completedFuture;

import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import org.eigenpeel.solver.Operator;
import org.eigenpeel.solver.linalg.Arena;
import org.eigenpeel.solver.linalg.Blas;
import org.eigenpeel.solver.linalg.Columns;
import org.eigenpeel.solver.linalg.Lanes;
import org.eigenpeel.solver.linalg.Lapack;
import org.eigenpeel.solver.linalg.Tile;
import org.eigenpeel.solver.linalg.Vectors;
import org.eigenpeel.solver.result.Eigenpairs;
import org.eigenpeel.solver.settings.Which;
import org.jspecify.annotations.Nullable;
import org.nd4j.linalg.api.ndarray.INDArray;

/**
 * Σ's eigenvectors v = Ŷᵀu / ‖Ŷᵀu‖, from those of the short side.
 *
 * @param pairs the vectors with their products, or else with their eigenvalues and {@code residuals}
 * @param scores for each vector, some entries of Ŷv
 */
public record LongVectors(Pairs pairs, double[] residuals, double[][] scores) {

    // Rounding in u grows by λ₁/λ on the way to v.
    private static final double MILD_SPREAD = 1e-3;

    /** The products that it takes: with ŶŶᵀ if that is at hand, with Ŷᵀ and with Ŷ. */
    public record Factors(@Nullable Operator gram, Products combineRows, Products scores, int columns) {}

    /** It overwrites {@code u}, and keeps the scores of the {@code scored} rows. */
    public static CompletableFuture<LongVectors> of(
            INDArray u, double[] values, int[] scored, Factors factors, long seed) {
        int count = values.length;
        INDArray v = Columns.detached(factors.columns(), count, false);
        boolean mild = values[count - 1] > MILD_SPREAD * values[0];
        double[] residuals = mild && factors.gram() != null ? residualsOf(u, values, factors.gram()) : null;
        Tile shortVectors = Tile.of(u);
        for (int k = 0; mild && k < count; k++) {
            Blas.scale(shortVectors.column(k), 1 / Math.sqrt(values[k]));
        }
        return Futures.then(factors.combineRows().multiply(u, v), () -> {
            if (residuals != null) {
                // Ŷv = Gu/√λ, and u has been divided by √λ.
                IntStream.range(0, count).forEach(k -> Blas.scale(shortVectors.column(k), values[k]));
                return completedFuture(
                        new LongVectors(new Pairs(v, null, values), residuals, rowsOf(shortVectors, scored)));
            }
            if (!mild) {
                Tile vectors = Tile.of(v);
                for (int k = 0; k < count; k++) {
                    if (values[k] <= 0) {
                        vectors.write(k, Vectors.random(seed, k, vectors.rows()));
                    }
                }
                // This takes the larger components out of the small ones, and gives those past the rank a direction.
                Lapack.orthonormalise(vectors);
            }
            INDArray products = Columns.detached(factors.columns(), count, false);
            return Futures.then(
                    factors.scores().multiply(v, u),
                    () -> factors.combineRows()
                            .multiply(u, products)
                            .thenApply(done -> new LongVectors(
                                    new Pairs(v, products, new double[0]),
                                    new double[0],
                                    rowsOf(shortVectors, scored))));
        });
    }

    private static double[][] rowsOf(Tile vectors, int[] rows) {
        double[][] some = new double[vectors.columns()][rows.length];
        double[] vector = new double[rows.length == 0 ? 0 : vectors.rows()];
        for (int k = 0; k < some.length && rows.length > 0; k++) {
            vectors.read(k, vector);
            for (int i = 0; i < rows.length; i++) {
                some[k][i] = vector[rows[i]];
            }
        }
        return some;
    }

    /** With r = Gu − λu, Σv − λv is Ŷᵀr / √λ, whose squared length is rᵀGr / λ. */
    private static double[] residualsOf(INDArray u, double[] values, Operator gram) {
        try (Arena arena = new Arena()) {
            INDArray residuals = arena.array(gram.size(), values.length);
            INDArray images = arena.array(gram.size(), values.length);
            gram.multiply(u, residuals);
            Tile r = Tile.of(residuals);
            IntStream.range(0, values.length)
                    .forEach(k -> Blas.add(r.column(k), -values[k], Tile.of(u).column(k)));
            gram.multiply(residuals, images);
            return IntStream.range(0, values.length)
                    .mapToDouble(k -> Math.sqrt(
                            Math.max(0, Blas.dot(r.column(k), Tile.of(images).column(k))) / values[k]))
                    .toArray();
        }
    }

    /** It closes the pairs. */
    public Eigenpairs finish(Lanes lanes) {
        try (pairs;
                Arena arena = new Arena()) {
            Tile some = arena.tile(scores[0].length, scores.length);
            IntStream.range(0, scores.length).forEach(k -> some.write(k, scores[k]));
            if (pairs.products() != null) {
                return Eigenpairs.rotated(pairs, some, Which.LARGEST, 1, lanes);
            }
            return Eigenpairs.of(pairs, some, Which.LARGEST, lanes).withResiduals(residuals);
        }
    }
}
