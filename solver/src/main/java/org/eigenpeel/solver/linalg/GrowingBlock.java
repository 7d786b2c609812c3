package org.eigenpeel.solver.linalg;

import org.nd4j.linalg.api.ndarray.INDArray;

/** A block of vectors whose number is not known beforehand. Columns start as zeros, and keep their content as it grows. */
public final class GrowingBlock {

    private Arena memory = new Arena();
    private INDArray block;

    /** Lives as long as {@code arena}. */
    public GrowingBlock(int size, int expected, Arena arena) {
        block = memory.array(size, Math.max(1, expected));
        arena.onClose(() -> memory.close());
    }

    /** A view of some columns, which lasts until later ones are asked for. */
    public INDArray columns(int from, int to) {
        int count = Columns.count(block);
        if (to > count) {
            try (Arena unused = memory) {
                Tile before = Tile.of(block);
                memory = new Arena();
                block = memory.array(before.rows(), Math.max(to, 2 * count));
                Tile.of(block).columns(0, count).set(before);
            }
        }
        return Columns.of(block, from, to);
    }
}
