package org.eigenpeel.solver.operator;

import java.util.function.BiConsumer;
import org.eigenpeel.solver.linalg.Arena;
import org.eigenpeel.solver.linalg.Scratch;
import org.eigenpeel.solver.linalg.Tile;
import org.eigenpeel.solver.rows.ColumnBlocks;
import org.eigenpeel.solver.rows.WeightedRows;

/** Products with blocks that are read again for each, row by row. Each half takes a sweep of a block. */
final class RowMajorProducts implements BlockProducts {

    private final ColumnBlocks blocks;
    private final Centring centring;
    private final int lane;
    private final RowTiles tiles;
    private final Scratch between;
    private final Scratch transposed;

    RowMajorProducts(ColumnBlocks blocks, Centring centring, int lane, Arena arena) {
        this.blocks = blocks;
        this.centring = centring;
        this.lane = lane;
        tiles = new RowTiles(arena);
        between = new Scratch(arena);
        transposed = new Scratch(arena);
    }

    @Override
    public void addProduct(Piece whole, FewVectors u, Tile sum) {
        int index = whole.block();
        RowTiles.Block block = blockOf(index, blocks.read(index, lane), false);
        Tile v = between.tile(block.columns(), sum.columns(), false);
        RowTiles.Totals totals = RowTiles.Totals.cleared(v);
        tiles.addCombination(block, u.asColumns(), totals);
        centring.finish(v, block.first(), totals.sums());
        tiles.addScores(block, weigh(index, v, v), sum);
    }

    @Override
    public void addScores(Piece whole, Tile v, Tile sum) {
        int index = whole.block();
        RowTiles.Weighted weighted =
                weigh(index, rowsOf(v, index), between.tile(blocks.columns(index), v.columns(), false));
        forEachRun(index, sum, (run, part) -> tiles.addScores(run, weighted, part));
    }

    @Override
    public void combineRows(Piece whole, FewVectors u, Tile v) {
        int index = whole.block();
        RowTiles.Totals totals = RowTiles.Totals.cleared(rowsOf(v, index));
        forEachRun(index, u.asColumns(), (run, part) -> tiles.addCombination(run, part, totals));
        centring.finish(totals.totals(), blocks.firstColumn(index), totals.sums());
    }

    /** The task gets some of a block's rows at a time, with those rows of the short {@code vectors}. */
    private void forEachRun(int index, Tile vectors, BiConsumer<RowTiles.Block, Tile> task) {
        int step = OuterProducts.tileColumns(blocks.columns(index), vectors.columns());
        blocks.forEachRun(
                index,
                step,
                lane,
                (run, top) ->
                        task.accept(blockOf(index, run, blocks.readsRuns()), vectors.rows(top, top + run.rows())));
    }

    private RowTiles.Weighted weigh(int index, Tile v, Tile room) {
        double[] meanScores = centring.weigh(v, blocks.firstColumn(index), room);
        return new RowTiles.Weighted(new FewVectors(room, transposed), meanScores);
    }

    private RowTiles.Block blockOf(int index, WeightedRows rows, boolean usedOnce) {
        return new RowTiles.Block(rows, centring, blocks.firstColumn(index), blocks.fill(index), usedOnce);
    }

    private Tile rowsOf(Tile v, int index) {
        return v.rows(blocks.firstColumn(index), blocks.firstColumn(index) + blocks.columns(index));
    }
}
