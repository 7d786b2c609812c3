package org.eigenpeel.solver.operator;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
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
import org.eigenpeel.solver.rows.SparseRows;
import org.eigenpeel.solver.rows.WeightedRows;
import org.nd4j.linalg.api.ndarray.INDArray;

/** Σ given by its own rows, dense or sparse. With only a share of the rows, the product is zero in all the others. */
public final class MatrixOperator implements Operator {

    private final int size;
    private final Blocks blocks;
    private final boolean sparse;
    private final double factor;
    private final Lanes lanes;
    private final Scratch transposed;
    private final List<Strip> vectors = new ArrayList<>();
    private final List<Lane> work;

    private record Lane(Scratch tile, Scratch turned, Strip products) {}

    /** The matrix divided by {@code unit}, which is negative to turn the spectrum round. */
    public MatrixOperator(int size, Blocks blocks, boolean sparse, double unit, Lanes lanes, Arena arena) {
        this.size = size;
        this.blocks = blocks;
        this.sparse = sparse;
        this.lanes = lanes;

        factor = 1 / unit;
        transposed = new Scratch(arena);
        work = lanes.each(() -> new Lane(new Scratch(arena), new Scratch(arena), new Strip()));
    }

    /** The matrix of this lower triangle, in its own memory. */
    public static MatrixOperator ofLower(Tile lower, double unit, Lanes lanes, Arena arena) {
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
        return new MatrixOperator(size, Blocks.of(blocks), false, unit, lanes, arena);
    }

    @Override
    public int size() {
        return size;
    }

    @Override
    public void multiply(INDArray x, INDArray out) {
        Tile in = Tile.of(x);
        Tile result = Tile.of(out);
        if (IntStream.range(0, blocks.count()).mapToLong(blocks::rows).sum() < size) {
            result.clear();
        }
        if (sparse) {
            Strip.forEachCachedGroup(
                    in, blocks, (from, to) -> multiplySparse(in.columns(from, to), result.columns(from, to)));
            return;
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

    private void multiplySparse(Tile in, Tile result) {
        List<Strip> strips = Strip.load(vectors, in, 0, lanes);
        lanes.forEach(blocks.count(), (index, lane) -> {
            RowBlock block = blocks.block(index, lane).block();
            SparseRows rows = block instanceof SparseRows given ? given : SparseRows.of(block);
            Strip products = work.get(lane).products();
            for (int from = 0; from < rows.rows(); from += Strip.PIECE_ROWS) {
                int to = Math.min(rows.rows(), from + Strip.PIECE_ROWS);
                SparseKernel.Lines lines =
                        new SparseKernel.Lines(rows.start(), from, to, null, rows.column(), rows.value(), factor);
                for (Strip strip : strips) {
                    products.clearLike(strip, to - from).gather(lines, strip);
                    products.store(0, strip.columnsOf(rowsOf(result, index)).rows(from, to));
                }
            }
        });
    }

    private Tile rowsOf(Tile result, int index) {
        int first = (int) blocks.firstRow(index);
        return result.rows(first, first + blocks.rows(index));
    }

    public Operator averagedWithTranspose() {
        return new TransposeAverage(this, blocks, factor, lanes);
    }

    /** Writes the whole matrix, for LAPACK. */
    public void copyTo(Tile dense) {
        lanes.forEach(blocks.count(), (index, lane) -> {
            int first = (int) blocks.firstRow(index);
            copy(blocks.block(index, lane).block(), dense.columns(first, first + blocks.rows(index)));
        });
    }

    /** Writes a block of rows as the columns of a tile. */
    void copy(RowBlock block, Tile tile) {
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
