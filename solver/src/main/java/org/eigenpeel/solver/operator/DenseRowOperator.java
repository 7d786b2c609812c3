package org.eigenpeel.solver.operator;

import static java.util.Objects.requireNonNull;

import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.eigenpeel.solver.linalg.Arena;
import org.eigenpeel.solver.linalg.Blas;
import org.eigenpeel.solver.linalg.Lanes;
import org.eigenpeel.solver.linalg.Scratch;
import org.eigenpeel.solver.linalg.Tile;
import org.eigenpeel.solver.moments.Standardisation;
import org.eigenpeel.solver.rows.Blocks;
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
    private final List<RowTiles> tiles;
    private final List<Scratch> sums;
    private Blocks blocks = Blocks.of(List.of());
    private @Nullable Centring centring;

    DenseRowOperator(int size, Lanes lanes, Arena arena) {
        this.size = size;
        this.lanes = lanes;
        float64 = new Float64Products(arena);
        means = new Scratch(arena);
        weighted = new Scratch(arena);
        transposed = new Scratch(arena);
        tiles = lanes.each(() -> new RowTiles(arena));
        sums = Stream.generate(() -> new Scratch(arena)).limit(lanes.sums()).toList();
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
        RowTiles.Totals[] parts = new RowTiles.Totals[Math.max(1, Math.min(sums.size(), blocks.count()))];
        lanes.forEach(
                parts.length,
                (sum, lane) -> parts[sum] =
                        RowTiles.Totals.cleared(sum == 0 ? out : sums.get(sum).tile(size, x.columns(), false)));
        lanes.deal(
                blocks.count(),
                parts.length,
                (index, sum, lane) -> tiles.get(lane)
                        .addProduct(
                                new RowTiles.Block(blocks.block(index, lane), columns, 0, null, !blocks.isHeld(index)),
                                v,
                                parts[sum]));
        lanes.forEach(parts.length, (sum, lane) -> columns.finish(parts[sum].totals(), 0, parts[sum].sums()));
        Arrays.stream(parts, 1, parts.length).forEach(part -> Blas.add(out, 1, part.totals()));
    }
}
