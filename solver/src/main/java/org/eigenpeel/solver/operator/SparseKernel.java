package org.eigenpeel.solver.operator;

import java.io.IOException;
import java.io.InputStream;
import java.lang.invoke.MethodHandles;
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

    /** Entries {@code from} up to {@code to}, which lie in as many columns as a place can name. */
    record Band(int firstColumn, int[] place, double[] value, int from, int to) {}

    static int rowOf(int place) {
        return place & ((1 << ROW_BITS) - 1);
    }

    static int columnOf(int place) {
        return place >>> ROW_BITS;
    }

    /** The numbers in a register. */
    int register(boolean single);

    /** scores += P·vectors. */
    void multiply(Band band, float[] vectors, float[] scores, int width);

    void multiply(Band band, double[] vectors, double[] scores, int width);

    /** totals += Pᵀ·scores. */
    void multiplyTransposed(Band band, float[] scores, float[] totals, int width);

    void multiplyTransposed(Band band, double[] scores, double[] totals, int width);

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
