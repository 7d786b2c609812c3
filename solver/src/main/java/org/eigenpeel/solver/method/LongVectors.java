package org.eigenpeel.solver.method;

import java.util.stream.IntStream;
import org.eigenpeel.solver.linalg.Arena;
import org.eigenpeel.solver.linalg.Lanes;
import org.eigenpeel.solver.linalg.Tile;
import org.eigenpeel.solver.result.Eigenpairs;
import org.eigenpeel.solver.settings.Which;

/**
 * Σ's eigenvectors v = Ŷᵀu / ‖Ŷᵀu‖, from those of the short side.
 *
 * @param pairs the vectors with their products, or else with their eigenvalues and {@code residuals}
 * @param scores for each vector, some entries of Ŷv
 */
public record LongVectors(Pairs pairs, double[] residuals, double[][] scores) {

    /** It closes the pairs. */
    public Eigenpairs finish(Lanes lanes) {
        try (pairs;
                Arena arena = new Arena()) {
            Tile some = arena.tile(scores[0].length, scores.length);
            IntStream.range(0, scores.length).forEach(k -> some.write(k, scores[k]));
            return pairs.products() == null
                    ? Eigenpairs.of(pairs, residuals, some, lanes)
                    : Eigenpairs.rotated(pairs, some, Which.LARGEST, value -> Double.POSITIVE_INFINITY, lanes);
        }
    }
}
