package org.eigenpeel.solver.operator;

import java.util.List;
import java.util.function.ObjIntConsumer;
import java.util.stream.IntStream;
import org.eigenpeel.solver.linalg.Arena;
import org.eigenpeel.solver.linalg.Blas;
import org.eigenpeel.solver.linalg.Lanes;
import org.eigenpeel.solver.linalg.Scratch;
import org.eigenpeel.solver.linalg.Tile;
import org.eigenpeel.solver.moments.ColumnStandardiser;
import org.eigenpeel.solver.moments.Standardisation;
import org.eigenpeel.solver.rows.ColumnBlocks;
import org.nd4j.linalg.api.ndarray.INDArray;

/** The short side of dense data, over blocks of whole columns. */
public final class ColumnOperator implements ShortSide {

    private final ColumnBlocks blocks;
    private final Lanes lanes;
    private final List<BlockProducts> columnMajor;
    private final List<BlockProducts> rowMajor;
    private final Scratch transposed;

    public ColumnOperator(ColumnBlocks blocks, Standardisation standard, double unit, Lanes lanes, Arena arena) {
        this.blocks = blocks;
        this.lanes = lanes;
        double factor = standard.cellFactor(unit);
        boolean[] standardised = new boolean[blocks.count()];
        columnMajor = lanes.each(() -> new ColumnMajorProducts(
                blocks, new ColumnStandardiser(standard, blocks.rows(), factor), standardised, arena));
        rowMajor = IntStream.range(0, lanes.count())
                .<BlockProducts>mapToObj(lane -> new RowMajorProducts(blocks, standard, factor, lane, arena))
                .toList();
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
        Tile u = Tile.of(x);
        Tile turned = transpose(u);
        sumInto(Tile.of(out), (products, block) -> products.addProduct(block, u, turned));
    }

    @Override
    public void combineRows(INDArray u, INDArray v) {
        Tile few = Tile.of(u);
        Tile turned = transpose(few);
        Tile out = Tile.of(v);
        lanes.forEach(blocks.count(), (block, lane) -> productsFor(block, lane).combineRows(block, few, turned, out));
    }

    @Override
    public void scores(INDArray v, INDArray u) {
        Tile vectors = Tile.of(v);
        sumInto(Tile.of(u), (products, block) -> products.addScores(block, vectors));
    }

    private Tile transpose(Tile u) {
        Tile turned = transposed.tile(/* rows= */ u.columns(), /* columns= */ u.rows(), u.single());
        Blas.transpose(turned, u);
        return turned;
    }

    private BlockProducts productsFor(int block, int lane) {
        return (blocks.heldColumns(block) != null ? columnMajor : rowMajor).get(lane);
    }

    private void sumInto(Tile out, ObjIntConsumer<BlockProducts> task) {
        List<BlockProducts> used = IntStream.range(0, blocks.count())
                .mapToObj(block -> blocks.heldColumns(block) != null ? columnMajor : rowMajor)
                .distinct()
                .flatMap(List::stream)
                .toList();
        used.forEach(products -> products.clear(out));
        lanes.divide(blocks.count(), (block, lane) -> task.accept(productsFor(block, lane), block));
        out.clear();
        used.forEach(products -> products.addSumTo(out));
    }
}
