package org.eigenpeel.solver.method;

import org.eigenpeel.solver.linalg.Arena;
import org.eigenpeel.solver.linalg.Lapack;
import org.eigenpeel.solver.linalg.Matrix;
import org.eigenpeel.solver.linalg.TallProducts;

/** Turns new directions into orthonormal columns at right angles to a basis, dropping those that add nothing. */
final class Orthogonaliser {
    // A direction whose eigenvalue in the Gram matrix is below this is rounding error, and would turn into NaN.
    private static final double DEPENDENT = 1e-14;
    // What a projection leaves of a unit vector that was in the basis already.
    private static final double ROUNDING = 4 * Math.ulp(1.0);
    private static final int MOST_PASSES = 4;

    private final TallProducts tall;

    Orthogonaliser(TallProducts tall) {
        this.tall = tall;
    }

    /** Works in place, and returns the leading columns of {@code directions} that hold the result. */
    Matrix against(Matrix basis, Matrix directions) {
        normalise(directions, 0);
        Matrix kept = directions;
        for (int pass = 1; pass <= MOST_PASSES && kept.columns() > 0; pass++) {
            try (Arena arena = new Arena()) {
                int count = kept.columns();
                if (basis.columns() > 0) {
                    Matrix overlaps = arena.matrix(basis.columns(), count);
                    tall.inner(overlaps, basis, kept);
                    tall.combine(kept, -1, basis, overlaps, 1);
                }
                if (pass == 1) {
                    // A residual may lie almost wholly in the basis, and still matter for the little that does not.
                    normalise(kept, ROUNDING);
                }
                Matrix gram = arena.matrix(count, count);
                tall.inner(gram, kept, kept);
                double[] sizes = Lapack.eigen(gram);
                int from = Math.max(0, count - (basis.rows() - basis.columns()));
                while (from < count && sizes[from] < DEPENDENT) {
                    from++;
                }
                for (int j = from; j < count; j++) {
                    gram.scaleColumn(j, 1 / Math.sqrt(sizes[j]));
                }
                kept = tall.combineInPlace(kept, gram.columns(from, count));
                // A pass that shrank nothing by much has magnified no error either.
                if (pass > 1 && from < count && sizes[from] > 0.25) {
                    break;
                }
            }
        }
        return kept;
    }

    private static void normalise(Matrix directions, double negligible) {
        for (int j = 0; j < directions.columns(); j++) {
            double length = directions.norm(j);
            directions.scaleColumn(j, length > Math.max(negligible, 1e-300) ? 1 / length : 0);
        }
    }
}
