package org.eigenpeel.solver.moments;

import org.eigenpeel.solver.linalg.Arena;
import org.eigenpeel.solver.linalg.Blas;
import org.eigenpeel.solver.linalg.SelfProducts;
import org.eigenpeel.solver.linalg.Tile;

/** Adds x·xᵀ to a lower triangle for many vectors x, which wait until there are enough for one product. */
final class OuterSum {
    // OpenBLAS's AVX-512 kernels lose a sixth at multiples of 256, whose packed columns collide in the cache.
    private static final int PACKED_TERMS = 224;
    // Fewer cells than this are not worth the calls that fill and multiply them.
    private static final int LEAST_CELLS = 1 << 14;

    private final Tile lower;
    private final Tile terms;
    private int waiting;

    /** {@code lower} holds zeros. */
    OuterSum(Tile lower, Arena arena) {
        this.lower = SelfProducts.touched(lower);
        int size = lower.rows();
        terms = size * PACKED_TERMS < LEAST_CELLS
                ? arena.tile(size, LEAST_CELLS / size)
                : SelfProducts.BEST.block(size, PACKED_TERMS, false, arena);
    }

    /** Room for one vector or more, up to {@code most}. The caller fills all of it before the next call. */
    Tile next(int most) {
        if (waiting == terms.columns()) {
            total();
        }
        int from = waiting;
        waiting = Math.min(terms.columns(), from + most);
        return terms.columns(from, waiting);
    }

    /** Of the last {@code count} vectors, forgets those whose weight is 0. Their weights begin with the {@code first}. */
    void dropZeros(double[] weights, int first, int count) {
        Tile last = terms.columns(waiting - count, waiting);
        int kept = 0;
        for (int j = 0; j < count; j++) {
            if (weights[first + j] != 0) {
                if (kept < j) {
                    last.column(kept).set(last.column(j));
                }
                kept++;
            }
        }
        waiting -= count - kept;
    }

    /** Adds the vectors that are the rows of a tile. */
    void addRows(Tile vectors) {
        Blas.square(lower, 1, vectors, true, 1);
    }

    Tile total() {
        if (waiting > 0) {
            SelfProducts.BEST.add(lower, terms.columns(0, waiting), 1);
            waiting = 0;
        }
        return lower;
    }
}
