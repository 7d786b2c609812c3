package org.eigenpeel.solver.linalg;

import org.bytedeco.javacpp.Pointer;
import org.nd4j.linalg.api.buffer.DataType;
import org.nd4j.linalg.api.ndarray.INDArray;
import org.nd4j.linalg.cpu.nativecpu.NDArray;
import org.nd4j.linalg.factory.Nd4j;

/** An array with an {@link Arena} of its own, so that the lanes share the first touch of its pages as they fill it. */
@SuppressWarnings("serial") // Messages have their own serializer.
final class DetachedArray extends NDArray {
    // ND4J zeroes an array on one thread, which for a smaller one takes less than a millisecond.
    private static final int LEAST_CELLS = 1 << 17;

    private final transient Pointer memory;

    /** JavaCPP frees it after a collection if nobody else does, as when its message is lost. */
    private static final class Memory extends Pointer {
        Memory(Tile tile, Arena arena) {
            address = tile.address();
            deallocator(arena::close);
        }
    }

    private DetachedArray(Tile tile, Arena arena) {
        super(tile.buffer(), new long[] {tile.rows(), tile.columns()}, new long[] {1, tile.stride()}, 0, 'f');
        memory = new Memory(tile, arena);
    }

    static INDArray of(int rows, int columns, boolean single) {
        if ((long) rows * columns < LEAST_CELLS) {
            return Nd4j.create(single ? DataType.FLOAT : DataType.DOUBLE, new long[] {rows, columns}, 'f');
        }
        Arena arena = new Arena();
        return new DetachedArray(arena.tile(rows, columns, single), arena);
    }

    @Override
    public void close() {
        super.close();
        memory.close();
    }
}
