package org.eigenpeel.solver.operator;

import java.util.List;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import org.eigenpeel.solver.Operator;
import org.eigenpeel.solver.linalg.Arena;
import org.eigenpeel.solver.linalg.Blas;
import org.eigenpeel.solver.linalg.Conversion;
import org.eigenpeel.solver.linalg.Lanes;
import org.eigenpeel.solver.linalg.PartialSums;
import org.eigenpeel.solver.linalg.Scratch;
import org.eigenpeel.solver.linalg.ThinProducts;
import org.eigenpeel.solver.linalg.Tile;
import org.eigenpeel.solver.rows.Blocks;
import org.eigenpeel.solver.rows.CellType;
import org.eigenpeel.solver.rows.DenseRows;
import org.eigenpeel.solver.rows.RowBlock;
import org.eigenpeel.solver.rows.Share;
import org.nd4j.linalg.api.ndarray.INDArray;

/**
 * A dense symmetric matrix from its lower triangle alone, so a block's rows may end at its last diagonal entry. A product
 * with a few vectors waits for memory, and each tile also serves as its mirror image while it is in cache.
 */
final class TriangleMatrix implements Matrix {
    /** A smaller triangle stays in the cache that the cores share. */
    private static final int LEAST_FETCHED_SIZE = 2500;

    /** Each lane has a sum of its own for the vectors of one sweep. */
    private static final int MOST_VECTORS = 256;

    /** A piece of a tile serves both products while it is in the nearest caches. */
    private static final int PIECE_ROWS = 1024;

    private final int size;
    private final Blocks blocks;
    private final double factor;
    private final Lanes lanes;
    private final Float64Products float64;
    private final PartialSums sums;
    private final List<Scratch> widened;
    private final Scratch turned;
    private final Scratch turnedBack;

    TriangleMatrix(int size, Blocks blocks, double unit, Lanes lanes, Arena arena) {
        this.size = size;
        this.blocks = blocks;
        this.lanes = lanes;
        factor = 1 / unit;
        float64 = new Float64Products(arena);
        sums = new PartialSums(lanes, arena);
        turned = new Scratch(arena);
        turnedBack = new Scratch(arena);
        widened = lanes.each(() -> new Scratch(arena));
    }

    @Override
    public int size() {
        return size;
    }

    @Override
    public void multiply(INDArray x, INDArray out) {
        float64.apply(Tile.of(x), Tile.of(out), this::multiply);
    }

    private void multiply(Tile x, Tile out) {
        int sweeps = (x.columns() + MOST_VECTORS - 1) / MOST_VECTORS;
        for (int sweep = 0; sweep < sweeps; sweep++) {
            Share vectors = new Share(sweep, sweeps);
            int from = (int) vectors.from(x.columns());
            int to = (int) vectors.to(x.columns());
            sweep(x.columns(from, to), out.columns(from, to));
        }
    }

    private void sweep(Tile x, Tile out) {
        if (!OuterProducts.takesAsRows(x.columns())) {
            sumTiles(out, (tile, sum) -> add(tile, x, sum));
            return;
        }
        Tile rows = new FewVectors(x, turned).asRows();
        Tile lowerParts = turnedBack.tile(x.columns(), size, false);
        sumTiles(out, (tile, sum) -> addAsRows(tile, rows, lowerParts, sum));
        Tile columns = turned.tile(size, x.columns(), false);
        Blas.transpose(columns, lowerParts);
        Blas.add(out, 1, columns);
    }

    private void sumTiles(Tile out, BiConsumer<Tile, Tile> term) {
        // The shortest rows come last, so that the lanes end together.
        sums.addUp(
                out,
                blocks.count(),
                (sum, item, lane) ->
                        forEachTile(blocks.count() - 1 - item, lane, out.columns(), tile -> term.accept(tile, sum)));
    }

    /** The tile's own rows of the product go to their columns of {@code lowerParts}, and its mirror image's to the sum. */
    private void addAsRows(Tile tile, Tile x, Tile lowerParts, Tile sum) {
        int bottom = tile.rows();
        int top = bottom - tile.columns();
        for (int from = 0; from < bottom; from += PIECE_ROWS) {
            int to = Math.min(bottom, from + PIECE_ROWS);
            Blas.product(
                    lowerParts.columns(top, bottom),
                    factor,
                    x.columns(from, to),
                    tile.rows(from, to),
                    from == 0 ? 0 : 1);
            int end = Math.min(top, to);
            if (from < end) {
                Blas.outer(sum.rows(from, end), factor, tile.rows(from, end), x.columns(top, bottom), 1);
            }
        }
    }

    private void add(Tile tile, Tile x, Tile sum) {
        int bottom = tile.rows();
        int top = bottom - tile.columns();
        ThinProducts.BEST.ofCached(sum.rows(top, bottom), factor, tile, true, x.rows(0, bottom), 1);
        if (top > 0) {
            ThinProducts.BEST.ofCached(sum.rows(0, top), factor, tile.rows(0, top), false, x.rows(top, bottom), 1);
        }
    }

    /** A tile's columns are rows of the matrix, cut off after the last one's diagonal entry. */
    private void forEachTile(int index, int lane, int vectors, Consumer<Tile> task) {
        RowBlock block = blocks.block(index, lane).block();
        int first = (int) blocks.firstRow(index);
        int most = OuterProducts.tileColumns(first + block.rows(), vectors);
        for (int from = 0; from < block.rows(); from += most) {
            int to = Math.min(block.rows(), from + most);
            task.accept(tileOf(block.slice(from, to), first + to, vectors, widened.get(lane)));
        }
    }

    /** The first {@code length} cells of each row, in float64. */
    private Tile tileOf(RowBlock rows, int length, int vectors, Scratch room) {
        if (!(rows instanceof DenseRows dense
                && dense.cells().isDirect()
                && dense.type().isFloating())) {
            return Conversion.tileOf(rows, room).rows(0, length);
        }
        Tile tile = Tile.over(
                        dense.cells(),
                        /* rows= */ dense.columns(),
                        /* columns= */ dense.rows(),
                        dense.type() == CellType.FLOAT32)
                .rows(0, length);
        if (size >= LEAST_FETCHED_SIZE && OuterProducts.gainsFromFetching(dense.type(), vectors)) {
            Blas.fetch(tile);
        }
        if (!tile.single()) {
            return tile;
        }
        // As long as the longest rows, or the scratch would grow with every tile.
        Tile wide = room.tile(size, tile.columns(), false).rows(0, length);
        Conversion.copy(tile, wide);
        return wide;
    }

    @Override
    public Operator averagedWithTranspose() {
        return this;
    }

    @Override
    public void copyTo(Tile dense) {
        lanes.forEach(
                blocks.count(),
                (index, lane) -> forEachTile(index, lane, size, tile -> {
                    Tile rows = dense.rows(tile.rows() - tile.columns(), tile.rows())
                            .columns(0, tile.rows());
                    Blas.transpose(rows, tile);
                    Blas.scale(rows, factor);
                }));
    }
}
