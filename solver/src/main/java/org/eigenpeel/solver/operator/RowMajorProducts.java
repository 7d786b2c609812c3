package org.eigenpeel.solver.operator;

import org.eigenpeel.solver.linalg.Arena;
import org.eigenpeel.solver.linalg.Scratch;
import org.eigenpeel.solver.linalg.Tile;
import org.eigenpeel.solver.rows.ColumnBlocks;

/** Products with blocks that lie row by row in their stored type, in memory or in a file. Each half takes a sweep of a block. */
final class RowMajorProducts implements BlockProducts {

    private final ColumnBlocks blocks;
    private final Centring centring;
    private final int lane;
    private final RowTiles tiles;
    private final Scratch pieces;
    private final Scratch transposed;

    RowMajorProducts(ColumnBlocks blocks, Centring centring, int lane, Arena arena) {
        this.blocks = blocks;
        this.centring = centring;
        this.lane = lane;
        tiles = new RowTiles(arena);
        pieces = new Scratch(arena);
        transposed = new Scratch(arena);
    }

    @Override
    public void addProduct(int index, FewVectors u, Tile sum) {
        RowTiles.Block block = read(index);
        Tile piece = pieceFor(block, u.asColumns());
        combine(block, u.asColumns(), piece);
        addScores(block, piece, piece, sum);
    }

    @Override
    public void addScores(int index, Tile v, Tile sum) {
        RowTiles.Block block = read(index);
        addScores(block, rowsOf(v, block), pieceFor(block, v), sum);
    }

    private void addScores(RowTiles.Block block, Tile v, Tile room, Tile sum) {
        double[] meanScores = centring.weigh(v, block.first(), room);
        tiles.addScores(block, new RowTiles.Weighted(new FewVectors(room, transposed), meanScores), sum);
    }

    @Override
    public void combineRows(int index, FewVectors u, Tile v) {
        RowTiles.Block block = read(index);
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

    private Tile pieceFor(RowTiles.Block block, Tile vectors) {
        return pieces.tile(block.columns(), vectors.columns(), false);
    }

    private static Tile rowsOf(Tile v, RowTiles.Block block) {
        return v.rows(block.first(), block.first() + block.columns());
    }
}
