package org.eigenpeel.solver.operator;

import org.eigenpeel.solver.linalg.Arena;
import org.eigenpeel.solver.linalg.Blas;
import org.eigenpeel.solver.linalg.Scratch;
import org.eigenpeel.solver.linalg.ThinProducts;
import org.eigenpeel.solver.linalg.Tile;

/** One thread's products T·Tᵀ·X. A tile T serves both halves while it is in cache, so the data passes through memory once. */
final class OuterProducts {

    private static final int CACHED_CELLS = 1 << 17;
    private static final int PACKED_CELLS = 1 << 21;
    private static final int MOST_COLUMNS = 512;
    // BLAS's matrix-vector kernels take this many columns at a time.
    private static final int COLUMN_STEP = 4;

    private final Scratch scores;
    private final Scratch turned;

    OuterProducts(Arena arena) {
        scores = new Scratch(arena);
        turned = new Scratch(arena);
    }

    /** The columns that a tile should have. Vectors that go one by one need it to stay in cache. */
    static int tileColumns(Tile x) {
        int cells = ThinProducts.goOneByOne(x) ? CACHED_CELLS : PACKED_CELLS;
        return Math.max(COLUMN_STEP, Math.min(MOST_COLUMNS, cells / x.rows()) / COLUMN_STEP * COLUMN_STEP);
    }

    /** sum += T·Tᵀ·X, given both X and its transpose. */
    void add(Tile tile, Tile x, Tile transposed, Tile sum) {
        Tile inner = scores.tile(tile.columns(), x.columns(), x.single());
        inner(tile, x, transposed, inner);
        if (ThinProducts.goOneByOne(x)) {
            for (int k = 0; k < x.columns(); k++) {
                Blas.product(sum.column(k), 1, tile, inner.column(k), 1);
            }
        } else {
            ThinProducts.fromRight(sum, tile, inner, 1);
        }
    }

    /** out = Tᵀ·X. */
    void inner(Tile tile, Tile x, Tile transposed, Tile out) {
        if (ThinProducts.goOneByOne(x)) {
            for (int k = 0; k < x.columns(); k++) {
                Blas.inner(out.column(k), 1, tile, x.column(k), 0);
            }
        } else {
            Tile few = turned.tile(x.columns(), tile.columns(), x.single());
            ThinProducts.fromLeft(few, 1, transposed, tile, 0);
            Blas.transpose(out, few);
        }
    }
}
