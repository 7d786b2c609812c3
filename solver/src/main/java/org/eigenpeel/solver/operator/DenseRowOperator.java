package org.eigenpeel.solver.operator;

import static java.util.Objects.requireNonNull;

import java.util.Arrays;
import java.util.List;
import org.eigenpeel.solver.linalg.Arena;
import org.eigenpeel.solver.linalg.Blas;
import org.eigenpeel.solver.linalg.Lanes;
import org.eigenpeel.solver.linalg.Scratch;
import org.eigenpeel.solver.linalg.Tile;
import org.eigenpeel.solver.moments.Standardisation;
import org.eigenpeel.solver.rows.Blocks;
import org.eigenpeel.solver.rows.Share;
import org.jspecify.annotations.Nullable;
import org.nd4j.linalg.api.ndarray.INDArray;

/** Dense rows in their stored type. */
final class DenseRowOperator implements RowOperator {

    private final int size;
    private final Lanes lanes;
    private final Float64Products float64;
    private final Scratch means;
    private final Scratch weighted;
    private final Scratch transposed;
    private final List<Lane> work;
    private Blocks blocks = Blocks.of(List.of());
    private @Nullable Centring centring;

    private record Lane(RowTiles tiles, Scratch sum) {}

    DenseRowOperator(int size, Lanes lanes, Arena arena) {
        this.size = size;
        this.lanes = lanes;
        float64 = new Float64Products(arena);
        means = new Scratch(arena);
        weighted = new Scratch(arena);
        transposed = new Scratch(arena);
        work = lanes.each(() -> new Lane(new RowTiles(arena), new Scratch(arena)));
    }

    @Override
    public RowOperator use(Blocks rows, Standardisation standard, double unit) {
        blocks = rows;
        centring = new Centring(standard, unit, means);
        return this;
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
        Centring columns = requireNonNull(centring);
        Tile room = weighted.tile(size, x.columns(), false);
        RowTiles.Weighted v = new RowTiles.Weighted(new FewVectors(room, transposed), columns.weigh(x, 0, room));
        int used = Math.max(1, Math.min(lanes.count(), blocks.count()));
        Tile[] sums = new Tile[used];
        lanes.run(used, lane -> {
            sums[lane] = lane == 0 ? out : work.get(lane).sum().tile(size, x.columns(), false);
            RowTiles.Totals totals = RowTiles.Totals.cleared(sums[lane]);
            Share share = new Share(lane, used);
            for (int index = (int) share.from(blocks.count()); index < share.to(blocks.count()); index++) {
                lanes.pause();
                work.get(lane)
                        .tiles()
                        .addProduct(new RowTiles.Block(blocks.block(index, lane), columns, 0, false), v, totals);
            }
            columns.finish(sums[lane], 0, totals.sums());
        });
        Arrays.stream(sums, 1, used).forEach(sum -> Blas.add(out, 1, sum));
    }
}
