package org.eigenpeel.solver.linalg;

import java.util.Arrays;
import org.eigenpeel.solver.rows.Share;

/** Products with a tall, thin matrix, split by rows over the lanes when there is enough work to pay for waking them. */
public final class TallProducts {
    private static final long MULTIPLIES_PER_LANE = 4_000_000;
    private static final int TILE_ROWS = 1024;

    private final Lanes lanes;

    public TallProducts(Lanes lanes) {
        this.lanes = lanes;
    }

    /** small = Aᵀ·B. */
    public void inner(Matrix small, Matrix a, Matrix b) {
        int used = lanesFor(a, b.columns());
        try (Arena arena = new Arena()) {
            Matrix[] parts = new Matrix[used];
            Arrays.setAll(parts, lane -> lane == 0 ? small : arena.matrix(small.rows(), small.columns()));
            lanes.run(used, lane -> parts[lane].innerProduct(1, share(a, lane, used), share(b, lane, used), 0));
            for (int lane = 1; lane < used; lane++) {
                small.add(1, parts[lane]);
            }
        }
    }

    /** out = α·A·small + β·out. */
    public void combine(Matrix out, double alpha, Matrix a, Matrix small, double beta) {
        int used = lanesFor(a, small.columns());
        lanes.run(used, lane -> share(out, lane, used).product(alpha, share(a, lane, used), small, beta));
    }

    /** Overwrites the first columns of A with A·small, a tile at a time so that no second copy of A is needed. */
    public Matrix combineInPlace(Matrix a, Matrix small) {
        int used = lanesFor(a, small.columns());
        lanes.run(used, lane -> {
            Matrix rows = share(a, lane, used);
            try (Arena arena = new Arena()) {
                Matrix scratch = arena.matrix(Math.min(TILE_ROWS, rows.rows()), small.columns());
                for (int from = 0; from < rows.rows(); from += TILE_ROWS) {
                    Matrix tile = rows.rows(from, Math.min(rows.rows(), from + TILE_ROWS));
                    Matrix result = scratch.rows(0, tile.rows());
                    result.product(1, tile, small, 0);
                    tile.columns(0, small.columns()).set(result);
                }
            }
        });
        return a.columns(0, small.columns());
    }

    private int lanesFor(Matrix a, int width) {
        long multiplies = (long) a.rows() * a.columns() * width;
        return (int) Math.max(1, Math.min(lanes.count(), multiplies / MULTIPLIES_PER_LANE));
    }

    private static Matrix share(Matrix a, int lane, int used) {
        Share share = new Share(lane, used);
        return a.rows((int) share.from(a.rows()), (int) share.to(a.rows()));
    }
}
