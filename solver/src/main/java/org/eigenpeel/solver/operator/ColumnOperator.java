package org.eigenpeel.solver.operator;

import java.util.List;
import java.util.stream.IntStream;
import org.eigenpeel.solver.linalg.Arena;
import org.eigenpeel.solver.linalg.Lanes;
import org.eigenpeel.solver.linalg.PartialSums;
import org.eigenpeel.solver.linalg.Scratch;
import org.eigenpeel.solver.linalg.Tile;
import org.eigenpeel.solver.moments.Standardisation;
import org.eigenpeel.solver.rows.ColumnBlocks;
import org.nd4j.linalg.api.ndarray.INDArray;

/** The short side of dense data, over blocks of whole columns. */
public final class ColumnOperator implements ShortSide {

    private final ColumnBlocks blocks;
    private final Lanes lanes;
    private final List<BlockProducts> columnMajor;
    private final List<BlockProducts> rowMajor;
    private final PartialSums sums;
    private final Float64Products float64;
    private final Scratch transposed;

    private interface Term {
        void add(BlockProducts products, int block, Tile sum);
    }

    public ColumnOperator(ColumnBlocks blocks, Standardisation standard, double unit, Lanes lanes, Arena arena) {
        this.blocks = blocks;
        this.lanes = lanes;
        columnMajor = lanes.each(() -> new ColumnMajorProducts(blocks, standard.cellFactor(unit), arena));
        Centring centring = new Centring(standard, unit, new Scratch(arena));
        rowMajor = IntStream.range(0, lanes.count())
                .<BlockProducts>mapToObj(lane -> new RowMajorProducts(blocks, centring, lane, arena))
                .toList();
        sums = new PartialSums(lanes, arena);
        float64 = new Float64Products(arena);
        transposed = new Scratch(arena);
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
        float64.apply(Tile.of(x), Tile.of(out), (in, result) -> {
            FewVectors u = new FewVectors(in, transposed);
            sumInto(result, (products, block, sum) -> products.addProduct(block, u, sum));
        });
    }

    @Override
    public void combineRows(INDArray u, INDArray v) {
        FewVectors few = new FewVectors(Tile.of(u), transposed);
        Tile out = Tile.of(v);
        lanes.forEach(blocks.count(), (block, lane) -> productsFor(block, lane).combineRows(block, few, out));
    }

    @Override
    public void scores(INDArray v, INDArray u) {
        Tile vectors = Tile.of(v);
        sumInto(Tile.of(u), (products, block, sum) -> products.addScores(block, vectors, sum));
    }

    private BlockProducts productsFor(int block, int lane) {
        return (blocks.heldColumns(block) != null ? columnMajor : rowMajor).get(lane);
    }

    private void sumInto(Tile out, Term term) {
        sums.addUp(out, blocks.count(), (sum, block, lane) -> term.add(productsFor(block, lane), block, sum));
    }
}
