package org.eigenpeel.solver.operator;

import java.util.Arrays;
import java.util.List;
import org.eigenpeel.solver.linalg.Arena;
import org.eigenpeel.solver.linalg.Blas;
import org.eigenpeel.solver.linalg.Lanes;
import org.eigenpeel.solver.linalg.Scratch;
import org.eigenpeel.solver.linalg.Tile;
import org.eigenpeel.solver.moments.Standardisation;
import org.eigenpeel.solver.moments.Standardiser;
import org.eigenpeel.solver.rows.Blocks;
import org.eigenpeel.solver.rows.Share;
import org.eigenpeel.solver.rows.WeightedRows;
import org.nd4j.linalg.api.ndarray.INDArray;

/** Dense rows in their stored type. A tile of them is standardised, and used for both halves while it is in cache. */
final class DenseRowOperator implements RowOperator {

    private final int size;
    private final Lanes lanes;
    private final Scratch transposed;
    private final List<Lane> work;
    private Blocks blocks = Blocks.of(List.of());
    private List<Standardiser> standardisers = List.of();

    private record Lane(Scratch tile, OuterProducts products, Scratch sum) {}

    DenseRowOperator(int size, Lanes lanes, Arena arena) {
        this.size = size;
        this.lanes = lanes;
        transposed = new Scratch(arena);
        work = lanes.each(() -> new Lane(new Scratch(arena), new OuterProducts(arena), new Scratch(arena)));
    }

    @Override
    public RowOperator use(Blocks rows, Standardisation standard, double unit) {
        blocks = rows;
        standardisers = lanes.each(() -> new Standardiser(standard, 0, size, standard.cellFactor(unit)));
        return this;
    }

    @Override
    public int size() {
        return size;
    }

    @Override
    public void multiply(INDArray x, INDArray out) {
        Tile result = Tile.of(out);
        Tile few = transposed.tile(result.columns(), size, result.single());
        Tile in = Tile.of(x);
        Blas.transpose(few, in);
        int used = Math.max(1, Math.min(lanes.count(), blocks.count()));
        Tile[] sums = new Tile[used];
        lanes.run(used, lane -> {
            sums[lane] = lane == 0 ? result : work.get(lane).sum().tile(size, result.columns(), result.single());
            pass(new Share(lane, used), in, few, sums[lane]);
        });
        Arrays.stream(sums, 1, used).forEach(sum -> Blas.add(result, 1, sum));
    }

    private void pass(Share share, Tile x, Tile few, Tile sum) {
        int lane = share.index();
        int tileRows = OuterProducts.tileColumns(x);
        OuterProducts products = work.get(lane).products();
        Tile tile = work.get(lane).tile().tile(size, tileRows, sum.single());
        sum.clear();
        int filled = 0;
        for (int index = (int) share.from(blocks.count()); index < share.to(blocks.count()); index++) {
            lanes.pause();
            WeightedRows block = blocks.block(index, lane);
            for (int from = 0, count; from < block.rows(); from += count) {
                count = Math.min(tileRows - filled, block.rows() - from);
                standardisers
                        .get(lane)
                        .load(block.slice(from, from + count), 0, tile.columns(filled, filled + count), false);
                filled += count;
                if (filled == tileRows) {
                    products.add(tile, x, few, sum);
                    filled = 0;
                }
            }
        }
        if (filled > 0) {
            products.add(tile.columns(0, filled), x, few, sum);
        }
    }
}
