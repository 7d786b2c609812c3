package org.eigenpeel.solver.operator;

import java.util.function.ObjIntConsumer;
import org.eigenpeel.solver.linalg.Arena;
import org.eigenpeel.solver.linalg.Blas;
import org.eigenpeel.solver.linalg.Scratch;
import org.eigenpeel.solver.linalg.Tile;
import org.eigenpeel.solver.rows.ColumnBlocks;

/** Products with blocks that are held column by column. A few columns serve both halves while they are in cache. */
final class ColumnMajorProducts implements BlockProducts {

    private final ColumnBlocks blocks;
    private final ColumnTiles tiles;
    private final double factor;
    private final OuterProducts products;
    private final Scratch scaled;
    private final Scratch converted;

    /** Every cell counts times {@code factor}. */
    ColumnMajorProducts(ColumnBlocks blocks, ColumnTiles tiles, double factor, Arena arena) {
        this.blocks = blocks;
        this.tiles = tiles;
        this.factor = factor;
        products = new OuterProducts(arena);
        scaled = new Scratch(arena);
        converted = new Scratch(arena);
    }

    @Override
    public void addProduct(Piece piece, FewVectors u, Tile sum) {
        forEachTile(piece, sum, (tile, first) -> products.add(factor * factor, tile, u, sum));
    }

    @Override
    public void addScores(Piece piece, Tile v, Tile sum) {
        int top = blocks.firstColumn(piece.block()) + piece.from();
        Tile z = scaled.tile(piece.to() - piece.from(), v.columns(), false);
        z.set(v.rows(top, top + z.rows()));
        Blas.scale(z, factor);
        forEachTile(
                piece,
                sum,
                (tile, first) ->
                        OuterProducts.addCombination(tile, z.rows(first - top, first - top + tile.columns()), sum));
    }

    @Override
    public void combineRows(Piece piece, FewVectors u, Tile v) {
        forEachTile(
                piece,
                u.asColumns(),
                (tile, first) -> products.inner(factor, tile, u, v.rows(first, first + tile.columns())));
    }

    /** The task gets tiles of Ŷ that suit these short {@code vectors}, each with the number of its first column. */
    private void forEachTile(Piece piece, Tile vectors, ObjIntConsumer<Tile> task) {
        int most = OuterProducts.tileColumns(blocks.rows(), vectors.columns());
        for (int from = piece.from(); from < piece.to(); from += most) {
            task.accept(
                    tiles.of(piece.block(), from, Math.min(piece.to(), from + most), converted),
                    blocks.firstColumn(piece.block()) + from);
        }
    }
}
