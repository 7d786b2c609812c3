package org.eigenpeel.solver.linalg;

import org.jspecify.annotations.Nullable;
import org.nd4j.linalg.api.ndarray.INDArray;

/** A block of vectors whose number is not known beforehand. Columns start as zeros, and keep their content as it grows. */
public final class GrowingBlock {

    private Arena memory = new Arena();
    private INDArray block;
    // The same columns are asked for at each step, and a view takes tens of microseconds to make.
    private @Nullable View last;

    private record View(int from, int to, INDArray array) {}

    /** Lives as long as {@code arena}. */
    public GrowingBlock(int size, int expected, Arena arena) {
        block = memory.array(size, Math.max(1, expected));
        arena.onClose(() -> memory.close());
    }

    /** A view of some columns, which lasts until later ones are asked for. */
    public INDArray columns(int from, int to) {
        if (last != null && last.from == from && last.to == to) {
            return last.array;
        }
        int count = Columns.count(block);
        if (to > count) {
            try (Arena unused = memory) {
                Tile before = Tile.of(block);
                memory = new Arena();
                block = memory.array(before.rows(), Math.max(to, 2 * count));
                Tile.of(block).columns(0, count).set(before);
            }
        }
        last = new View(from, to, Columns.of(block, from, to));
        return last.array;
    }
}
