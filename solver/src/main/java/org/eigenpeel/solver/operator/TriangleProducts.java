package org.eigenpeel.solver.operator;

import java.util.List;
import java.util.stream.IntStream;
import org.eigenpeel.solver.linalg.Arena;
import org.eigenpeel.solver.linalg.Blas;
import org.eigenpeel.solver.linalg.Conversion;
import org.eigenpeel.solver.linalg.Lanes;
import org.eigenpeel.solver.linalg.PartialSums;
import org.eigenpeel.solver.linalg.Scratch;
import org.eigenpeel.solver.linalg.ThinProducts;
import org.eigenpeel.solver.linalg.Tile;
import org.eigenpeel.solver.rows.Blocks;
import org.eigenpeel.solver.rows.CellType;
import org.eigenpeel.solver.rows.DenseRows;

/**
 * A symmetric matrix times a few vectors, from its lower triangle alone. Such a product waits for memory, so each tile also
 * serves as its mirror image while it is in cache.
 */
final class TriangleProducts {
    /** A smaller matrix stays in cache anyway. */
    static final int LEAST_SIZE = 1500;

    /** A smaller triangle stays in the cache that the cores share. */
    private static final int LEAST_FETCHED_SIZE = 2500;

    private final Blocks blocks;
    private final int size;
    private final PartialSums sums;
    private final List<Scratch> widened;

    TriangleProducts(Blocks blocks, int size, Lanes lanes, Arena arena) {
        this.blocks = blocks;
        this.size = size;
        sums = new PartialSums(lanes, arena);
        widened = lanes.each(() -> new Scratch(arena));
    }

    /** Whether the blocks are a whole matrix that is large enough, in memory, and of numbers that BLAS can address. */
    static boolean suits(Blocks blocks, int size) {
        return size >= LEAST_SIZE
                && blocks.rows() == size
                && IntStream.range(0, blocks.count())
                        .allMatch(index -> blocks.isHeld(index)
                                && blocks.block(index, 0).block() instanceof DenseRows dense
                                && dense.cells().isDirect()
                                && dense.type().isFloating());
    }

    /** out = α·A·X. */
    void multiply(Tile out, double alpha, Tile x) {
        // The shortest rows come last, so that the lanes end together.
        sums.addUp(out, blocks.count(), (sum, item, lane) -> addBlock(blocks.count() - 1 - item, lane, alpha, x, sum));
    }

    private void addBlock(int index, int lane, double alpha, Tile x, Tile sum) {
        DenseRows block = (DenseRows) blocks.block(index, lane).block();
        Tile rows = Tile.over(block.cells(), size, block.rows(), block.type() == CellType.FLOAT32);
        int first = (int) blocks.firstRow(index);
        int most = OuterProducts.tileColumns(first + block.rows(), x.columns());
        for (int from = 0; from < block.rows(); from += most) {
            int to = Math.min(block.rows(), from + most);
            Tile tile = rows.columns(from, to).rows(0, first + to);
            if (size >= LEAST_FETCHED_SIZE) {
                Blas.fetch(tile);
            }
            add(inFloat64(tile, lane), alpha, x, sum);
        }
    }

    private Tile inFloat64(Tile tile, int lane) {
        if (!tile.single()) {
            return tile;
        }
        // As long as the longest rows, or the scratch would grow with every tile.
        Tile wide = widened.get(lane).tile(size, tile.columns(), false).rows(0, tile.rows());
        Conversion.copy(tile, wide);
        return wide;
    }

    /** The tile's columns are rows of the matrix, cut off after the last one's diagonal entry. */
    private static void add(Tile tile, double alpha, Tile x, Tile sum) {
        int bottom = tile.rows();
        int top = bottom - tile.columns();
        ThinProducts.BEST.ofCached(sum.rows(top, bottom), alpha, tile, true, x.rows(0, bottom), 1);
        if (top > 0) {
            ThinProducts.BEST.ofCached(sum.rows(0, top), alpha, tile.rows(0, top), false, x.rows(top, bottom), 1);
        }
    }
}
