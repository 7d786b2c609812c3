package org.eigenpeel.solver.rows;

import java.nio.ByteBuffer;
import org.eigenpeel.solver.linalg.Arena;
import org.eigenpeel.solver.linalg.Blas;
import org.eigenpeel.solver.linalg.Tile;

/**
 * Transposes floating-point cells as a product with the identity, which is exact. BLAS's kernels do that several times as
 * fast as Java's loops, and JavaCPP binds no routine of theirs that is made for it.
 */
final class ProductTransposition {
    private static final int CACHE_LINE = 64;

    private ProductTransposition() {}

    /** Made on first use, since a reader of heap blocks may run with no native libraries. */
    private static final class Identity {
        private static final Arena FOR_GOOD = new Arena();
        static final Tile DOUBLES = FOR_GOOD.tile(CACHE_LINE / Double.BYTES, CACHE_LINE / Double.BYTES);
        static final Tile FLOATS = FOR_GOOD.tile(CACHE_LINE / Float.BYTES, CACHE_LINE / Float.BYTES, true);

        static {
            for (int i = 0; i < DOUBLES.rows(); i++) {
                DOUBLES.rows(i, i + 1).write(i, new double[] {1});
            }
            for (int i = 0; i < FLOATS.rows(); i++) {
                FLOATS.rows(i, i + 1).write(i, new float[] {1});
            }
        }
    }

    /**
     * As {@link Transposition#copy}. Returns false if it cannot, as when a cell
     * is not finite: that would spoil its neighbours.
     */
    static boolean copy(DenseRows block, int from, int to, ByteBuffer into, int stride) {
        boolean single = block.type() == CellType.FLOAT32;
        if (!block.type().isFloating() || !block.cells().isDirect() || !into.isDirect()) {
            return false;
        }
        Tile identity = single ? Identity.FLOATS : Identity.DOUBLES;
        Tile source = Tile.over(block.cells(), /* rows= */ block.columns(), /* columns= */ block.rows(), single)
                .rows(from, to);
        Tile target = Tile.over(into, stride, to - from, single).rows(0, block.rows());
        for (int top = 0; top < block.rows(); top += identity.rows()) {
            int count = Math.min(identity.rows(), block.rows() - top);
            Blas.outer(
                    target.rows(top, top + count),
                    1,
                    identity.rows(0, count).columns(0, count),
                    source.columns(top, top + count),
                    0);
        }
        return Double.isFinite(Blas.sumOfSizes(source.stride() == source.rows() ? source : target));
    }
}
