package org.eigenpeel.solver.operator;

import java.util.ArrayList;
import java.util.List;
import org.eigenpeel.solver.Operator;
import org.eigenpeel.solver.linalg.Arena;
import org.eigenpeel.solver.linalg.Blas;
import org.eigenpeel.solver.linalg.Lanes;
import org.eigenpeel.solver.linalg.Scratch;
import org.eigenpeel.solver.linalg.ThinProducts;
import org.eigenpeel.solver.linalg.Tile;
import org.eigenpeel.solver.rows.Blocks;
import org.eigenpeel.solver.rows.RowBlock;
import org.eigenpeel.solver.rows.SparseRows;
import org.nd4j.linalg.api.ndarray.INDArray;

/** (A + Aᵀ)/2, for a matrix that is symmetric only up to rounding. It costs more than twice a product with A. */
record TransposeAverage(MatrixOperator matrix, Blocks blocks, double factor, Lanes lanes) implements Operator {

    @Override
    public int size() {
        return matrix.size();
    }

    @Override
    public void multiply(INDArray x, INDArray out) {
        matrix.multiply(x, out);
        Tile in = Tile.of(x);
        Tile result = Tile.of(out);
        try (Arena arena = new Arena()) {
            List<Tile> sums = lanes.each(() -> arena.tile(size(), in.columns(), in.single()));
            List<Scratch> tiles = lanes.each(() -> new Scratch(arena));
            List<List<Strip>> totals = lanes.each(ArrayList::new);
            lanes.divide(blocks.count(), (index, lane) -> {
                RowBlock block = blocks.block(index, lane).block();
                Tile own = in.rows((int) blocks.firstRow(index), (int) blocks.firstRow(index) + block.rows());
                if (block instanceof SparseRows sparse) {
                    addSparse(sparse, own, totals.get(lane));
                } else {
                    Tile tile = tiles.get(lane).tile(size(), block.rows(), in.single());
                    matrix.copy(block, tile);
                    ThinProducts.fromRight(sums.get(lane), tile, own, 1);
                }
            });
            for (int lane = 0; lane < sums.size(); lane++) {
                Tile sum = sums.get(lane);
                Blas.add(result, 1, sum);
                if (!totals.get(lane).isEmpty()) {
                    totals.get(lane).forEach(total -> total.store(0, total.columnsOf(sum)));
                    Blas.add(result, 1, sum);
                }
            }
        }
        Blas.scale(result, 0.5);
    }

    private void addSparse(SparseRows rows, Tile own, List<Strip> totals) {
        List<Strip> strips = Strip.shaped(new ArrayList<>(), own, rows.rows());
        for (int part = 0; part < strips.size(); part++) {
            Strip strip = strips.get(part);
            strip.load(0, strip.columnsOf(own));
            if (totals.size() == part) {
                totals.add(new Strip().clearLike(strip, size()));
            }
            totals.get(part)
                    .scatter(
                            new SparseKernel.Lines(
                                    rows.start(), 0, rows.rows(), null, rows.column(), rows.value(), factor),
                            strip);
        }
    }
}
