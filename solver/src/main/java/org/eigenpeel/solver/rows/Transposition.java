package org.eigenpeel.solver.rows;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;

/** Turns a block's columns into rows, a square at a time that stays in cache. One thread uses it at a time. */
public final class Transposition {

    private static final int SIDE = 120;
    private static final VarHandle SHORTS =
            MethodHandles.byteArrayViewVarHandle(short[].class, ByteOrder.nativeOrder());
    private static final VarHandle INTS = MethodHandles.byteArrayViewVarHandle(int[].class, ByteOrder.nativeOrder());
    private static final VarHandle LONGS = MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.nativeOrder());

    private final byte[] square = new byte[SIDE * SIDE * Long.BYTES];
    private final byte[] line = new byte[SIDE * Long.BYTES];

    /** Writes the block's columns from {@code from} up to {@code to} as rows that begin {@code stride} cells apart. */
    public void copy(DenseRows block, int from, int to, ByteBuffer into, int stride) {
        if (ProductTransposition.copy(block, from, to, into, stride)) {
            return;
        }
        int bytes = block.type().bytes();
        for (int j = from; j < to; j += SIDE) {
            for (int i = 0; i < block.rows(); i += SIDE) {
                int rows = Math.min(SIDE, block.rows() - i);
                int columns = Math.min(SIDE, to - j);
                for (int row = 0; row < rows; row++) {
                    block.cells()
                            .get(
                                    ((i + row) * block.columns() + j) * bytes,
                                    square,
                                    row * SIDE * bytes,
                                    columns * bytes);
                }
                writeSquare(rows, columns, bytes, into, (j - from) * stride + i, stride);
            }
        }
    }

    private void writeSquare(int rows, int columns, int bytes, ByteBuffer into, int first, int stride) {
        for (int j = 0; j < columns; j++) {
            switch (bytes) {
                case Byte.BYTES -> gatherBytes(square, j, rows, line);
                case Short.BYTES -> gatherShorts(square, j, rows, line);
                case Integer.BYTES -> gatherInts(square, j, rows, line);
                default -> gatherLongs(square, j, rows, line);
            }
            into.put((first + j * stride) * bytes, line, 0, rows * bytes);
        }
    }

    private static void gatherBytes(byte[] square, int column, int rows, byte[] line) {
        for (int i = 0; i < rows; i++) {
            line[i] = square[i * SIDE + column];
        }
    }

    private static void gatherShorts(byte[] square, int column, int rows, byte[] line) {
        for (int i = 0; i < rows; i++) {
            SHORTS.set(line, i * Short.BYTES, (short) SHORTS.get(square, (i * SIDE + column) * Short.BYTES));
        }
    }

    private static void gatherInts(byte[] square, int column, int rows, byte[] line) {
        for (int i = 0; i < rows; i++) {
            INTS.set(line, i * Integer.BYTES, (int) INTS.get(square, (i * SIDE + column) * Integer.BYTES));
        }
    }

    private static void gatherLongs(byte[] square, int column, int rows, byte[] line) {
        for (int i = 0; i < rows; i++) {
            LONGS.set(line, i * Long.BYTES, (long) LONGS.get(square, (i * SIDE + column) * Long.BYTES));
        }
    }
}
