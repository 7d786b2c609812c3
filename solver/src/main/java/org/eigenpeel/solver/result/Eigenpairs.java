package org.eigenpeel.solver.result;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.eigenpeel.solver.linalg.Arena;
import org.eigenpeel.solver.linalg.Blas;
import org.eigenpeel.solver.linalg.Indices;
import org.eigenpeel.solver.linalg.Lanes;
import org.eigenpeel.solver.linalg.Lapack;
import org.eigenpeel.solver.linalg.TallProducts;
import org.eigenpeel.solver.linalg.Tile;
import org.eigenpeel.solver.linalg.Triangles;
import org.eigenpeel.solver.linalg.Vectors;
import org.eigenpeel.solver.method.Pairs;
import org.eigenpeel.solver.settings.Which;
import org.jspecify.annotations.Nullable;

/**
 * The K estimates taken together, wanted ones first.
 *
 * @param overlaps each vector's largest |vᵢᵀvₖ| with an earlier one
 * @param scores for each vector, its products with some rows of the data; empty unless they were asked for
 */
public record Eigenpairs(
        double[][] vectors, double[] values, double[] residuals, double[] overlaps, double[][] scores) {

    /** Estimates that overlap by more than this do not yet stand for different eigenvectors. */
    public static final double NEARLY_ORTHOGONAL = 0.1;

    public static final Tile NO_SCORES = new Tile(0, 0, 0, 1, false);

    private static final double ORTHONORMAL = 1e-13;

    /** In the order of the pairs' columns. */
    private record Measures(double[] values, double[] residuals) {

        boolean meet(DoubleUnaryOperator goal) {
            return IntStream.range(0, values.length).allMatch(k -> residuals[k] <= goal.applyAsDouble(values[k]));
        }
    }

    /** The pairs as they are, only sorted. It closes their products. */
    public static Eigenpairs of(Pairs pairs, Which which, Lanes lanes) {
        return asTheyAre(pairs, measure(pairs, lanes), NO_SCORES, which, lanes);
    }

    /** The same for the largest pairs when their {@code residuals} are known, with a column of {@code scores} for each. */
    public static Eigenpairs of(Pairs pairs, double[] residuals, Tile scores, Lanes lanes) {
        return asTheyAre(pairs, new Measures(pairs.values(), residuals), scores, Which.LARGEST, lanes);
    }

    private static Eigenpairs asTheyAre(Pairs pairs, Measures measures, Tile scores, Which which, Lanes lanes) {
        try (Arena arena = new Arena()) {
            return sorted(pairs, measures, scores, gramOf(pairs, lanes, arena), which, lanes);
        }
    }

    /**
     * The pairs after a Rayleigh–Ritz step on (VᵀΣV, VᵀV), which makes them orthonormal and takes out what the errors of
     * locked vectors have added to later residuals. They stay as they are if they are too dependent, or need no such step.
     *
     * @param goal for each eigenvalue, the residual that is good enough; null if none is
     */
    public static Eigenpairs rotated(
            Pairs pairs, Tile scores, Which which, @Nullable DoubleUnaryOperator goal, Lanes lanes) {
        Tile v = Tile.of(requireNonNull(pairs.vectors()));
        Tile products = Tile.of(requireNonNull(pairs.products()));
        TallProducts tall = new TallProducts(lanes);
        try (Arena arena = new Arena()) {
            Tile gram = gramOf(pairs, lanes, arena);
            double overlap = distanceFromIdentity(gram);
            if (goal != null && overlap <= ORTHONORMAL) {
                Measures measures = measure(pairs, lanes);
                if (measures.meet(goal)) {
                    return sorted(pairs, measures, scores, gram, which, lanes);
                }
            }
            if (overlap <= NEARLY_ORTHOGONAL) {
                Tile rotation = arena.tile(v.columns(), v.columns());
                tall.inner(rotation, v, products);
                if (Lapack.eigenOfPair(rotation, gram, lanes)) {
                    tall.rotate(v, rotation);
                    tall.rotate(products, rotation);
                    if (scores.rows() > 0) {
                        tall.rotate(scores, rotation);
                    }
                }
                tall.square(gram, v);
            }
            return sorted(pairs, measure(pairs, lanes), scores, gram, which, lanes);
        }
    }

    /** Rayleigh quotients and residuals. Pairs without products keep their own values. */
    private static Measures measure(Pairs pairs, Lanes lanes) {
        Tile v = Tile.of(requireNonNull(pairs.vectors()));
        Measures measures = new Measures(Arrays.copyOf(pairs.values(), v.columns()), new double[v.columns()]);
        if (pairs.products() == null) {
            return measures;
        }
        Tile products = Tile.of(pairs.products());
        try (Arena arena = new Arena()) {
            List<Tile> rooms = lanes.each(() -> arena.tile(v.rows(), 1));
            lanes.forEach(v.columns(), (k, lane) -> {
                Tile vector = v.column(k);
                Tile residual = rooms.get(lane);
                residual.set(products.column(k));
                measures.values[k] = Blas.dot(vector, residual) / Blas.dot(vector, vector);
                Blas.add(residual, -measures.values[k], vector);
                measures.residuals[k] = Math.sqrt(Blas.dot(residual, residual));
            });
        }
        return measures;
    }

    private static Tile gramOf(Pairs pairs, Lanes lanes, Arena arena) {
        Tile v = Tile.of(requireNonNull(pairs.vectors()));
        Tile gram = arena.tile(v.columns(), v.columns());
        new TallProducts(lanes).square(gram, v);
        return gram;
    }

    private static double distanceFromIdentity(Tile lower) {
        double distance = 0;
        for (int j = 0; j < lower.columns(); j++) {
            double[] below = lower.rows(j, lower.rows()).read(j);
            below[0] -= 1;
            distance = Math.max(distance, Vectors.largest(below));
        }
        return distance;
    }

    private static Eigenpairs sorted(Pairs pairs, Measures measures, Tile scores, Tile gram, Which which, Lanes lanes) {
        Tile v = Tile.of(requireNonNull(pairs.vectors()));
        int count = v.columns();
        double[] values = measures.values;
        double[] residuals = measures.residuals;
        double[][] vectors = new double[count][];
        pairs.closeProducts();
        new TallProducts(lanes).forEachColumn(v.rows(), count, k -> vectors[k] = v.read(k));
        int[] order = Indices.rising(count, k -> -which.rank(values[k]));
        double[] overlaps = overlapsOf(gram, order, lanes);
        return new Eigenpairs(
                Arrays.stream(order).mapToObj(k -> vectors[k]).toArray(double[][]::new),
                Arrays.stream(order).mapToDouble(k -> values[k]).toArray(),
                Arrays.stream(order).mapToDouble(k -> residuals[k]).toArray(),
                overlaps,
                Arrays.stream(order)
                        .limit(scores.rows() == 0 ? 0 : count)
                        .mapToObj(scores::read)
                        .toArray(double[][]::new));
    }

    private static double[] overlapsOf(Tile gram, int[] order, Lanes lanes) {
        Triangles.mirror(gram, lanes);
        double[] overlaps = new double[order.length];
        double[] column = new double[order.length];
        double[] earlier = new double[order.length];
        for (int k = 0; k < order.length; k++) {
            gram.read(order[k], column);
            for (int j = 0; j < k; j++) {
                earlier[j] = column[order[j]];
            }
            overlaps[k] = Vectors.largest(earlier);
        }
        return overlaps;
    }

    /** The components, from 0, whose residual misses its goal or that are not yet orthogonal to the earlier ones. */
    public List<Integer> missing(Goals goals) {
        List<Integer> missing = new ArrayList<>();
        for (int k = 0; k < values.length; k++) {
            double goal = goals.of(values[k]);
            double overlapGoal =
                    values[k] == 0 ? NEARLY_ORTHOGONAL : Math.min(NEARLY_ORTHOGONAL, 100 * goal / Math.abs(values[k]));
            if (!(residuals[k] <= goal && overlaps[k] <= overlapGoal)) {
                missing.add(k);
            }
        }
        return missing;
    }

    /** At most the first {@code wanted} pairs. */
    public Eigenpairs leading(int wanted) {
        int count = Math.min(wanted, values.length);
        return new Eigenpairs(
                Arrays.copyOf(vectors, count),
                Arrays.copyOf(values, count),
                Arrays.copyOf(residuals, count),
                Arrays.copyOf(overlaps, count),
                Arrays.copyOf(scores, Math.min(count, scores.length)));
    }

    public Eigenpairs withResiduals(double[] measured) {
        return new Eigenpairs(vectors, values, measured, overlaps, scores);
    }
}
