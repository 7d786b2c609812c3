package org.eigenpeel.solver.operator;

import java.util.ArrayList;
import java.util.List;
import org.eigenpeel.solver.Operator;
import org.eigenpeel.solver.linalg.Arena;
import org.eigenpeel.solver.linalg.Blas;
import org.eigenpeel.solver.linalg.Conversion;
import org.eigenpeel.solver.linalg.Lanes;
import org.eigenpeel.solver.linalg.PartialSums;
import org.eigenpeel.solver.linalg.Scratch;
import org.eigenpeel.solver.linalg.ThinProducts;
import org.eigenpeel.solver.linalg.Tile;
import org.eigenpeel.solver.linalg.Triangles;
import org.eigenpeel.solver.rows.Blocks;
import org.eigenpeel.solver.rows.CellType;
import org.eigenpeel.solver.rows.DenseRows;
import org.eigenpeel.solver.rows.RowBlock;
import org.eigenpeel.solver.rows.Share;
import org.eigenpeel.solver.rows.WeightedRows;
import org.nd4j.linalg.api.ndarray.INDArray;

/** A dense matrix, in blocks of its rows in their stored type. */
public final class DenseMatrix implements Matrix {

    private final int size;
    private final Blocks blocks;
    private final double factor;
    private final Lanes lanes;
    private final Float64Products float64;
    private final Scratch transposed;
    private final PartialSums sums;
    private final List<Lane> work;

    private record Lane(Scratch tile, OuterProducts products) {}

    DenseMatrix(int size, Blocks blocks, double unit, Lanes lanes, Arena arena) {
        this.size = size;
        this.blocks = blocks;
        this.lanes = lanes;
        factor = 1 / unit;
        float64 = new Float64Products(arena);
        transposed = new Scratch(arena);
        sums = new PartialSums(lanes, arena);
        work = lanes.each(() -> new Lane(new Scratch(arena), new OuterProducts(arena)));
    }

    /** The matrix of this lower triangle, in its own memory. */
    public static Matrix ofLower(Tile lower, double unit, Lanes lanes, Arena arena) {
        int size = lower.rows();
        Tile matrix = lower;
        if (lower.stride() != size) {
            matrix = new Tile(lower.address(), size, size, size, false);
            matrix.set(lower);
        }
        Triangles.mirror(matrix, lanes);
        int pieces = lanes.count() * (1 + size / DenseRows.blockRows(size) / lanes.count());
        List<WeightedRows> blocks = new ArrayList<>();
        for (int piece = 0; piece < Math.min(pieces, size); piece++) {
            Share share = new Share(piece, Math.min(pieces, size));
            Tile rows = matrix.columns((int) share.from(size), (int) share.to(size));
            blocks.add(new WeightedRows(new DenseRows(rows.columns(), size, CellType.FLOAT64, rows.bytes()), null));
        }
        return Matrix.of(size, Blocks.of(blocks), false, true, unit, lanes, arena);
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
        if (blocks.rows() < size) {
            out.clear();
        }
        FewVectors vectors = new FewVectors(x, transposed);
        int most = OuterProducts.tileColumns(size, x.columns());
        lanes.forEach(blocks.count(), (index, lane) -> {
            RowBlock block = blocks.block(index, lane).block();
            for (int top = 0; top < block.rows(); top += most) {
                int bottom = Math.min(block.rows(), top + most);
                Tile tile = Conversion.tileOf(
                        block.slice(top, bottom), work.get(lane).tile());
                work.get(lane)
                        .products()
                        .inner(factor, tile, vectors, rowsOf(out, index).rows(top, bottom));
            }
        });
    }

    private Tile rowsOf(Tile result, int index) {
        int first = (int) blocks.firstRow(index);
        return result.rows(first, first + blocks.rows(index));
    }

    @Override
    public Operator averagedWithTranspose() {
        return new TransposeAverage(
                size,
                (x, out) -> float64.apply(x, out, (in, result) -> {
                    multiply(in, result);
                    addTransposed(in, result);
                }));
    }

    private void addTransposed(Tile in, Tile out) {
        try (Arena arena = new Arena()) {
            Tile product = arena.tile(size, in.columns());
            sums.addUp(product, blocks.count(), (sum, index, lane) -> {
                Tile tile = Conversion.tileOf(
                        blocks.block(index, lane).block(), work.get(lane).tile());
                ThinProducts.BEST.fromRight(sum, tile, rowsOf(in, index), 1);
            });
            Blas.add(out, factor, product);
        }
    }

    @Override
    public void copyTo(Tile dense) {
        lanes.forEach(blocks.count(), (index, lane) -> {
            int first = (int) blocks.firstRow(index);
            Tile rows = dense.columns(first, first + blocks.rows(index));
            Blas.scale(Conversion.copy(blocks.block(index, lane).block(), rows), factor);
        });
    }
}
