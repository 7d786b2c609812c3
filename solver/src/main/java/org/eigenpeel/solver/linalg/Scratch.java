package org.eigenpeel.solver.linalg;

import java.nio.ByteBuffer;
import org.nd4j.linalg.api.ndarray.INDArray;

/** Memory that is kept from one product to the next, and replaced when more is asked for. Its content is undefined. */
public final class Scratch {

    private static final Tile NONE = new Tile(0, 0, 0, 1, true);

    private final Arena memory = new Arena();
    private Tile cells = NONE;

    /** Lives as long as {@code arena}. */
    public Scratch(Arena arena) {
        arena.onClose(memory::close);
    }

    public Tile tile(int rows, int columns, boolean single) {
        int floatColumns = single ? columns : 2 * columns;
        if ((long) cells.rows() * cells.columns() < (long) rows * floatColumns) {
            release();
            cells = memory.tile(rows, floatColumns, true);
        }
        return new Tile(cells.address(), rows, columns, Math.max(1, rows), single);
    }

    /** Frees the memory until it is next asked for. */
    public void release() {
        memory.close();
        cells = NONE;
    }

    public ByteBuffer bytes(int count) {
        return tile(count / Float.BYTES + 1, 1, true).bytes().limit(count);
    }

    public INDArray array(int rows, int columns, boolean single) {
        return tile(rows, columns, single).array();
    }
}
