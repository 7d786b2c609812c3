package org.eigenpeel.solver.operator;

import static org.eigenpeel.solver.operator.SparseKernel.columnOf;
import static org.eigenpeel.solver.operator.SparseKernel.rowOf;

import java.lang.constant.ConstantDescs;
import java.lang.invoke.MethodHandles;
import java.nio.DoubleBuffer;
import java.nio.IntBuffer;
import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.VectorSpecies;

/**
 * The kernel on the Vector API. The class is loaded once for each number of registers, and these are spelled out, as a
 * loop over them takes half as long again. Registers above 256 bits would pad Lanczos's four vectors to twice the memory, and cache is what bounds it.
 */
final class VectorKernel implements SparseKernel {

    private static final boolean WIDE = FloatVector.SPECIES_PREFERRED.vectorBitSize() > 256;
    private static final VectorSpecies<Float> FLOATS = WIDE ? FloatVector.SPECIES_256 : FloatVector.SPECIES_PREFERRED;
    private static final VectorSpecies<Double> DOUBLES =
            WIDE ? DoubleVector.SPECIES_256 : DoubleVector.SPECIES_PREFERRED;
    private static final int REGISTERS = registersOfThisCopy();
    private static final int FLOAT_WIDTH = REGISTERS * FLOATS.length();
    private static final int DOUBLE_WIDTH = REGISTERS * DOUBLES.length();

    @Override
    public int register(boolean single) {
        return single ? FLOATS.length() : DOUBLES.length();
    }

    @Override
    public void multiply(Band band, float[] vectors, float[] scores, Layout layout) {
        IntBuffer place = band.place();
        DoubleBuffer value = band.value();
        int first = band.firstColumn();
        int in = layout.in();
        int out = layout.out();
        for (int entry = 0, end = place.limit(); entry < end; entry++) {
            int at = place.get(entry);
            add(
                    (float) value.get(entry),
                    vectors,
                    in + (first + columnOf(at)) * FLOAT_WIDTH,
                    scores,
                    out + rowOf(at) * FLOAT_WIDTH);
        }
    }

    @Override
    public void multiplyTransposed(Band band, float[] scores, float[] totals, Layout layout) {
        IntBuffer place = band.place();
        DoubleBuffer value = band.value();
        int first = band.firstColumn();
        int in = layout.in();
        int out = layout.out();
        for (int entry = 0, end = place.limit(); entry < end; entry++) {
            int at = place.get(entry);
            add(
                    (float) value.get(entry),
                    scores,
                    in + rowOf(at) * FLOAT_WIDTH,
                    totals,
                    out + (first + columnOf(at)) * FLOAT_WIDTH);
        }
    }

    @Override
    public void multiply(Band band, double[] vectors, double[] scores, Layout layout) {
        IntBuffer place = band.place();
        DoubleBuffer value = band.value();
        int first = band.firstColumn();
        int in = layout.in();
        int out = layout.out();
        for (int entry = 0, end = place.limit(); entry < end; entry++) {
            int at = place.get(entry);
            add(
                    value.get(entry),
                    vectors,
                    in + (first + columnOf(at)) * DOUBLE_WIDTH,
                    scores,
                    out + rowOf(at) * DOUBLE_WIDTH);
        }
    }

    @Override
    public void multiplyTransposed(Band band, double[] scores, double[] totals, Layout layout) {
        IntBuffer place = band.place();
        DoubleBuffer value = band.value();
        int first = band.firstColumn();
        int in = layout.in();
        int out = layout.out();
        for (int entry = 0, end = place.limit(); entry < end; entry++) {
            int at = place.get(entry);
            add(
                    value.get(entry),
                    scores,
                    in + rowOf(at) * DOUBLE_WIDTH,
                    totals,
                    out + (first + columnOf(at)) * DOUBLE_WIDTH);
        }
    }

    private static void add(float value, float[] in, int from, float[] out, int to) {
        FloatVector times = exact(FloatVector.broadcast(FLOATS, value));
        add(times, in, from, out, to);
        if (REGISTERS > 1) {
            add(times, in, from + FLOATS.length(), out, to + FLOATS.length());
        }
        if (REGISTERS > 2) {
            add(times, in, from + 2 * FLOATS.length(), out, to + 2 * FLOATS.length());
        }
        if (REGISTERS > 3) {
            add(times, in, from + 3 * FLOATS.length(), out, to + 3 * FLOATS.length());
        }
    }

    private static void add(FloatVector times, float[] in, int from, float[] out, int to) {
        FloatVector term = exact(FloatVector.fromArray(FLOATS, in, from));
        exact(term.fma(times, exact(FloatVector.fromArray(FLOATS, out, to)))).intoArray(out, to);
    }

    private static void add(double value, double[] in, int from, double[] out, int to) {
        DoubleVector times = exact(DoubleVector.broadcast(DOUBLES, value));
        add(times, in, from, out, to);
        if (REGISTERS > 1) {
            add(times, in, from + DOUBLES.length(), out, to + DOUBLES.length());
        }
        if (REGISTERS > 2) {
            add(times, in, from + 2 * DOUBLES.length(), out, to + 2 * DOUBLES.length());
        }
        if (REGISTERS > 3) {
            add(times, in, from + 3 * DOUBLES.length(), out, to + 3 * DOUBLES.length());
        }
    }

    private static void add(DoubleVector times, double[] in, int from, double[] out, int to) {
        DoubleVector term = exact(DoubleVector.fromArray(DOUBLES, in, from));
        exact(term.fma(times, exact(DoubleVector.fromArray(DOUBLES, out, to)))).intoArray(out, to);
    }

    /** The cast tells the JIT the vector's class, which a profile that is not ready would leave to a slow call. */
    private static FloatVector exact(FloatVector vector) {
        return (FloatVector) FLOATS.vectorType().cast(vector);
    }

    private static DoubleVector exact(DoubleVector vector) {
        return (DoubleVector) DOUBLES.vectorType().cast(vector);
    }

    private static int registersOfThisCopy() {
        try {
            return MethodHandles.classData(MethodHandles.lookup(), ConstantDescs.DEFAULT_NAME, int.class);
        } catch (IllegalAccessException e) {
            throw new LinkageError("A class cannot read its own data", e);
        }
    }
}
