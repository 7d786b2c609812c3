package org.eigenpeel.solver.operator;

import java.lang.constant.ConstantDescs;
import java.lang.invoke.MethodHandles;
import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.VectorSpecies;

/**
 * The kernel on the Vector API, in the machine's widest registers. A line's row stays in registers throughout, which Java
 * allows only for named variables, so the four are spelled out. The class is loaded once for each number of
 * registers: unless that is a constant, the JIT puts every vector on the heap.
 */
final class VectorKernel implements SparseKernel {

    private static final VectorSpecies<Float> FLOATS = FloatVector.SPECIES_PREFERRED;
    private static final VectorSpecies<Double> DOUBLES = DoubleVector.SPECIES_PREFERRED;
    private static final int REGISTERS = registersOfThisCopy();

    @Override
    public int register(boolean single) {
        return single ? FLOATS.length() : DOUBLES.length();
    }

    @Override
    public void gather(Lines lines, float[] in, float[] out, int width) {
        for (int line = lines.from(); line < lines.to(); line++) {
            gather(lines, line, in, out);
        }
    }

    private static void gather(Lines lines, int line, float[] in, float[] out) {
        int own = lines.rowOf(line) * REGISTERS * FLOATS.length();
        FloatVector a = FloatVector.fromArray(FLOATS, out, own);
        FloatVector b = REGISTERS > 1 ? FloatVector.fromArray(FLOATS, out, own + FLOATS.length()) : a;
        FloatVector c = REGISTERS > 2 ? FloatVector.fromArray(FLOATS, out, own + 2 * FLOATS.length()) : a;
        FloatVector d = REGISTERS > 3 ? FloatVector.fromArray(FLOATS, out, own + 3 * FLOATS.length()) : a;
        for (int entry = lines.start()[line], end = lines.start()[line + 1]; entry < end; entry++) {
            int at = lines.index()[entry] * REGISTERS * FLOATS.length();
            FloatVector times = FloatVector.broadcast(FLOATS, (float) (lines.value()[entry] * lines.factor()));
            a = FloatVector.fromArray(FLOATS, in, at).fma(times, a);
            if (REGISTERS > 1) {
                b = FloatVector.fromArray(FLOATS, in, at + FLOATS.length()).fma(times, b);
            }
            if (REGISTERS > 2) {
                c = FloatVector.fromArray(FLOATS, in, at + 2 * FLOATS.length()).fma(times, c);
            }
            if (REGISTERS > 3) {
                d = FloatVector.fromArray(FLOATS, in, at + 3 * FLOATS.length()).fma(times, d);
            }
        }
        a.intoArray(out, own);
        if (REGISTERS > 1) {
            b.intoArray(out, own + FLOATS.length());
        }
        if (REGISTERS > 2) {
            c.intoArray(out, own + 2 * FLOATS.length());
        }
        if (REGISTERS > 3) {
            d.intoArray(out, own + 3 * FLOATS.length());
        }
    }

    @Override
    public void scatter(Lines lines, float[] in, float[] out, int width) {
        for (int line = lines.from(); line < lines.to(); line++) {
            scatter(lines, line, in, out);
        }
    }

    private static void scatter(Lines lines, int line, float[] in, float[] out) {
        int own = lines.rowOf(line) * REGISTERS * FLOATS.length();
        FloatVector a = FloatVector.fromArray(FLOATS, in, own);
        FloatVector b = REGISTERS > 1 ? FloatVector.fromArray(FLOATS, in, own + FLOATS.length()) : a;
        FloatVector c = REGISTERS > 2 ? FloatVector.fromArray(FLOATS, in, own + 2 * FLOATS.length()) : a;
        FloatVector d = REGISTERS > 3 ? FloatVector.fromArray(FLOATS, in, own + 3 * FLOATS.length()) : a;
        for (int entry = lines.start()[line], end = lines.start()[line + 1]; entry < end; entry++) {
            int at = lines.index()[entry] * REGISTERS * FLOATS.length();
            FloatVector times = FloatVector.broadcast(FLOATS, (float) (lines.value()[entry] * lines.factor()));
            a.fma(times, FloatVector.fromArray(FLOATS, out, at)).intoArray(out, at);
            if (REGISTERS > 1) {
                b.fma(times, FloatVector.fromArray(FLOATS, out, at + FLOATS.length()))
                        .intoArray(out, at + FLOATS.length());
            }
            if (REGISTERS > 2) {
                c.fma(times, FloatVector.fromArray(FLOATS, out, at + 2 * FLOATS.length()))
                        .intoArray(out, at + 2 * FLOATS.length());
            }
            if (REGISTERS > 3) {
                d.fma(times, FloatVector.fromArray(FLOATS, out, at + 3 * FLOATS.length()))
                        .intoArray(out, at + 3 * FLOATS.length());
            }
        }
    }

    @Override
    public void gather(Lines lines, double[] in, double[] out, int width) {
        for (int line = lines.from(); line < lines.to(); line++) {
            gather(lines, line, in, out);
        }
    }

    private static void gather(Lines lines, int line, double[] in, double[] out) {
        int own = lines.rowOf(line) * REGISTERS * DOUBLES.length();
        DoubleVector a = DoubleVector.fromArray(DOUBLES, out, own);
        DoubleVector b = REGISTERS > 1 ? DoubleVector.fromArray(DOUBLES, out, own + DOUBLES.length()) : a;
        DoubleVector c = REGISTERS > 2 ? DoubleVector.fromArray(DOUBLES, out, own + 2 * DOUBLES.length()) : a;
        DoubleVector d = REGISTERS > 3 ? DoubleVector.fromArray(DOUBLES, out, own + 3 * DOUBLES.length()) : a;
        for (int entry = lines.start()[line], end = lines.start()[line + 1]; entry < end; entry++) {
            int at = lines.index()[entry] * REGISTERS * DOUBLES.length();
            DoubleVector times = DoubleVector.broadcast(DOUBLES, lines.value()[entry] * lines.factor());
            a = DoubleVector.fromArray(DOUBLES, in, at).fma(times, a);
            if (REGISTERS > 1) {
                b = DoubleVector.fromArray(DOUBLES, in, at + DOUBLES.length()).fma(times, b);
            }
            if (REGISTERS > 2) {
                c = DoubleVector.fromArray(DOUBLES, in, at + 2 * DOUBLES.length())
                        .fma(times, c);
            }
            if (REGISTERS > 3) {
                d = DoubleVector.fromArray(DOUBLES, in, at + 3 * DOUBLES.length())
                        .fma(times, d);
            }
        }
        a.intoArray(out, own);
        if (REGISTERS > 1) {
            b.intoArray(out, own + DOUBLES.length());
        }
        if (REGISTERS > 2) {
            c.intoArray(out, own + 2 * DOUBLES.length());
        }
        if (REGISTERS > 3) {
            d.intoArray(out, own + 3 * DOUBLES.length());
        }
    }

    @Override
    public void scatter(Lines lines, double[] in, double[] out, int width) {
        for (int line = lines.from(); line < lines.to(); line++) {
            scatter(lines, line, in, out);
        }
    }

    private static void scatter(Lines lines, int line, double[] in, double[] out) {
        int own = lines.rowOf(line) * REGISTERS * DOUBLES.length();
        DoubleVector a = DoubleVector.fromArray(DOUBLES, in, own);
        DoubleVector b = REGISTERS > 1 ? DoubleVector.fromArray(DOUBLES, in, own + DOUBLES.length()) : a;
        DoubleVector c = REGISTERS > 2 ? DoubleVector.fromArray(DOUBLES, in, own + 2 * DOUBLES.length()) : a;
        DoubleVector d = REGISTERS > 3 ? DoubleVector.fromArray(DOUBLES, in, own + 3 * DOUBLES.length()) : a;
        for (int entry = lines.start()[line], end = lines.start()[line + 1]; entry < end; entry++) {
            int at = lines.index()[entry] * REGISTERS * DOUBLES.length();
            DoubleVector times = DoubleVector.broadcast(DOUBLES, lines.value()[entry] * lines.factor());
            a.fma(times, DoubleVector.fromArray(DOUBLES, out, at)).intoArray(out, at);
            if (REGISTERS > 1) {
                b.fma(times, DoubleVector.fromArray(DOUBLES, out, at + DOUBLES.length()))
                        .intoArray(out, at + DOUBLES.length());
            }
            if (REGISTERS > 2) {
                c.fma(times, DoubleVector.fromArray(DOUBLES, out, at + 2 * DOUBLES.length()))
                        .intoArray(out, at + 2 * DOUBLES.length());
            }
            if (REGISTERS > 3) {
                d.fma(times, DoubleVector.fromArray(DOUBLES, out, at + 3 * DOUBLES.length()))
                        .intoArray(out, at + 3 * DOUBLES.length());
            }
        }
    }

    private static int registersOfThisCopy() {
        try {
            return MethodHandles.classData(MethodHandles.lookup(), ConstantDescs.DEFAULT_NAME, int.class);
        } catch (IllegalAccessException e) {
            throw new LinkageError("A class cannot read its own data", e);
        }
    }
}
