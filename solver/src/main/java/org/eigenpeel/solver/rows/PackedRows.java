package org.eigenpeel.solver.rows;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.IntBuffer;

/** {@link SparseRows} as one run of bytes, off the heap or from a file: the values, the rows' starts, and the columns. */
public record PackedRows(int rows, int columns, ByteBuffer bytes) {

    public PackedRows {
        bytes = bytes.slice().order(ByteOrder.LITTLE_ENDIAN);
    }

    /** Copies in a block of this shape and size. */
    public void fill(SparseRows block) {
        bytes.asDoubleBuffer().put(block.value());
        indices().put(block.start()).put(block.column());
    }

    /** A copy on the heap. */
    public SparseRows unpack() {
        SparseRows block = new SparseRows(columns, new int[rows + 1], new int[entries()], new double[entries()]);
        bytes.asDoubleBuffer().get(block.value());
        indices().get(block.start()).get(block.column());
        return block;
    }

    private int entries() {
        return (bytes.limit() - Integer.BYTES * (rows + 1)) / (Integer.BYTES + Double.BYTES);
    }

    private IntBuffer indices() {
        return bytes.asIntBuffer().position(2 * entries());
    }
}
