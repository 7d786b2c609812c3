package org.eigenpeel.solver.operator;

import java.io.IOException;
import java.io.InputStream;
import java.lang.invoke.MethodHandles;
import org.eigenpeel.solver.linalg.VectorApi;
import org.jspecify.annotations.Nullable;

/** Products of sparse lines with a strip of vectors. A strip is row-major, and its width is a whole number of registers. */
interface SparseKernel {

    int MOST_REGISTERS = 4;

    /**
     * Lines {@code from} up to {@code to}: line i has the entries {@code start[i]} up to {@code start[i + 1]}.
     *
     * @param row the row of the strip that goes with each line; null for the lines' own numbers, less {@code from}
     * @param index the row of the other strip that goes with each entry
     * @param factor on every value
     */
    record Lines(int[] start, int from, int to, int @Nullable [] row, int[] index, double[] value, double factor) {

        int rowOf(int line) {
            return row == null ? line - from : row[line];
        }
    }

    /** The numbers in a register. */
    int register(boolean single);

    /** Adds to each line's row of {@code out} the rows of {@code in} that its entries name, times their values. */
    void gather(Lines lines, float[] in, float[] out, int width);

    void gather(Lines lines, double[] in, double[] out, int width);

    /** Adds each line's row of {@code in}, times the values, to the rows of {@code out} that its entries name. */
    void scatter(Lines lines, float[] in, float[] out, int width);

    void scatter(Lines lines, double[] in, double[] out, int width);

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
