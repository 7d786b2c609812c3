package org.eigenpeel.solver.operator;

import static java.util.Objects.requireNonNull;

import java.util.function.ObjIntConsumer;
import org.eigenpeel.solver.linalg.Arena;
import org.eigenpeel.solver.linalg.Blas;
import org.eigenpeel.solver.linalg.Scratch;
import org.eigenpeel.solver.linalg.Tile;
import org.eigenpeel.solver.rows.ColumnBlocks;

/** Products with blocks of float64 that are held column by column, already standardised. They are multiplied where they lie. */
final class ColumnMajorProducts implements BlockProducts {

    private final ColumnBlocks blocks;
    private final double factor;
    private final OuterProducts products;
    private final Scratch scaled;

    /** Every cell counts times {@code factor}. */
    ColumnMajorProducts(ColumnBlocks blocks, double factor, Arena arena) {
        this.blocks = blocks;
        this.factor = factor;
        products = new OuterProducts(arena);
        scaled = new Scratch(arena);
    }

    @Override
    public void addProduct(int block, FewVectors u, Tile sum) {
        forEachTile(block, sum, (tile, first) -> products.add(factor * factor, tile, u, sum));
    }

    @Override
    public void addScores(int block, Tile v, Tile sum) {
        int top = blocks.firstColumn(block);
        Tile z = scaled.tile(requireNonNull(blocks.heldColumns(block)).columns(), v.columns(), false);
        z.set(v.rows(top, top + z.rows()));
        Blas.scale(z, factor);
        forEachTile(
                block,
                sum,
                (tile, first) ->
                        OuterProducts.addCombination(tile, z.rows(first - top, first - top + tile.columns()), sum));
    }

    @Override
    public void combineRows(int block, FewVectors u, Tile v) {
        forEachTile(
                block,
                u.asColumns(),
                (tile, first) -> products.inner(factor, tile, u, v.rows(first, first + tile.columns())));
    }

    /** The task gets tiles of Ŷ that suit these short {@code vectors}, each with the number of its first column. */
    private void forEachTile(int index, Tile vectors, ObjIntConsumer<Tile> task) {
        Tile block = requireNonNull(blocks.heldColumns(index));
        int most = OuterProducts.tileColumns(blocks.rows(), vectors.columns());
        for (int from = 0; from < block.columns(); from += most) {
            task.accept(block.columns(from, Math.min(block.columns(), from + most)), blocks.firstColumn(index) + from);
        }
    }
}
