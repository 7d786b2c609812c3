package org.eigenpeel.solver.operator;

import java.util.List;
import java.util.stream.IntStream;
import org.eigenpeel.solver.linalg.Arena;
import org.eigenpeel.solver.linalg.Blas;
import org.eigenpeel.solver.linalg.Lanes;
import org.eigenpeel.solver.linalg.Scratch;
import org.eigenpeel.solver.linalg.ThinProducts;
import org.eigenpeel.solver.linalg.Tile;
import org.eigenpeel.solver.moments.Standardisation;
import org.eigenpeel.solver.moments.Standardiser;
import org.eigenpeel.solver.rows.ColumnBlocks;
import org.eigenpeel.solver.rows.WeightedRows;
import org.nd4j.linalg.api.ndarray.INDArray;

/** The short side of dense data, over blocks of whole columns. */
public final class ColumnOperator implements ShortSide {

    private static final int TILE_CELLS = 1 << 19;

    private final ColumnBlocks blocks;
    private final Standardisation standard;
    private final double factor;
    private final Lanes lanes;
    private final int tileColumns;
    private final List<Lane> work;
    private final boolean[] standardised;

    private record Lane(Scratch tile, Scratch piece, Scratch turned, Scratch sum) {}

    /** Gets a tile of Ŷᵀ, whose rows are this share's columns from {@code first} on. */
    private interface TileTask {
        void run(Tile tile, int first, Lane lane);
    }

    public ColumnOperator(ColumnBlocks blocks, Standardisation standard, double unit, Lanes lanes, Arena arena) {
        this.blocks = blocks;
        this.standard = standard;
        this.lanes = lanes;
        factor = standard.cellFactor(unit);
        standardised = new boolean[blocks.count()];
        tileColumns = Math.max(512, Integer.highestOneBit(TILE_CELLS / blocks.rows()));
        work = lanes.each(
                () -> new Lane(new Scratch(arena), new Scratch(arena), new Scratch(arena), new Scratch(arena)));
    }

    @Override
    public int size() {
        return blocks.rows();
    }

    @Override
    public int columns() {
        return blocks.columns();
    }

    @Override
    public void multiply(INDArray x, INDArray out) {
        Tile u = Tile.of(x);
        sumInto(Tile.of(out), (tile, first, lane) -> {
            Tile piece = lane.piece().tile(tile.rows(), u.columns(), u.single());
            ThinProducts.fromRight(piece, tile, u, 0);
            addScores(tile, piece, lane);
        });
    }

    @Override
    public void combineRows(INDArray u, INDArray v) {
        Tile few = Tile.of(u);
        Tile out = Tile.of(v);
        lanes.forEach(
                blocks.count(),
                (index, lane) -> visit(
                        index,
                        lane,
                        out.single(),
                        (tile, first, unused) ->
                                ThinProducts.fromRight(out.rows(first, first + tile.rows()), tile, few, 0)));
    }

    @Override
    public void scores(INDArray v, INDArray u) {
        Tile vectors = Tile.of(v);
        sumInto(Tile.of(u), (tile, first, lane) -> addScores(tile, vectors.rows(first, first + tile.rows()), lane));
    }

    private void addScores(Tile tile, Tile piece, Lane lane) {
        int vectors = piece.columns();
        Tile turned = lane.turned().tile(vectors, tile.rows(), piece.single());
        Blas.transpose(turned, piece);
        ThinProducts.fromLeft(sumOf(lane, piece), 1, turned, tile, 1);
    }

    /** A lane's sum is kept transposed, which BLAS multiplies faster. */
    private Tile sumOf(Lane lane, Tile like) {
        return lane.sum().tile(like.columns(), size(), like.single());
    }

    private void sumInto(Tile out, TileTask task) {
        work.forEach(lane -> sumOf(lane, out).clear());
        int used = lanes.divide(blocks.count(), (index, lane) -> visit(index, lane, out.single(), task));
        Tile total = sumOf(work.get(0), out);
        IntStream.range(1, used).forEach(lane -> Blas.add(total, 1, sumOf(work.get(lane), out)));
        Blas.transpose(out, total);
    }

    private void visit(int index, int lane, boolean single, TileTask task) {
        WeightedRows block = blocks.block(index, lane);
        int width = block.block().columns();
        int start = blocks.firstColumn(index);
        Tile own = blocks.isHeld(index) ? Standardiser.inPlace(block) : null;
        if (own != null && !standardised[index]) {
            new Standardiser(standard, start, start + width, factor).load(block, 0, own, blocks.hasGaps(index));
            standardised[index] = true;
        }
        for (int from = 0; from < width; from += tileColumns) {
            int count = Math.min(tileColumns, width - from);
            int first = start + from;
            Tile tile = own != null && !single
                    ? own.rows(from, from + count)
                    : work.get(lane).tile().tile(count, size(), single);
            if (own == null) {
                new Standardiser(standard, first, first + count, factor).load(block, from, tile, blocks.hasGaps(index));
            } else if (single) {
                tile.array().assign(own.rows(from, from + count).array());
            }
            task.run(tile, first, work.get(lane));
        }
    }
}
