package org.eigenpeel.solver.operator;

import org.eigenpeel.solver.linalg.Arena;
import org.eigenpeel.solver.linalg.Blas;
import org.eigenpeel.solver.linalg.BlasKernels;
import org.eigenpeel.solver.linalg.Scratch;
import org.eigenpeel.solver.linalg.ThinProducts;
import org.eigenpeel.solver.linalg.Tile;

/** One thread's products T·Tᵀ·X. A tile T serves both halves while it is in cache, so the data passes through memory once. */
final class OuterProducts {

    static final int MOST_COLUMNS = 512;

    private static final int PACKED_CELLS = 1 << 21;
    // The columns that BLAS's kernels for a few vectors take best at a time.
    private static final int COLUMN_STEP = BlasKernels.IN_USE == BlasKernels.AVX_512 ? 16 : 4;
    // More vectors fill a register, and are quicker as rows.
    private static final int MOST_AS_COLUMNS = 8;
    // Those are worth a wider tile, as each tile reads them all, while it still fits in the cache that the cores share.
    private static final int MOST_ROWS_FOR_TWO_STEPS = 16_000;

    private final Scratch scores;
    private final Scratch turned;

    OuterProducts(Arena arena) {
        scores = new Scratch(arena);
        turned = new Scratch(arena);
    }

    /** The columns that a tile of this many {@code rows} should have. A few vectors need it to stay in cache. */
    static int tileColumns(int rows, int vectors) {
        int cells = ThinProducts.BEST.areFew(vectors) ? ThinProducts.CACHED_CELLS : PACKED_CELLS;
        int step = vectors > MOST_AS_COLUMNS && rows <= MOST_ROWS_FOR_TWO_STEPS ? 2 * COLUMN_STEP : COLUMN_STEP;
        return Math.max(step, Math.min(MOST_COLUMNS, cells / rows) / step * step);
    }

    /** Whether so many vectors go over a cached tile as they are. */
    private static boolean takesAsColumns(int vectors) {
        return vectors <= MOST_AS_COLUMNS && ThinProducts.BEST.areFew(vectors);
    }

    /** sum += α·T·Tᵀ·X. */
    void add(double alpha, Tile tile, FewVectors x, Tile sum) {
        Tile inner = scores.tile(tile.columns(), sum.columns(), false);
        inner(alpha, tile, x, inner);
        addCombination(tile, inner, sum);
    }

    /** sum += T·Z. */
    static void addCombination(Tile tile, Tile z, Tile sum) {
        if (ThinProducts.BEST.areFew(z.columns())) {
            ThinProducts.BEST.ofCached(sum, 1, tile, false, z, 1);
        } else {
            ThinProducts.BEST.fromRight(sum, tile, z, 1);
        }
    }

    /** out = α·Tᵀ·X. */
    void inner(double alpha, Tile tile, FewVectors x, Tile out) {
        if (takesAsColumns(out.columns())) {
            ThinProducts.BEST.ofCached(out, alpha, tile, true, x.asColumns(), 0);
        } else {
            Tile few = turned.tile(out.columns(), tile.columns(), false);
            ThinProducts.BEST.fromLeft(few, alpha, x.asRows(), tile, 0);
            Blas.transpose(out, few);
        }
    }
}
