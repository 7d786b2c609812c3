package org.eigenpeel.solver.rows;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.DoubleBuffer;
import java.nio.IntBuffer;

/** {@link SparseRows} as one run of bytes, off the heap or from a file: the values, the rows' starts, and the columns. */
public record PackedRows(int rows, int columns, ByteBuffer bytes) {

    public PackedRows {
        bytes = bytes.slice().order(ByteOrder.LITTLE_ENDIAN);
    }

    /** A copy on the heap. */
    public static PackedRows of(SparseRows block) {
        PackedRows packed =
                new PackedRows(block.rows(), block.columns(), ByteBuffer.allocate(Math.toIntExact(block.bytes())));
        packed.fill(block);
        return packed;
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

    /** The same for the entries in the columns {@code from} up to {@code to} alone. */
    public SparseRows between(int from, int to) {
        IntBuffer starts = indices().slice();
        IntBuffer numbers = starts.slice(rows + 1, entries());
        int[] first = new int[rows];
        int[] start = new int[rows + 1];
        for (int i = 0; i < rows; i++) {
            first[i] = firstAtLeast(from, numbers, starts.get(i), starts.get(i + 1));
            start[i + 1] = start[i] + firstAtLeast(to, numbers, first[i], starts.get(i + 1)) - first[i];
        }
        SparseRows cut = new SparseRows(columns, start, new int[start[rows]], new double[start[rows]]);
        DoubleBuffer values = bytes.asDoubleBuffer();
        for (int i = 0; i < rows; i++) {
            numbers.get(first[i], cut.column(), start[i], start[i + 1] - start[i]);
            values.get(first[i], cut.value(), start[i], start[i + 1] - start[i]);
        }
        return cut;
    }

    private static int firstAtLeast(int column, IntBuffer rising, int from, int to) {
        int low = from;
        for (int high = to; low < high; ) {
            int middle = (low + high) >>> 1;
            if (rising.get(middle) < column) {
                low = middle + 1;
            } else {
                high = middle;
            }
        }
        return low;
    }

    private int entries() {
        return (bytes.limit() - Integer.BYTES * (rows + 1)) / (Integer.BYTES + Double.BYTES);
    }

    private IntBuffer indices() {
        return bytes.asIntBuffer().position(2 * entries());
    }
}
