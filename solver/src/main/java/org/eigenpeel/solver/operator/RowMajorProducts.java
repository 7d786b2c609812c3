package org.eigenpeel.solver.operator;

import org.eigenpeel.solver.linalg.Arena;
import org.eigenpeel.solver.linalg.Scratch;
import org.eigenpeel.solver.linalg.Tile;
import org.eigenpeel.solver.rows.ColumnBlocks;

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
        RowTiles.Block block = read(whole.block());
        Tile room = roomFor(block, u.asColumns());
        combine(block, u.asColumns(), room);
        addScores(block, room, room, sum);
    }

    @Override
    public void addScores(Piece whole, Tile v, Tile sum) {
        RowTiles.Block block = read(whole.block());
        addScores(block, rowsOf(v, block), roomFor(block, v), sum);
    }

    private void addScores(RowTiles.Block block, Tile v, Tile room, Tile sum) {
        double[] meanScores = centring.weigh(v, block.first(), room);
        tiles.addScores(block, new RowTiles.Weighted(new FewVectors(room, transposed), meanScores), sum);
    }

    @Override
    public void combineRows(Piece whole, FewVectors u, Tile v) {
        RowTiles.Block block = read(whole.block());
        combine(block, u.asColumns(), rowsOf(v, block));
    }

    private void combine(RowTiles.Block block, Tile u, Tile v) {
        RowTiles.Totals totals = RowTiles.Totals.cleared(v);
        tiles.addCombination(block, u, totals);
        centring.finish(v, block.first(), totals.sums());
    }

    private RowTiles.Block read(int index) {
        return new RowTiles.Block(blocks.read(index, lane), centring, blocks.firstColumn(index), blocks.fill(index));
    }

    private Tile roomFor(RowTiles.Block block, Tile vectors) {
        return between.tile(block.columns(), vectors.columns(), false);
    }

    private static Tile rowsOf(Tile v, RowTiles.Block block) {
        return v.rows(block.first(), block.first() + block.columns());
    }
}
