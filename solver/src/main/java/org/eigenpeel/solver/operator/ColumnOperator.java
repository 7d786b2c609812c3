package org.eigenpeel.solver.operator;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.eigenpeel.solver.linalg.Arena;
import org.eigenpeel.solver.linalg.Lanes;
import org.eigenpeel.solver.linalg.PartialSums;
import org.eigenpeel.solver.linalg.Scratch;
import org.eigenpeel.solver.linalg.Tile;
import org.eigenpeel.solver.moments.Standardisation;
import org.eigenpeel.solver.operator.BlockProducts.Piece;
import org.eigenpeel.solver.rows.CellType;
import org.eigenpeel.solver.rows.ColumnBlocks;
import org.nd4j.linalg.api.ndarray.INDArray;

/** The short side of dense data, over blocks of whole columns. */
public final class ColumnOperator implements ShortSide {

    // Short enough that the lanes end together, and long enough for BLAS's largest tile.
    private static final int PIECE_COLUMNS = OuterProducts.MOST_COLUMNS;

    private final ColumnBlocks blocks;
    private final List<Piece> pieces = new ArrayList<>();
    private final Lanes lanes;
    private final List<BlockProducts> columnMajor;
    private final List<BlockProducts> rowMajor = new ArrayList<>();
    private final PartialSums sums;
    private final Float64Products float64;
    private final Scratch transposed;

    private interface Term {
        void add(BlockProducts products, Piece piece, Tile sum);
    }

    public ColumnOperator(ColumnBlocks blocks, Standardisation standard, double unit, Lanes lanes, Arena arena) {
        this.blocks = blocks;
        this.lanes = lanes;
        for (int block = 0; block < blocks.count(); block++) {
            int width = blocks.columns(block);
            int step = blocks.held(block) == null ? width : PIECE_COLUMNS;
            for (int from = 0; from < width; from += step) {
                pieces.add(new Piece(block, from, Math.min(width, from + step)));
            }
        }
        ColumnStandardiser standardiser = IntStream.range(0, blocks.count())
                        .mapToObj(blocks::held)
                        .anyMatch(
                                cells -> cells == null ? blocks.isStoredByColumns() : cells.type() != CellType.FLOAT64)
                ? new ColumnStandardiser(blocks, standard, unit, arena)
                : null;
        columnMajor = IntStream.range(0, lanes.count())
                .<BlockProducts>mapToObj(
                        lane -> new ColumnMajorProducts(blocks, standardiser, standard.cellFactor(unit), lane, arena))
                .toList();
        if (!pieces.stream().allMatch(this::isByColumns)) {
            Centring centring = new Centring(standard, unit, new Scratch(arena));
            IntStream.range(0, lanes.count())
                    .forEach(lane -> rowMajor.add(new RowMajorProducts(blocks, centring, lane, arena)));
        }
        sums = new PartialSums(lanes, arena);
        float64 = new Float64Products(arena);
        transposed = new Scratch(arena);
    }

    @Override
    public int size() {
        return blocks.rows();
    }

    @Override
    public void multiply(INDArray x, INDArray out) {
        float64.apply(Tile.of(x), Tile.of(out), (in, result) -> {
            FewVectors u = new FewVectors(in, transposed);
            sumInto(result, (products, piece, sum) -> products.addProduct(piece, u, sum));
        });
    }

    @Override
    public void combineRows(INDArray u, INDArray v) {
        FewVectors few = new FewVectors(Tile.of(u), transposed);
        Tile out = Tile.of(v);
        lanes.forEach(
                pieces.size(), (index, lane) -> productsFor(index, lane).combineRows(pieces.get(index), few, out));
    }

    @Override
    public void scores(INDArray v, INDArray u) {
        Tile vectors = Tile.of(v);
        sumInto(Tile.of(u), (products, piece, sum) -> products.addScores(piece, vectors, sum));
    }

    private boolean isByColumns(Piece piece) {
        return blocks.isStoredByColumns() || blocks.held(piece.block()) != null;
    }

    private BlockProducts productsFor(int piece, int lane) {
        return (isByColumns(pieces.get(piece)) ? columnMajor : rowMajor).get(lane);
    }

    private void sumInto(Tile out, Term term) {
        sums.addUp(
                out, pieces.size(), (sum, index, lane) -> term.add(productsFor(index, lane), pieces.get(index), sum));
    }
}
