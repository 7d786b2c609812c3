package org.eigenpeel.solver.operator;

import org.eigenpeel.solver.linalg.Arena;
import org.eigenpeel.solver.linalg.Blas;
import org.eigenpeel.solver.linalg.BlasKernels;
import org.eigenpeel.solver.linalg.Scratch;
import org.eigenpeel.solver.linalg.ThinProducts;
import org.eigenpeel.solver.linalg.Tile;
import org.eigenpeel.solver.rows.CellType;

/** One thread's products T·Tᵀ·X. A tile T serves both halves while it is in cache, so the data passes through memory once. */
final class OuterProducts {

    static final int MOST_COLUMNS = 512;

    // BLAS packs the vectors again for each tile, which should be a few times their size, and else stay in the shared
    // cache.
    private static final int COLUMNS_PER_VECTOR = 3;
    private static final int LEAST_PACKED_CELLS = 1 << 18;
    private static final int MOST_PACKED_CELLS = 1 << 21;
    // The columns that BLAS's kernels take best at a time, for vectors that are columns and for those that are rows.
    private static final int COLUMN_STEP = BlasKernels.IN_USE == BlasKernels.AVX_512 ? 16 : 4;
    private static final int ROW_STEP = 12;
    // More vectors fill a register, and are quicker as rows.
    private static final int MOST_AS_COLUMNS = 4;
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
        long packed = Math.max(LEAST_PACKED_CELLS, (long) COLUMNS_PER_VECTOR * vectors * rows);
        int cells = ThinProducts.BEST.areFew(vectors)
                ? ThinProducts.CACHED_CELLS
                : (int) Math.min(MOST_PACKED_CELLS, packed);
        int step = takesAsColumns(vectors) ? COLUMN_STEP : rows <= MOST_ROWS_FOR_TWO_STEPS ? 2 * ROW_STEP : ROW_STEP;
        return Math.max(step, Math.min(MOST_COLUMNS, cells / rows) / step * step);
    }

    /**
     * Whether a tile should be read into cache first, as the AVX-512 kernels jump about in it. Other kernels, and vectors
     * that are rows, read it in order by themselves.
     */
    static boolean gainsFromFetching(CellType type, int vectors) {
        return BlasKernels.IN_USE == BlasKernels.AVX_512
                && (type == CellType.FLOAT64
                        ? takesAsColumns(vectors)
                        : type == CellType.FLOAT32 && ThinProducts.BEST.areFew(vectors));
    }

    /** Whether so many vectors go over a cached tile as rows, in both halves of a product. */
    static boolean takesAsRows(int vectors) {
        return !takesAsColumns(vectors) && ThinProducts.BEST.areFew(vectors);
    }

    private static boolean takesAsColumns(int vectors) {
        return vectors <= MOST_AS_COLUMNS;
    }

    /** sum += α·T·Tᵀ·X. */
    void add(double alpha, Tile tile, FewVectors x, Tile sum) {
        if (!takesAsRows(sum.columns())) {
            Tile inner = scores.tile(tile.columns(), sum.columns(), false);
            inner(alpha, tile, x, inner);
            addCombination(tile, inner, sum);
        } else {
            ThinProducts.BEST.general(sum, 1, tile, false, innerAsRows(alpha, tile, x), true, 1);
        }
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
            Blas.transpose(out, innerAsRows(alpha, tile, x));
        }
    }

    private Tile innerAsRows(double alpha, Tile tile, FewVectors x) {
        Tile few = turned.tile(x.asRows().rows(), tile.columns(), false);
        ThinProducts.BEST.fromLeft(few, alpha, x.asRows(), tile, 0);
        return few;
    }
}
