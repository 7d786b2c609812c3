package org.eigenpeel.solver.linalg;

import java.util.Arrays;
import java.util.function.BiConsumer;
import java.util.function.IntConsumer;
import java.util.stream.IntStream;
import org.eigenpeel.solver.rows.Share;

/** Products with a tall, thin block, split by rows over the lanes when there is enough work to pay for waking them. */
public final class TallProducts {

    private static final long MULTIPLIES_PER_LANE = 1_000_000;
    private static final int TILE_ROWS = 1024;
    private static final int COLUMNS_PER_LANE = 64;
    private static final int WIDE_RATIO = 16;

    private final Lanes lanes;

    public TallProducts(Lanes lanes) {
        this.lanes = lanes;
    }

    /** small = Aᵀ·B. */
    public void inner(Tile small, Tile a, Tile b) {
        if (isWide(a) && isWide(b)) {
            int used = lanesFor(a.rows(), small);
            lanes.run(used, lane -> {
                Share share = new Share(lane, used);
                int from = (int) share.from(b.columns());
                int to = (int) share.to(b.columns());
                Blas.inner(small.columns(from, to), 1, a, b.columns(from, to), 0);
            });
            return;
        }
        sum(
                small,
                a,
                (part, share) -> ThinProducts.BEST.general(part, 1, a.rows(share), true, b.rows(share), false, 0));
    }

    /** The lower triangle of small = Aᵀ·A. */
    public void square(Tile small, Tile a) {
        if (!isWide(a)) {
            sum(small, a, (part, share) -> Blas.square(part, 1, a.rows(share), true, 0));
            return;
        }
        int used = lanesFor(a.rows(), small);
        lanes.run(used, lane -> {
            // Bands of rows with equal shares of the triangle.
            int from = (int) (a.columns() * Math.sqrt((double) lane / used));
            int to = (int) (a.columns() * Math.sqrt((lane + 1.0) / used));
            Tile band = small.rows(from, to);
            Blas.inner(band.columns(0, from), 1, a.columns(from, to), a.columns(0, from), 0);
            Blas.square(band.columns(from, to), 1, a.columns(from, to), true, 0);
        });
    }

    /** Whether the lanes had better share out a result than each fill fresh memory with a partial sum of it. */
    private boolean isWide(Tile block) {
        return block.columns() >= COLUMNS_PER_LANE * lanes.count() && block.columns() >= block.rows() / WIDE_RATIO;
    }

    private void sum(Tile total, Tile tall, BiConsumer<Tile, Share> term) {
        int used = lanesFor(tall.rows(), total);
        try (Arena arena = new Arena()) {
            Tile[] parts = new Tile[used];
            Arrays.setAll(parts, lane -> lane == 0 ? total : arena.tile(total.rows(), total.columns(), total.single()));
            lanes.run(used, lane -> term.accept(parts[lane], new Share(lane, used)));
            for (int lane = 1; lane < used; lane++) {
                Blas.add(total, 1, parts[lane]);
            }
        }
    }

    /** out = A·small. */
    public void combine(Tile out, Tile a, Tile small) {
        update(out, 1, a, small, false, 0);
    }

    /** out −= A·smallᵀ: row i of {@code small} says how much of each column of A to take from column i. */
    public void subtract(Tile out, Tile a, Tile small) {
        update(out, -1, a, small, true, 1);
    }

    private void update(Tile out, double alpha, Tile a, Tile small, boolean transposed, double beta) {
        int used = lanesFor(a.rows(), small);
        lanes.run(used, lane -> {
            Share share = new Share(lane, used);
            ThinProducts.BEST.general(out.rows(share), alpha, a.rows(share), false, small, transposed, beta);
        });
    }

    /** Overwrites the first columns of a block with block·rotation, some rows at a time so that it needs no second copy. */
    public void rotate(Tile block, Tile rotation) {
        int used = lanesFor(block.rows(), rotation);
        lanes.run(used, lane -> {
            Tile rows = block.rows(new Share(lane, used));
            try (Arena arena = new Arena()) {
                Tile scratch = arena.tile(Math.min(TILE_ROWS, rows.rows()), rotation.columns());
                for (int from = 0; from < rows.rows(); from += TILE_ROWS) {
                    Tile tile = rows.rows(from, Math.min(rows.rows(), from + TILE_ROWS));
                    Tile result = scratch.rows(0, tile.rows());
                    Blas.product(result, 1, tile, rotation, 0);
                    tile.columns(0, rotation.columns()).set(result);
                }
            }
        });
    }

    /** block = block·L⁻ᵀ, for the {@code lower} triangle L. */
    void divide(Tile block, Tile lower) {
        int used = lanesFor(block.rows(), lower);
        lanes.run(used, lane -> Blas.divide(block.rows(new Share(lane, used)), lower));
    }

    /** Copies column by column, so the source may be later columns of the same block. */
    public void copy(Tile target, Tile source) {
        int used = lanesFor(source.rows(), 8L * source.columns());
        lanes.run(used, lane -> target.rows(new Share(lane, used)).set(source.rows(new Share(lane, used))));
    }

    /** Runs {@code task} for each of {@code count} columns of {@code size} numbers. */
    public void forEachColumn(int size, int count, IntConsumer task) {
        if (16L * size * count < 2 * MULTIPLIES_PER_LANE) {
            IntStream.range(0, count).forEach(task);
        } else {
            lanes.forEach(count, (column, lane) -> task.accept(column));
        }
    }

    private int lanesFor(int rows, Tile small) {
        // Moving a number costs as much as several multiplications.
        return lanesFor(rows, (long) small.rows() * small.columns() + 4L * (small.rows() + small.columns()));
    }

    private int lanesFor(int rows, long multipliesPerRow) {
        return (int) Math.max(1, Math.min(lanes.count(), rows * multipliesPerRow / MULTIPLIES_PER_LANE));
    }
}
