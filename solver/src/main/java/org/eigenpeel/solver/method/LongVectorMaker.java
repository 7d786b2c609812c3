package org.eigenpeel.solver.method;

import static java.util.concurrent.CompletableFuture.completedFuture;

import java.util.Arrays;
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
import org.eigenpeel.solver.result.Goals;
import org.jspecify.annotations.Nullable;
import org.nd4j.linalg.api.ndarray.INDArray;

/**
 * Makes {@link LongVectors} v = Ŷᵀa, with a = u / √λ, in as few passes over the data as their residuals allow. While v is
 * such a combination, Σv − λv is Ŷᵀw with w = Ŷv − λa, and the Gram matrix G gives its squared length wᵀGw.
 */
public final class LongVectorMaker {
    // Rounding in u grows by λ₁/λ on the way to v. Down to this share of λ₁ that is harmless, and Ga can stand for Ŷv.
    private static final double MILD_SPREAD = 1e-3;
    // Down to this one, rounding in G is harmless to wᵀGw.
    private static final double MEASURABLE_SPREAD = 1e-9;

    private final INDArray a;
    private final double[] values;
    private final int[] scored;
    private final Factors factors;
    private final INDArray v;

    /** The products that it takes: with ŶŶᵀ if that is at hand, with Ŷᵀ and with Ŷ. */
    public record Factors(@Nullable Operator gram, Products combineRows, Products scores, int columns) {}

    /** It overwrites {@code u}, and keeps the scores of the {@code scored} rows. */
    public LongVectorMaker(INDArray u, double[] values, int[] scored, Factors factors) {
        a = u;
        this.values = values.clone();
        this.scored = scored;
        this.factors = factors;
        v = Columns.detached(factors.columns(), values.length, false);
    }

    public CompletableFuture<LongVectors> make(long seed, Lanes lanes) {
        int rank = countAbove(Goals.of(0, values, 0).floor());
        IntStream.range(0, rank).forEach(k -> Blas.scale(Tile.of(a).column(k), 1 / Math.sqrt(values[k])));
        boolean mild = countAbove(MILD_SPREAD * values[0]) == values.length;
        return Futures.then(factors.combineRows().multiply(a, v), () -> {
            int combinations = mild ? values.length : orthonormalise(rank, seed, lanes);
            Operator gram = factors.gram();
            if (gram == null) {
                return withProducts();
            }
            INDArray scores = Columns.detached(gram.size(), values.length, false);
            CompletableFuture<?> found = (mild ? Products.by(gram) : factors.scores()).multiply(mild ? a : v, scores);
            return Futures.then(found, () -> withResiduals(scores, !mild, combinations, gram))
                    .whenComplete((made, fault) -> scores.close());
        });
    }

    private int countAbove(double least) {
        return (int) Arrays.stream(values).takeWhile(value -> value > least).count();
    }

    /**
     * Takes the larger components out of the small ones, and gives those past the {@code rank} a direction. Returns how many
     * are still combinations whose residuals G can measure.
     */
    private int orthonormalise(int rank, long seed, Lanes lanes) {
        Tile vectors = Tile.of(v);
        IntStream.range(rank, values.length).forEach(k -> vectors.write(k, Vectors.random(seed, k, vectors.rows())));
        if (Lapack.polish(lanes, vectors, Tile.of(a))) {
            return countAbove(MEASURABLE_SPREAD * values[0]);
        }
        Lapack.orthonormalise(vectors);
        return 0;
    }

    private CompletableFuture<LongVectors> withProducts() {
        INDArray products = Columns.detached(factors.columns(), values.length, false);
        return Futures.then(
                factors.scores().multiply(v, a),
                () -> factors.combineRows()
                        .multiply(a, products)
                        .thenApply(done ->
                                new LongVectors(new Pairs(v, products, new double[0]), new double[0], scoredRows(a))));
    }

    private CompletableFuture<LongVectors> withResiduals(
            INDArray scores, boolean revalue, int combinations, Operator gram) {
        Tile s = Tile.of(scores);
        IntStream.range(0, revalue ? values.length : 0).forEach(k -> values[k] = Blas.dot(s.column(k), s.column(k)));
        double[] residuals = new double[values.length];
        if (combinations > 0) {
            measureByGram(s.columns(0, combinations), gram, residuals);
        }
        return measureByRows(s.columns(combinations, values.length), residuals)
                .thenApply(done -> new LongVectors(new Pairs(v, null, values), residuals, scoredRows(scores)));
    }

    /** The first vectors, which have these {@code scores}. */
    private void measureByGram(Tile scores, Operator gram, double[] residuals) {
        try (Arena arena = new Arena()) {
            Tile w = arena.tile(scores.rows(), scores.columns());
            Tile images = arena.tile(scores.rows(), scores.columns());
            w.set(scores);
            IntStream.range(0, w.columns())
                    .forEach(k -> Blas.add(w.column(k), -values[k], Tile.of(a).column(k)));
            gram.multiply(w.array(), images.array());
            IntStream.range(0, w.columns())
                    .forEach(k -> residuals[k] = Math.sqrt(Math.max(0, Blas.dot(w.column(k), images.column(k)))));
        }
    }

    /** The last vectors, which have these {@code scores}. */
    private CompletableFuture<?> measureByRows(Tile scores, double[] residuals) {
        if (scores.columns() == 0) {
            return completedFuture(true);
        }
        INDArray products = Columns.detached(factors.columns(), scores.columns(), false);
        int first = values.length - scores.columns();
        return factors.combineRows()
                .multiply(scores.array(), products)
                .thenRun(() -> IntStream.range(first, values.length).forEach(k -> {
                    Tile left = Tile.of(products).column(k - first);
                    Blas.add(left, -values[k], Tile.of(v).column(k));
                    residuals[k] = Math.sqrt(Blas.dot(left, left));
                }))
                .whenComplete((done, fault) -> products.close());
    }

    private double[][] scoredRows(INDArray scores) {
        Tile all = Tile.of(scores);
        double[][] some = new double[all.columns()][scored.length];
        double[] vector = new double[scored.length == 0 ? 0 : all.rows()];
        for (int k = 0; k < some.length && scored.length > 0; k++) {
            all.read(k, vector);
            for (int i = 0; i < scored.length; i++) {
                some[k][i] = vector[scored[i]];
            }
        }
        return some;
    }
}
