package org.eigenpeel.solver.operator;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.eigenpeel.solver.Operator;
import org.eigenpeel.solver.linalg.Arena;
import org.eigenpeel.solver.linalg.Blas;
import org.eigenpeel.solver.linalg.Lanes;
import org.eigenpeel.solver.linalg.Scratch;
import org.eigenpeel.solver.linalg.Tile;
import org.eigenpeel.solver.rows.Blocks;
import org.nd4j.linalg.api.ndarray.INDArray;

/** A sparse matrix, in panels of its rows. */
final class SparseMatrix implements Matrix {

    private final int size;
    private final boolean isShare;
    private final Lanes lanes;
    private final SparsePanels panels;
    private final VectorGroups groups;
    private final PanelProducts products;
    private final Scratch transposed;
    private final List<Strip> vectors = new ArrayList<>();

    SparseMatrix(int size, Blocks blocks, double unit, Lanes lanes, Arena arena) {
        this.size = size;
        this.lanes = lanes;
        isShare = blocks.rows() < size;
        double[] factor = new double[size];
        Arrays.fill(factor, 1 / unit);
        panels = new SparsePanels(blocks, new SparsePanels.Cells(new double[0], factor, false), lanes, arena);
        groups = new VectorGroups(panels, true);
        products = new PanelProducts(size, lanes);
        transposed = new Scratch(arena);
    }

    @Override
    public int size() {
        return size;
    }

    @Override
    public void multiply(INDArray x, INDArray out) {
        multiply(Tile.of(x), Tile.of(out));
    }

    private void multiply(Tile in, Tile result) {
        if (isShare) {
            result.clear();
        }
        groups.forEach(
                in,
                (from, to) -> products.scores(
                        panels, Strip.load(vectors, in.columns(from, to), 0, lanes), result.columns(from, to)));
    }

    @Override
    public void copyTo(Tile dense) {
        panels.forEach((panel, lane) -> panel.copyTo(dense));
    }

    @Override
    public Operator averagedWithTranspose() {
        return new TransposeAverage(size, (x, out) -> {
            multiply(x, out);
            addTransposed(x, out);
        });
    }

    private void addTransposed(Tile in, Tile out) {
        Tile sum = transposed.tile(size, in.columns(), in.single());
        groups.forEach(in, (from, to) -> {
            PanelProducts.Sums sums = products.combine(panels, in.columns(from, to));
            Strip.forEachPiece(
                    sum,
                    lanes,
                    (first, end) -> sums.store(first, sum.columns(from, to).rows(first, end)));
        });
        Blas.add(out, 1, sum);
    }
}
