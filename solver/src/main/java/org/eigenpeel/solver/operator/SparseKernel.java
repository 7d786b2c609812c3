package org.eigenpeel.solver.operator;

import java.io.IOException;
import java.io.InputStream;
import java.lang.invoke.MethodHandles;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.DoubleBuffer;
import java.nio.IntBuffer;
import java.util.List;
import org.eigenpeel.solver.linalg.VectorApi;

/**
 * Products of sparse entries with a strip of vectors. A strip is row-major, and its width is a whole number of registers.
 * There is one loop over all entries, as the processor could not foresee where short rows or columns end.
 */
interface SparseKernel {

    int MOST_REGISTERS = 4;

    /** The low bits of a place hold an entry's row, and the others its column less the band's first. */
    int ROW_BITS = 15;

    int COLUMN_BITS = Integer.SIZE - ROW_BITS;

    /**
     * Entries off the heap, which lie in as many columns as a place can name.
     *
     * @param fresh about the columns that it reaches and earlier bands did not. Only speed depends on them.
     */
    record Band(int firstColumn, List<Span> fresh, IntBuffer place, DoubleBuffer value) {
        static final int ENTRY_BYTES = Integer.BYTES + Double.BYTES;

        /** The first {@code count} entries of two arrays, in the next bytes of {@code room}. */
        static Band copyOf(int firstColumn, List<Span> fresh, int[] place, double[] value, int count, ByteBuffer room) {
            ByteBuffer own = room.slice(room.position(), count * ENTRY_BYTES).order(ByteOrder.nativeOrder());
            room.position(room.position() + own.limit());
            return new Band(
                    firstColumn,
                    fresh,
                    own.asIntBuffer().slice(2 * count, count).put(0, place, 0, count),
                    own.asDoubleBuffer().slice(0, count).put(0, value, 0, count));
        }
    }

    /** Columns {@code from} up to but not including {@code to}. */
    record Span(int from, int to) {}

    /** The numbers in a row of both strips, and where the first row begins in the one that is read and in the other. */
    record Layout(int width, int in, int out) {}

    static int rowOf(int place) {
        return place & ((1 << ROW_BITS) - 1);
    }

    static int columnOf(int place) {
        return place >>> ROW_BITS;
    }

    /** The numbers in a register. */
    int register(boolean single);

    /** scores += P·vectors. */
    void multiply(Band band, float[] vectors, float[] scores, Layout layout);

    void multiply(Band band, double[] vectors, double[] scores, Layout layout);

    /** totals += Pᵀ·scores. */
    void multiplyTransposed(Band band, float[] scores, float[] totals, Layout layout);

    void multiplyTransposed(Band band, double[] scores, double[] totals, Layout layout);

    /** For strips of this many registers: the Vector API's kernel if this JVM can run it. */
    static SparseKernel best(int registers) {
        try (InputStream code = SparseKernel.class.getResourceAsStream("VectorKernel.class")) {
            return code == null || !VectorApi.isAvailable()
                    ? new PlainKernel()
                    : MethodHandles.lookup()
                            .defineHiddenClassWithClassData(code.readAllBytes(), registers, true)
                            .lookupClass()
                            .asSubclass(SparseKernel.class)
                            .getDeclaredConstructor()
                            .newInstance();
        } catch (ReflectiveOperationException | LinkageError | IOException unavailable) {
            return new PlainKernel();
        }
    }
}
