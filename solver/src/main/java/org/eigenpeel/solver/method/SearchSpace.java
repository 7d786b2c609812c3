package org.eigenpeel.solver.method;

import static java.util.concurrent.CompletableFuture.completedFuture;

import java.util.concurrent.CompletableFuture;
import org.eigenpeel.solver.linalg.Arena;
import org.eigenpeel.solver.linalg.Blas;
import org.eigenpeel.solver.linalg.Columns;
import org.eigenpeel.solver.linalg.GrowingBlock;
import org.eigenpeel.solver.linalg.Lanes;
import org.eigenpeel.solver.linalg.Lapack;
import org.eigenpeel.solver.linalg.TallProducts;
import org.eigenpeel.solver.linalg.Tile;
import org.nd4j.linalg.api.ndarray.INDArray;

/**
 * An orthonormal basis Q with its images W and H = QᵀW. The images are deflated by the group's locked estimates, and by
 * nothing that can still move, so they stay valid.
 */
final class SearchSpace {

    // Rotating H along with the basis lets the two drift apart by rounding.
    private static final int RESTARTS_PER_REFRESH = 8;

    private final Lanes lanes;
    private final TallProducts tall;
    private final int width;
    private final int keptBlocks;
    private final int capacity;
    private final INDArray basis;
    private final INDArray images;
    private final INDArray projected;
    private final GrowingBlock overlaps;
    // Coordinates in the basis, padded with zeros: the leading Ritz vectors, and those of the step before.
    private final Tile ritz;
    private final Tile previous;
    private int ritzCount;
    private int previousCount;
    private int dimension;
    private int restarts;

    SearchSpace(int size, int width, Iteration iteration, Lanes lanes, Arena arena) {
        this.lanes = lanes;
        this.width = width;
        int blocks = iteration.blocks();
        keptBlocks = iteration.keptBlocks();
        tall = new TallProducts(lanes);
        capacity = size <= (blocks + 2L) * width ? size : blocks * width;
        // Directions are orthogonalised where they will stay, so there is room for some that are then dropped.
        int most = capacity + 2 * width;
        basis = arena.array(size, most);
        images = arena.array(size, most);
        projected = arena.array(most, most);
        overlaps = new GrowingBlock(most, width, arena);
        ritz = arena.tile(most, (keptBlocks + 1) * width);
        previous = arena.tile(most, width);
    }

    int dimension() {
        return dimension;
    }

    /** Q. */
    Tile basis() {
        return Tile.of(basis).columns(0, dimension);
    }

    /** W. */
    Tile images() {
        return Tile.of(images).columns(0, dimension);
    }

    /** H. */
    Tile projected() {
        return Tile.of(projected).rows(0, dimension).columns(0, dimension);
    }

    /** Room for Qᵀvⱼ, a column for each of these owners, with the rows from {@code firstRow} on. A restart keeps it right. */
    Tile overlaps(int firstRow, int fromOwner, int toOwner) {
        return Tile.of(overlaps.columns(fromOwner, toOwner)).rows(firstRow, dimension);
    }

    /** The coordinates of the first {@code count} Ritz vectors. */
    Tile leading(int count) {
        return ritz.rows(0, dimension).columns(0, count);
    }

    boolean isTooFullFor(int count) {
        return capacity < basis.size(0) && dimension + count > capacity;
    }

    /** Where the next {@code count} directions are to be written. */
    INDArray nextDirections(int count) {
        return Columns.of(basis, dimension, dimension + count);
    }

    /** Adds what is new in the next {@code count} directions, and has {@code multiply} fill in their images. */
    CompletableFuture<?> expand(int count, Products multiply) {
        int from = dimension;
        dimension += count == 0 ? 0 : new Orthogonaliser(lanes).against(basis(), Tile.of(nextDirections(count)));
        if (dimension == from) {
            return completedFuture(true);
        }
        INDArray fresh = Columns.of(images, from, dimension);
        return multiply.multiply(Columns.of(basis, from, dimension), fresh).thenRun(() -> {
            Tile h = projected();
            tall.inner(h.columns(from, dimension), basis(), Tile.of(fresh));
            Blas.transpose(
                    h.rows(from, dimension).columns(0, from), h.rows(0, from).columns(from, dimension));
        });
    }

    /** Takes the Ritz vectors' coordinates, wanted ones first, and keeps those that a restart will need. */
    void remember(RitzPairs pairs) {
        previousCount = Math.min(width, ritzCount);
        previous.columns(0, previousCount).set(ritz.columns(0, previousCount));
        ritzCount = Math.min(dimension, ritz.columns());
        ritz.clear();
        pairs.copyLeading(ritz.rows(0, dimension).columns(0, ritzCount));
    }

    /**
     * Shrinks to the leading Ritz vectors and those of the step before, at the cost of no product. The first {@code locked}
     * Ritz vectors leave.
     */
    void restart(int locked, int lowerOwners) {
        int leading = Math.min(ritzCount, locked + keptBlocks * width);
        int earlier = Math.max(0, Math.min(previousCount - locked, dimension - leading));
        int kept = leading + earlier - locked;
        if (kept == 0) {
            clear();
            return;
        }
        try (Arena arena = new Arena()) {
            Tile all = arena.tile(dimension, leading + earlier);
            all.columns(0, leading).set(ritz.rows(0, dimension).columns(0, leading));
            all.columns(leading, all.columns()).set(previous.rows(0, dimension).columns(locked, locked + earlier));
            Lapack.orthonormalise(all);
            Tile z = all.columns(locked, all.columns());
            tall.rotate(basis(), z);
            tall.rotate(images(), z);
            if (lowerOwners > 0) {
                express(overlaps(0, 0, lowerOwners), z, arena);
            }
            ritzCount = Math.min(width, leading - locked);
            ritz.columns(0, ritzCount).set(ritz.columns(locked, locked + ritzCount));
            express(ritz.rows(0, dimension).columns(0, ritzCount), z, arena);
            Tile hz = arena.tile(dimension, kept);
            Blas.product(hz, 1, projected(), z, 0);
            dimension = kept;
            Blas.inner(projected(), 1, z, hz, 0);
        }
        if (++restarts % RESTARTS_PER_REFRESH == 0) {
            refresh();
        }
    }

    /** Turns coordinates in the basis into those in Q·Z. */
    private static void express(Tile coordinates, Tile z, Arena arena) {
        Tile turned = arena.tile(z.columns(), coordinates.columns());
        Blas.inner(turned, 1, z, coordinates, 0);
        coordinates.clear();
        coordinates.rows(0, z.columns()).set(turned);
    }

    /** Works H out from Q and W again. */
    void refresh() {
        tall.inner(projected(), basis(), images());
    }

    void clear() {
        dimension = 0;
        ritzCount = 0;
    }
}
