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
    private final Scratch transposed;
    private final List<Lane> work;

    private record Lane(Scratch tile, Scratch turned) {}

    DenseMatrix(int size, Blocks blocks, double unit, Lanes lanes, Arena arena) {
        this.size = size;
        this.blocks = blocks;
        this.lanes = lanes;
        factor = 1 / unit;
        transposed = new Scratch(arena);
        work = lanes.each(() -> new Lane(new Scratch(arena), new Scratch(arena)));
    }

    /** The matrix of this lower triangle, in its own memory. */
    public static DenseMatrix ofLower(Tile lower, double unit, Lanes lanes, Arena arena) {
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
        return new DenseMatrix(size, Blocks.of(blocks), unit, lanes, arena);
    }

    @Override
    public int size() {
        return size;
    }

    @Override
    public void multiply(INDArray x, INDArray out) {
        Tile in = Tile.of(x);
        Tile result = Tile.of(out);
        if (blocks.rows() < size) {
            result.clear();
        }
        Tile few = transposed.tile(in.columns(), size, in.single());
        Blas.transpose(few, in);
        lanes.forEach(blocks.count(), (index, lane) -> {
            RowBlock block = blocks.block(index, lane).block();
            Tile turned = work.get(lane).turned().tile(few.rows(), blocks.rows(index), in.single());
            if (!in.single()
                    && block instanceof DenseRows dense
                    && dense.type() == CellType.FLOAT64
                    && dense.cells().isDirect()) {
                ThinProducts.fromLeft(turned, factor, few, Tile.over(dense.cells(), size, block.rows(), false), 0);
            } else {
                Tile tile = work.get(lane).tile().tile(size, block.rows(), in.single());
                copy(block, tile);
                ThinProducts.fromLeft(turned, 1, few, tile, 0);
            }
            Blas.transpose(rowsOf(result, index), turned);
        });
    }

    private Tile rowsOf(Tile result, int index) {
        int first = (int) blocks.firstRow(index);
        return result.rows(first, first + blocks.rows(index));
    }

    @Override
    public Operator averagedWithTranspose() {
        return new TransposeAverage(this, this::addTransposed);
    }

    private void addTransposed(Tile in, Tile out) {
        try (Arena arena = new Arena()) {
            List<Tile> sums = lanes.each(() -> arena.tile(size, in.columns(), in.single()));
            lanes.divide(blocks.count(), (index, lane) -> {
                Tile tile = work.get(lane).tile().tile(size, blocks.rows(index), in.single());
                copy(blocks.block(index, lane).block(), tile);
                ThinProducts.fromRight(sums.get(lane), tile, rowsOf(in, index), 1);
            });
            sums.forEach(sum -> Blas.add(out, 1, sum));
        }
    }

    @Override
    public void copyTo(Tile dense) {
        lanes.forEach(blocks.count(), (index, lane) -> {
            int first = (int) blocks.firstRow(index);
            copy(blocks.block(index, lane).block(), dense.columns(first, first + blocks.rows(index)));
        });
    }

    /** Writes a block of rows as the columns of a tile. */
    private void copy(RowBlock block, Tile tile) {
        double[] row = new double[size];
        float[] narrow = new float[tile.single() ? size : 0];
        for (int i = 0; i < block.rows(); i++) {
            block.copyRow(i, row);
            scale(row, factor, narrow);
            if (tile.single()) {
                tile.write(i, narrow);
            } else {
                tile.write(i, row);
            }
        }
    }

    private static void scale(double[] row, double factor, float[] narrow) {
        for (int j = 0; j < row.length; j++) {
            row[j] *= factor;
        }
        for (int j = 0; j < narrow.length; j++) {
            narrow[j] = (float) row[j];
        }
    }
}
