package org.eigenpeel.solver.result;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.eigenpeel.solver.linalg.Arena;
import org.eigenpeel.solver.linalg.Blas;
import org.eigenpeel.solver.linalg.Lanes;
import org.eigenpeel.solver.linalg.Lapack;
import org.eigenpeel.solver.linalg.TallProducts;
import org.eigenpeel.solver.linalg.Tile;
import org.eigenpeel.solver.linalg.Triangles;
import org.eigenpeel.solver.linalg.Vectors;
import org.eigenpeel.solver.method.Pairs;
import org.eigenpeel.solver.settings.Which;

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

    /** The pairs as they are, only sorted, with a column of {@code scores} for each. It closes their products. */
    public static Eigenpairs of(Pairs pairs, Tile scores, Which which, Lanes lanes) {
        try (Arena arena = new Arena()) {
            return measured(pairs, scores, gramOf(pairs, lanes, arena), which, lanes);
        }
    }

    /**
     * The pairs after a Rayleigh–Ritz step on (VᵀΣV, VᵀV), which makes them orthonormal and takes out what the errors of
     * locked vectors have added to later residuals. They stay as they are if they are too dependent, or need no such step.
     *
     * @param goal for each eigenvalue, the residual that is good enough
     */
    public static Eigenpairs rotated(Pairs pairs, Tile scores, Which which, DoubleUnaryOperator goal, Lanes lanes) {
        Tile v = Tile.of(requireNonNull(pairs.vectors()));
        Tile products = Tile.of(requireNonNull(pairs.products()));
        TallProducts tall = new TallProducts(lanes);
        try (Arena arena = new Arena()) {
            Tile gram = gramOf(pairs, lanes, arena);
            double overlap = distanceFromIdentity(gram);
            if (overlap <= NEARLY_ORTHOGONAL
                    && (overlap > ORTHONORMAL || !meetGoals(v, products, goal, lanes, arena))) {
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
            return measured(pairs, scores, gram, which, lanes);
        }
    }

    private static boolean meetGoals(Tile v, Tile products, DoubleUnaryOperator goal, Lanes lanes, Arena arena) {
        List<Tile> rooms = lanes.each(() -> arena.tile(v.rows(), 1));
        AtomicBoolean met = new AtomicBoolean(true);
        lanes.forEach(v.columns(), (k, lane) -> {
            Tile residual = rooms.get(lane);
            residual.set(products.column(k));
            double value = subtractValue(residual, v.column(k));
            met.compareAndSet(true, Math.sqrt(Blas.dot(residual, residual)) <= goal.applyAsDouble(value));
        });
        return met.get();
    }

    /** Turns a vector's product into its residual, and returns its Rayleigh quotient. */
    private static double subtractValue(Tile product, Tile vector) {
        double value = Blas.dot(vector, product) / Blas.dot(vector, vector);
        Blas.add(product, -value, vector);
        return value;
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

    private static Eigenpairs measured(Pairs pairs, Tile scores, Tile gram, Which which, Lanes lanes) {
        Tile v = Tile.of(requireNonNull(pairs.vectors()));
        int count = v.columns();
        double[] values = Arrays.copyOf(pairs.values(), count);
        double[] residuals = new double[count];
        double[][] vectors = new double[count][];
        new TallProducts(lanes).forEachColumn(v.rows(), count, k -> {
            if (pairs.products() != null) {
                Tile product = Tile.of(pairs.products()).column(k);
                values[k] = subtractValue(product, v.column(k));
                residuals[k] = Math.sqrt(Blas.dot(product, product));
            }
        });
        pairs.closeProducts();
        new TallProducts(lanes).forEachColumn(v.rows(), count, k -> vectors[k] = v.read(k));
        int[] order = IntStream.range(0, count)
                .boxed()
                .sorted(Comparator.comparingDouble(k -> -which.rank(values[k])))
                .mapToInt(Integer::intValue)
                .toArray();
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
