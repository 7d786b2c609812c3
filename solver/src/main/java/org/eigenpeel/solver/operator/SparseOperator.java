package org.eigenpeel.solver.operator;

import java.util.ArrayList;
import java.util.List;
import org.eigenpeel.solver.linalg.Arena;
import org.eigenpeel.solver.linalg.Blas;
import org.eigenpeel.solver.linalg.Lanes;
import org.eigenpeel.solver.linalg.Scratch;
import org.eigenpeel.solver.linalg.Tile;
import org.eigenpeel.solver.linalg.Vectors;
import org.eigenpeel.solver.moments.Standardisation;
import org.eigenpeel.solver.rows.Blocks;
import org.nd4j.linalg.api.ndarray.INDArray;

/**
 * Sparse rows, which are never made dense. With P their scaled entries, s the roots of their weights and m the scaled mean,
 * Ŷ = P − s·mᵀ. A mean that exceeds the spread would cancel digits there, so it is taken from the cells first; its column is
 * then mostly filled anyway.
 */
public final class SparseOperator implements RowOperator {

    private final int size;
    private final Lanes lanes;
    private final Tile mean;
    private final Tile narrowMean;
    private final Scratch meanScores;
    private final Scratch between;
    private final List<Strip> vectors = new ArrayList<>();
    private final PanelProducts products;
    private final Arena panelMemory = new Arena();
    private SparsePanels panels;
    private VectorGroups groups;
    private long rows;

    public SparseOperator(int size, Lanes lanes, Arena arena) {
        this.size = size;
        this.lanes = lanes;
        mean = arena.tile(size, 1);
        narrowMean = arena.tile(size, 1, true);
        meanScores = new Scratch(arena);
        between = new Scratch(arena);
        panels = new SparsePanels(
                Blocks.of(List.of()), new SparsePanels.Cells(new double[0], new double[0], true), lanes, panelMemory);
        groups = new VectorGroups(panels, false);
        arena.onClose(panelMemory::close);
        products = new PanelProducts(size + 1, lanes);
    }

    @Override
    public SparseOperator use(Blocks given, Standardisation standard, double unit) {
        rows = standard.rows();
        double[] weight = Vectors.times(standard.cellFactor(unit), standard.weight());
        double[] shift = standard.sparseShift();
        double[] rest = new double[size];
        float[] narrow = new float[size];
        for (int j = 0; j < size; j++) {
            rest[j] = ((standard.mean()[j] - shift[j]) + standard.meanRest()[j]) * weight[j];
            narrow[j] = (float) rest[j];
        }
        mean.write(0, rest);
        narrowMean.write(0, narrow);
        panelMemory.close();
        panels = new SparsePanels(given, new SparsePanels.Cells(shift, weight, true), lanes, panelMemory);
        groups = new VectorGroups(panels, false);
        return this;
    }

    @Override
    public int size() {
        return size;
    }

    @Override
    public void multiply(INDArray x, INDArray out) {
        Tile in = Tile.of(x);
        Tile result = Tile.of(out);
        groups.forEach(in, (from, to) -> {
            Tile block = in.columns(from, to);
            store(products.square(panels, loadWithMean(block), block), result.columns(from, to));
        });
    }

    /** The same rows, which have to be all of them, as the operator ŶŶᵀ. */
    public ShortSide shortSide() {
        return new ShortSide() {
            @Override
            public int size() {
                return (int) rows;
            }

            @Override
            public void multiply(INDArray x, INDArray out) {
                Tile in = Tile.of(x);
                groups.forEach(in, (from, to) -> {
                    Tile v = between.tile(size, to - from, in.single());
                    combine(in.columns(from, to), v);
                    score(v, Tile.of(out).columns(from, to));
                });
            }

            @Override
            public void combineRows(INDArray u, INDArray v) {
                groups.forEach(
                        Tile.of(u),
                        (from, to) ->
                                combine(Tile.of(u).columns(from, to), Tile.of(v).columns(from, to)));
            }

            @Override
            public void scores(INDArray v, INDArray u) {
                groups.forEach(
                        Tile.of(v),
                        (from, to) ->
                                score(Tile.of(v).columns(from, to), Tile.of(u).columns(from, to)));
            }
        };
    }

    private void combine(Tile u, Tile v) {
        store(products.combine(panels, u), v);
    }

    private void score(Tile v, Tile u) {
        products.scores(panels, loadWithMean(v), u);
    }

    /** The vectors, with −mᵀB as one more row. */
    private List<Strip> loadWithMean(Tile block) {
        List<Strip> strips = Strip.load(vectors, block, 1, lanes);
        Tile row = meanScores.tile(1, block.columns(), block.single());
        for (int k = 0; k < block.columns(); k++) {
            double score = -Blas.dot(meanLike(block), block.column(k));
            if (block.single()) {
                row.write(k, new float[] {(float) score});
            } else {
                row.write(k, new double[] {score});
            }
        }
        strips.forEach(strip -> strip.load(size, strip.columnsOf(row)));
        return strips;
    }

    private Tile meanLike(Tile block) {
        return block.single() ? narrowMean : mean;
    }

    /** Turns Pᵀ·Z, whose last row is sᵀZ, into Ŷᵀ·Z. */
    private void store(PanelProducts.Sums sums, Tile out) {
        Tile lastRow = meanScores.tile(1, out.columns(), out.single());
        sums.store(size, lastRow);
        Strip.forEachPiece(out, lanes, (from, to) -> {
            sums.store(from, out.rows(from, to));
            Blas.product(out.rows(from, to), -1, meanLike(out).rows(from, to), lastRow, 1);
        });
    }
}
