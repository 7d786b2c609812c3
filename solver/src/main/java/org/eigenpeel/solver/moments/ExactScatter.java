package org.eigenpeel.solver.moments;

import org.eigenpeel.solver.linalg.Arena;
import org.eigenpeel.solver.linalg.Blas;
import org.eigenpeel.solver.linalg.Conversion;
import org.eigenpeel.solver.linalg.Scratch;
import org.eigenpeel.solver.linalg.SelfProducts;
import org.eigenpeel.solver.linalg.Tile;
import org.eigenpeel.solver.linalg.Triangles;
import org.eigenpeel.solver.rows.CellType;
import org.eigenpeel.solver.rows.DenseRows;
import org.jspecify.annotations.Nullable;

/**
 * Sums products of bytes in single precision, at twice the speed and still exactly. Float32 holds every integer up to 2²⁴,
 * and no partial sum exceeds the largest on the diagonal, so the sums move to float64 before that can get there.
 */
final class ExactScatter {

    /** The most terms that one call may add to each sum. */
    static final int TERMS = 512;

    private static final int FULL = 1 << 24;
    private static final int LARGEST_TERM = 128 * 128;

    private final Tile partial;
    private final Tile total;
    private @Nullable TernaryScatter ternary;
    private boolean empty = true;
    private int safeTerms = FULL / LARGEST_TERM;

    /** Several may share one {@code total}, since exact sums are the same in any order. */
    ExactScatter(Tile total, Arena arena) {
        this.total = total;
        partial = arena.tile(total.rows(), total.rows(), true);
    }

    /** What to take from a cell of this type, to leave it from −128 to 127. */
    static int centreOf(CellType type) {
        return type == CellType.UINT8 ? 128 : 0;
    }

    /** As {@link Conversion#copyBytes}, less the centre. The {@code ones} are as long as either side of the tile. */
    static void widen(DenseRows block, int first, Tile into, Tile ones, Scratch room) {
        Conversion.copyBytes(block, first, into, room);
        int centre = centreOf(block.type());
        if (centre != 0) {
            Blas.addRankOne(into, -centre, ones.rows(0, into.rows()), ones.rows(0, into.columns()));
        }
    }

    /** Adds A·Aᵀ, or Aᵀ·A when {@code transposed}, for integers of at most 128 in size. */
    void add(Tile a, boolean transposed) {
        int terms = transposed ? a.rows() : a.columns();
        if (terms > safeTerms) {
            safeTerms = (FULL - (int) Triangles.largestOnDiagonal(partial)) / LARGEST_TERM;
        }
        if (terms > safeTerms) {
            total();
        }
        if (transposed) {
            Blas.square(partial, 1, a, true, empty ? 0 : 1);
        } else {
            SelfProducts.BEST.add(partial, a, empty ? 0 : 1);
        }
        empty = false;
        safeTerms -= terms;
    }

    /** The way to add allele counts. */
    TernaryScatter ternary() {
        if (ternary == null) {
            ternary = new TernaryScatter(total);
        }
        return ternary;
    }

    /** The lower triangle of all the sums. */
    Tile total() {
        if (ternary != null) {
            ternary.flush();
        }
        if (!empty) {
            synchronized (total) {
                Triangles.add(total, partial);
            }
        }
        empty = true;
        safeTerms = FULL / LARGEST_TERM;
        return total;
    }
}
