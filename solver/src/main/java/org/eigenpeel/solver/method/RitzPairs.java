package org.eigenpeel.solver.method;

import java.util.Arrays;
import java.util.Comparator;
import java.util.stream.IntStream;
import org.eigenpeel.solver.linalg.Arena;
import org.eigenpeel.solver.linalg.Blas;
import org.eigenpeel.solver.linalg.Indices;
import org.eigenpeel.solver.linalg.Lanes;
import org.eigenpeel.solver.linalg.Lapack;
import org.eigenpeel.solver.linalg.Tile;
import org.eigenpeel.solver.linalg.Vectors;
import org.eigenpeel.solver.result.Eigenpairs;
import org.eigenpeel.solver.result.Goals;
import org.eigenpeel.solver.settings.Which;

/** The solution of the small problem H − (QᵀL) diag(w) (QᵀL)ᵀ, where L is the lower groups' estimates, wanted pairs first. */
final class RitzPairs {

    private static final double INDISTINCT = 1e-6;
    // Rounding mixes a value's vector with those of values this near, and makes no difference to a residual this small.
    private static final double CROWDED = 1e-4;
    private static final double UNSEEN_RESIDUAL = 1e-7;

    private final Tile coordinates;
    private final double[] overlaps;
    private final double[] values;
    private final int[] order;
    private final double lowest;

    /**
     * Solves it in {@code arena}.
     *
     * @param weights those of all lower owners, whose overlaps the space holds
     * @param inLowerGroups how many of them belong to L; the others are locked, and W is deflated by them already
     */
    RitzPairs(
            SearchSpace space,
            double[] weights,
            int inLowerGroups,
            double shift,
            Which which,
            Lanes lanes,
            Arena arena) {
        int dimension = space.dimension();
        coordinates = arena.tile(dimension, dimension);
        coordinates.set(space.projected());
        Tile inBasis = weights.length == 0 ? arena.tile(dimension, 0) : space.overlaps(0, 0, weights.length);
        if (inLowerGroups > 0) {
            Tile weighted = arena.tile(dimension, inLowerGroups);
            for (int j = 0; j < inLowerGroups; j++) {
                Blas.add(weighted.column(j), weights[j], inBasis.column(j));
            }
            Blas.outer(coordinates, -1, weighted, inBasis.columns(0, inLowerGroups), 1);
        }
        values = Lapack.eigen(coordinates, lanes);

        Tile along = arena.tile(weights.length, dimension);
        Blas.inner(along, 1, inBasis, coordinates, 0);
        overlaps = new double[dimension];
        boolean[] parked = new boolean[dimension];
        double[] ranks = new double[dimension];
        double least = Double.MAX_VALUE;
        for (int i = 0; i < dimension; i++) {
            double[] overlap = along.read(i);
            double undeflated = values[i];
            double inLower = 0;
            for (int j = 0; j < overlap.length; j++) {
                undeflated += weights[j] * overlap[j] * overlap[j];
                inLower += j < inLowerGroups ? overlap[j] * overlap[j] : 0;
            }
            least = Math.min(least, undeflated);
            overlaps[i] = Vectors.norm(overlap);
            // By magnitude σ itself would count as wanted. Otherwise deflation alone puts a locked direction last.
            double share = overlaps[i] * overlaps[i];
            parked[i] = (which == Which.MAGNITUDE ? share : inLower) > 0.5;
            ranks[i] = which == Which.MAGNITUDE ? Math.abs(values[i] - shift * share) + shift * share : values[i];
        }
        lowest = least;
        order = Indices.sorted(
                dimension,
                Comparator.<Integer, Boolean>comparing(i -> parked[i]).thenComparingDouble(i -> -ranks[i]));
    }

    /** For a probe by magnitude. */
    void keepBothEnds() {
        BothEnds.keep(order, values, this::isClear);
    }

    private boolean isClear(int pair) {
        return overlaps[pair] <= RitzOwner.MOST_OVERLAP;
    }

    /** Puts the best copies first, of a value that has more of them than the first {@code count} pairs can improve. */
    void refineCopies(SearchSpace space, int count, Goals goals, Lanes lanes, Arena arena) {
        if (count >= order.length) {
            return;
        }
        double close = CROWDED * goals.norm();
        double rounding = goals.floor() / 4;
        int[] crowd = Arrays.stream(order)
                .filter(i -> isClear(i) && Math.abs(values[i] - values[order[count]]) < close)
                .toArray();
        int first = IntStream.range(0, crowd.length - 1)
                .filter(j -> Math.abs(values[crowd[j]] - values[crowd[j + 1]]) <= rounding)
                .findFirst()
                .orElse(-1);
        if (first < 0
                || Arrays.stream(order, 0, count).noneMatch(i -> i == crowd[first])
                || goals.of(values[crowd[first]]) > UNSEEN_RESIDUAL * goals.norm()) {
            return;
        }
        int[] members = Arrays.copyOfRange(crowd, first, crowd.length);
        Tile vectors = arena.tile(coordinates.rows(), members.length);
        IntStream.range(0, members.length).forEach(j -> vectors.column(j).set(coordinates.column(members[j])));
        double[] refined = RefinedCopies.refine(
                space,
                vectors,
                Arrays.stream(members).mapToDouble(i -> values[i]).toArray(),
                rounding,
                lanes);
        for (int j = 0; j < members.length; j++) {
            coordinates.column(members[j]).set(vectors.column(j));
            values[members[j]] = refined[j];
        }
    }

    /** The lowest xᵀΣx of a Ritz vector. */
    double lowest() {
        return lowest;
    }

    double[] values(int count) {
        return Arrays.stream(order, 0, count).mapToDouble(i -> values[i]).toArray();
    }

    /**
     * The last of the first {@code count} values, or of all that no lower estimate accounts for. It goes on past those that
     * all but equal the first, since a filter that ends among copies of the wanted value damps nothing.
     */
    double edge(int count) {
        double close = INDISTINCT * Vectors.largest(values);
        int last = 0;
        while (last + 1 < order.length
                && (last + 1 < count || Math.abs(values[order[last]] - values[order[0]]) < close)
                && overlaps[order[last + 1]] < Eigenpairs.NEARLY_ORTHOGONAL) {
            last++;
        }
        return values[order[last]];
    }

    /** The length of the k-th vector's projection on all lower estimates. */
    double overlap(int k) {
        return overlaps[order[k]];
    }

    /** Fills {@code y} with the leading vectors' coordinates in the basis. */
    void copyLeading(Tile y) {
        for (int k = 0; k < y.columns(); k++) {
            y.column(k).set(coordinates.column(order[k]));
        }
    }
}
