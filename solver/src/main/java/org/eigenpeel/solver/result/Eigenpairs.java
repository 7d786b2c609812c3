package org.eigenpeel.solver.result;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.eigenpeel.solver.linalg.Arena;
import org.eigenpeel.solver.linalg.Lanes;
import org.eigenpeel.solver.linalg.Lapack;
import org.eigenpeel.solver.linalg.Matrix;
import org.eigenpeel.solver.linalg.TallProducts;
import org.eigenpeel.solver.linalg.Vectors;
import org.eigenpeel.solver.method.Pair;
import org.eigenpeel.solver.settings.Which;

/**
 * The K estimates taken together, by falling eigenvalue.
 *
 * @param overlaps each vector's largest |vᵢᵀvₖ| with an earlier one
 */
public record Eigenpairs(double[][] vectors, double[] values, double[] residuals, double[] overlaps) {
    /** Estimates that overlap by more than this do not yet stand for different eigenvectors. */
    public static final double NEARLY_ORTHOGONAL = 0.1;

    /** The pairs as they are, only sorted. */
    public static Eigenpairs of(List<Pair> pairs, Which which) {
        List<Pair> sorted = pairs.stream()
                .map(pair -> Map.entry(-which.rank(pair.value()), pair))
                .sorted(Map.Entry.comparingByKey())
                .map(Map.Entry::getValue)
                .toList();
        double[][] vectors = sorted.stream().map(Pair::x).toArray(double[][]::new);
        double[] overlaps = new double[vectors.length];
        try (Arena arena = new Arena()) {
            Matrix v = arena.matrix(vectors[0].length, vectors.length).setColumns(Arrays.asList(vectors));
            Matrix gram = arena.matrix(vectors.length, vectors.length);
            gram.innerProduct(1, v, v, 0);
            Arrays.setAll(overlaps, k -> Vectors.largest(gram.rows(0, k).column(k)));
        }
        return new Eigenpairs(
                vectors,
                sorted.stream().mapToDouble(Pair::value).toArray(),
                sorted.stream().mapToDouble(Pair::residual).toArray(),
                overlaps);
    }

    /** The pairs after a Rayleigh–Ritz step on (VᵀΣV, VᵀV), which makes them orthonormal; as they are if too dependent. */
    public static Eigenpairs rotated(List<Pair> pairs, Which which) {
        int size = pairs.get(0).x().length;
        int count = pairs.size();
        try (Arena arena = new Arena();
                Lanes lane = new Lanes(1)) {
            Matrix v = arena.matrix(size, count)
                    .setColumns(pairs.stream().map(Pair::x).toList());
            Matrix gram = arena.matrix(count, count);
            gram.innerProduct(1, v, v, 0);
            if (!isNearlyOrthogonal(gram, arena)) {
                return of(pairs, which);
            }
            Matrix products = arena.matrix(size, count)
                    .setColumns(pairs.stream().map(Pair::product).toList());
            Matrix rotation = arena.matrix(count, count);
            rotation.innerProduct(1, v, products, 0);
            Lapack.eigen(rotation, gram);
            TallProducts tall = new TallProducts(lane);
            tall.combineInPlace(v, rotation);
            tall.combineInPlace(products, rotation);
            return of(
                    IntStream.range(0, count)
                            .mapToObj(k -> new Pair(v.column(k), products.column(k)))
                            .toList(),
                    which);
        }
    }

    private static boolean isNearlyOrthogonal(Matrix gram, Arena arena) {
        for (int k = 1; k < gram.columns(); k++) {
            if (Vectors.largest(gram.rows(0, k).column(k)) > NEARLY_ORTHOGONAL) {
                return false;
            }
        }
        // Many small overlaps can still add up to a dependence.
        Matrix copy = arena.matrix(gram.rows(), gram.rows());
        copy.set(gram);
        return Lapack.eigen(copy)[0] > 0.01;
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

    /** The first {@code count} pairs. */
    public Eigenpairs leading(int count) {
        return new Eigenpairs(
                Arrays.copyOf(vectors, count),
                Arrays.copyOf(values, count),
                Arrays.copyOf(residuals, count),
                Arrays.copyOf(overlaps, count));
    }
}
