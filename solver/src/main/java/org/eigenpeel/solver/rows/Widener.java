package org.eigenpeel.solver.rows;

import java.nio.ByteBuffer;
import java.util.stream.IntStream;

/**
 * Turns runs of cells into doubles, by way of small arrays. Reading them from a buffer one by one takes five times as long,
 * once the JIT has seen buffers both on and off the heap.
 */
final class Widener {

    private static final int RUN = 2048;
    private static final ThreadLocal<Widener> OF_THREAD = ThreadLocal.withInitial(Widener::new);
    // Looking a byte up is quicker than converting it.
    private static final double[] SIGNED =
            IntStream.range(0, 256).mapToDouble(bits -> (byte) bits).toArray();
    private static final double[] UNSIGNED =
            IntStream.range(0, 256).asDoubleStream().toArray();

    private final float[] floats = new float[RUN];
    private final int[] ints = new int[RUN];
    private final short[] shorts = new short[RUN];
    private final byte[] bytes = new byte[RUN];

    private Widener() {}

    static Widener ofThisThread() {
        return OF_THREAD.get();
    }

    /** Writes {@code count} cells, from the {@code first} on, to the start of {@code into}. */
    void widen(ByteBuffer cells, CellType type, int first, int count, double[] into) {
        for (int done = 0; done < count; done += RUN) {
            int length = Math.min(RUN, count - done);
            switch (type) {
                case FLOAT64 -> cells.asDoubleBuffer().get(first + done, into, done, length);
                case FLOAT32 -> {
                    cells.asFloatBuffer().get(first + done, floats, 0, length);
                    convert(floats, length, into, done);
                }
                case INT32 -> {
                    cells.asIntBuffer().get(first + done, ints, 0, length);
                    convert(ints, length, into, done);
                }
                case INT16 -> {
                    cells.asShortBuffer().get(first + done, shorts, 0, length);
                    convert(shorts, length, into, done);
                }
                case INT8, UINT8 -> {
                    cells.get(first + done, bytes, 0, length);
                    convert(bytes, length, type == CellType.INT8 ? SIGNED : UNSIGNED, into, done);
                }
            }
        }
    }

    private static void convert(float[] from, int count, double[] into, int at) {
        for (int j = 0; j < count; j++) {
            into[at + j] = from[j];
        }
    }

    private static void convert(int[] from, int count, double[] into, int at) {
        for (int j = 0; j < count; j++) {
            into[at + j] = from[j];
        }
    }

    private static void convert(short[] from, int count, double[] into, int at) {
        for (int j = 0; j < count; j++) {
            into[at + j] = from[j];
        }
    }

    private static void convert(byte[] from, int count, double[] values, double[] into, int at) {
        for (int j = 0; j < count; j++) {
            into[at + j] = values[from[j] & 0xFF];
        }
    }
}
