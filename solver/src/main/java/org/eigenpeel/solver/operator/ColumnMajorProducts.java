package org.eigenpeel.solver.operator;

import static java.util.Objects.requireNonNull;

import java.util.function.ObjIntConsumer;
import org.eigenpeel.solver.linalg.Arena;
import org.eigenpeel.solver.linalg.Tile;
import org.eigenpeel.solver.moments.ColumnStandardiser;
import org.eigenpeel.solver.rows.ColumnBlocks;

/** Products with blocks of float64 that are held column by column. They are standardised once, and multiplied where they lie. */
final class ColumnMajorProducts implements BlockProducts {

    private final ColumnBlocks blocks;
    private final ColumnStandardiser standardiser;
    private final boolean[] standardised;
    private final OuterProducts products;

    /** The threads share {@code standardised}, which has a place for each block. */
    ColumnMajorProducts(ColumnBlocks blocks, ColumnStandardiser standardiser, boolean[] standardised, Arena arena) {
        this.blocks = blocks;
        this.standardiser = standardiser;
        this.standardised = standardised;
        products = new OuterProducts(arena);
    }

    @Override
    public void addProduct(int block, FewVectors u, Tile sum) {
        forEachTile(block, sum, (tile, first) -> products.add(tile, u, sum));
    }

    @Override
    public void addScores(int block, Tile v, Tile sum) {
        forEachTile(
                block,
                sum,
                (tile, first) -> OuterProducts.addCombination(tile, v.rows(first, first + tile.columns()), sum));
    }

    @Override
    public void combineRows(int block, FewVectors u, Tile v) {
        forEachTile(
                block,
                u.asColumns(),
                (tile, first) -> products.inner(1, tile, u, v.rows(first, first + tile.columns())));
    }

    /** The task gets tiles of Ŷ that suit these short {@code vectors}, each with the number of its first column. */
    private void forEachTile(int index, Tile vectors, ObjIntConsumer<Tile> task) {
        Tile block = requireNonNull(blocks.heldColumns(index));
        int most = OuterProducts.tileColumns(blocks.rows(), vectors.columns());
        for (int from = 0; from < block.columns(); from += most) {
            Tile tile = block.columns(from, Math.min(block.columns(), from + most));
            int first = blocks.firstColumn(index) + from;
            if (!standardised[index]) {
                standardiser.standardise(tile, first, blocks.hasGaps(index));
            }
            task.accept(tile, first);
        }
        standardised[index] = true;
    }
}
