package org.eigenpeel.solver.operator;

import java.util.function.ObjIntConsumer;
import org.eigenpeel.solver.linalg.Arena;
import org.eigenpeel.solver.linalg.Blas;
import org.eigenpeel.solver.linalg.Scratch;
import org.eigenpeel.solver.linalg.ThinProducts;
import org.eigenpeel.solver.linalg.Tile;
import org.eigenpeel.solver.moments.Standardisation;
import org.eigenpeel.solver.moments.Standardiser;
import org.eigenpeel.solver.rows.ColumnBlocks;
import org.eigenpeel.solver.rows.WeightedRows;

/** Products with blocks that lie row by row, in memory or in a file. Each pass standardises them again. */
final class RowMajorProducts implements BlockProducts {

    private static final int TILE_CELLS = 1 << 19;

    private final ColumnBlocks blocks;
    private final Standardisation standard;
    private final double factor;
    private final int lane;
    private final Scratch tiles;
    private final Scratch pieces;
    private final Scratch turned;
    private final Scratch sums;

    RowMajorProducts(ColumnBlocks blocks, Standardisation standard, double factor, int lane, Arena arena) {
        this.blocks = blocks;
        this.standard = standard;
        this.factor = factor;
        this.lane = lane;
        tiles = new Scratch(arena);
        pieces = new Scratch(arena);
        turned = new Scratch(arena);
        sums = new Scratch(arena);
    }

    /** The sum is kept transposed, which BLAS multiplies faster. */
    private Tile sum(Tile like) {
        return sums.tile(/* rows= */ like.columns(), /* columns= */ blocks.rows(), like.single());
    }

    @Override
    public void clear(Tile like) {
        sum(like).clear();
    }

    @Override
    public void addProduct(int block, Tile u, Tile transposed) {
        forEachTile(block, u.single(), (tile, first) -> {
            Tile piece = pieces.tile(tile.rows(), u.columns(), u.single());
            ThinProducts.fromRight(piece, tile, u, 0);
            addScores(tile, piece);
        });
    }

    @Override
    public void addScores(int block, Tile v) {
        forEachTile(block, v.single(), (tile, first) -> addScores(tile, v.rows(first, first + tile.rows())));
    }

    private void addScores(Tile tile, Tile piece) {
        Tile few = turned.tile(/* rows= */ piece.columns(), /* columns= */ tile.rows(), piece.single());
        Blas.transpose(few, piece);
        ThinProducts.fromLeft(sum(piece), 1, few, tile, 1);
    }

    @Override
    public void addSumTo(Tile out) {
        Tile upright = turned.tile(out.rows(), out.columns(), out.single());
        Blas.transpose(upright, sum(out));
        Blas.add(out, 1, upright);
    }

    @Override
    public void combineRows(int block, Tile u, Tile transposed, Tile v) {
        forEachTile(
                block,
                v.single(),
                (tile, first) -> ThinProducts.fromRight(v.rows(first, first + tile.rows()), tile, u, 0));
    }

    /** The task gets tiles of Ŷᵀ, each with the number of its first column. */
    private void forEachTile(int index, boolean single, ObjIntConsumer<Tile> task) {
        WeightedRows block = blocks.read(index, lane);
        int width = block.block().columns();
        int most = Math.max(512, Integer.highestOneBit(TILE_CELLS / blocks.rows()));
        for (int from = 0; from < width; from += most) {
            int first = blocks.firstColumn(index) + from;
            Tile tile = tiles.tile(Math.min(most, width - from), blocks.rows(), single);
            new Standardiser(standard, first, first + tile.rows(), factor)
                    .load(block, from, tile, blocks.hasGaps(index));
            task.accept(tile, first);
        }
    }
}
