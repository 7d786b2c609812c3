package org.eigenpeel.solver.operator;

import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.VectorSpecies;

/**
 * The kernel on the Vector API, in the machine's widest registers. A line's row stays in registers throughout, which Java
 * allows only for named variables, so the four are spelled out.
 */
final class VectorKernel implements SparseKernel {

    private static final VectorSpecies<Float> FLOATS = FloatVector.SPECIES_PREFERRED;
    private static final VectorSpecies<Double> DOUBLES = DoubleVector.SPECIES_PREFERRED;

    @Override
    public int register(boolean single) {
        return single ? FLOATS.length() : DOUBLES.length();
    }

    @Override
    public void gather(Lines lines, float[] in, float[] out, int width) {
        for (int line = lines.from(); line < lines.to(); line++) {
            gather(lines, line, in, out, width);
        }
    }

    private static void gather(Lines lines, int line, float[] in, float[] out, int width) {
        int registers = width / FLOATS.length();
        int[] index = lines.index();
        double[] value = lines.value();
        double factor = lines.factor();
        int own = lines.rowOf(line) * width;
        int end = lines.start()[line + 1];
        FloatVector a = FloatVector.fromArray(FLOATS, out, own);
        FloatVector b = FloatVector.fromArray(FLOATS, out, own + Math.min(1, registers - 1) * FLOATS.length());
        FloatVector c = FloatVector.fromArray(FLOATS, out, own + Math.min(2, registers - 1) * FLOATS.length());
        FloatVector d = FloatVector.fromArray(FLOATS, out, own + Math.min(3, registers - 1) * FLOATS.length());
        for (int entry = lines.start()[line]; entry < end; entry++) {
            int at = index[entry] * width;
            FloatVector times = FloatVector.broadcast(FLOATS, (float) (value[entry] * factor));
            a = FloatVector.fromArray(FLOATS, in, at).fma(times, a);
            if (registers > 1) {
                b = FloatVector.fromArray(FLOATS, in, at + FLOATS.length()).fma(times, b);
            }
            if (registers > 2) {
                c = FloatVector.fromArray(FLOATS, in, at + 2 * FLOATS.length()).fma(times, c);
            }
            if (registers > 3) {
                d = FloatVector.fromArray(FLOATS, in, at + 3 * FLOATS.length()).fma(times, d);
            }
        }
        a.intoArray(out, own);
        if (registers > 1) {
            b.intoArray(out, own + FLOATS.length());
        }
        if (registers > 2) {
            c.intoArray(out, own + 2 * FLOATS.length());
        }
        if (registers > 3) {
            d.intoArray(out, own + 3 * FLOATS.length());
        }
    }

    @Override
    public void scatter(Lines lines, float[] in, float[] out, int width) {
        for (int line = lines.from(); line < lines.to(); line++) {
            scatter(lines, line, in, out, width);
        }
    }

    private static void scatter(Lines lines, int line, float[] in, float[] out, int width) {
        int registers = width / FLOATS.length();
        int[] index = lines.index();
        double[] value = lines.value();
        double factor = lines.factor();
        int own = lines.rowOf(line) * width;
        int end = lines.start()[line + 1];
        FloatVector a = FloatVector.fromArray(FLOATS, in, own);
        FloatVector b = FloatVector.fromArray(FLOATS, in, own + Math.min(1, registers - 1) * FLOATS.length());
        FloatVector c = FloatVector.fromArray(FLOATS, in, own + Math.min(2, registers - 1) * FLOATS.length());
        FloatVector d = FloatVector.fromArray(FLOATS, in, own + Math.min(3, registers - 1) * FLOATS.length());
        for (int entry = lines.start()[line]; entry < end; entry++) {
            int at = index[entry] * width;
            FloatVector times = FloatVector.broadcast(FLOATS, (float) (value[entry] * factor));
            a.fma(times, FloatVector.fromArray(FLOATS, out, at)).intoArray(out, at);
            if (registers > 1) {
                b.fma(times, FloatVector.fromArray(FLOATS, out, at + FLOATS.length()))
                        .intoArray(out, at + FLOATS.length());
            }
            if (registers > 2) {
                c.fma(times, FloatVector.fromArray(FLOATS, out, at + 2 * FLOATS.length()))
                        .intoArray(out, at + 2 * FLOATS.length());
            }
            if (registers > 3) {
                d.fma(times, FloatVector.fromArray(FLOATS, out, at + 3 * FLOATS.length()))
                        .intoArray(out, at + 3 * FLOATS.length());
            }
        }
    }

    @Override
    public void gather(Lines lines, double[] in, double[] out, int width) {
        for (int line = lines.from(); line < lines.to(); line++) {
            gather(lines, line, in, out, width);
        }
    }

    private static void gather(Lines lines, int line, double[] in, double[] out, int width) {
        int registers = width / DOUBLES.length();
        int[] index = lines.index();
        double[] value = lines.value();
        double factor = lines.factor();
        int own = lines.rowOf(line) * width;
        int end = lines.start()[line + 1];
        DoubleVector a = DoubleVector.fromArray(DOUBLES, out, own);
        DoubleVector b = DoubleVector.fromArray(DOUBLES, out, own + Math.min(1, registers - 1) * DOUBLES.length());
        DoubleVector c = DoubleVector.fromArray(DOUBLES, out, own + Math.min(2, registers - 1) * DOUBLES.length());
        DoubleVector d = DoubleVector.fromArray(DOUBLES, out, own + Math.min(3, registers - 1) * DOUBLES.length());
        for (int entry = lines.start()[line]; entry < end; entry++) {
            int at = index[entry] * width;
            DoubleVector times = DoubleVector.broadcast(DOUBLES, value[entry] * factor);
            a = DoubleVector.fromArray(DOUBLES, in, at).fma(times, a);
            if (registers > 1) {
                b = DoubleVector.fromArray(DOUBLES, in, at + DOUBLES.length()).fma(times, b);
            }
            if (registers > 2) {
                c = DoubleVector.fromArray(DOUBLES, in, at + 2 * DOUBLES.length())
                        .fma(times, c);
            }
            if (registers > 3) {
                d = DoubleVector.fromArray(DOUBLES, in, at + 3 * DOUBLES.length())
                        .fma(times, d);
            }
        }
        a.intoArray(out, own);
        if (registers > 1) {
            b.intoArray(out, own + DOUBLES.length());
        }
        if (registers > 2) {
            c.intoArray(out, own + 2 * DOUBLES.length());
        }
        if (registers > 3) {
            d.intoArray(out, own + 3 * DOUBLES.length());
        }
    }

    @Override
    public void scatter(Lines lines, double[] in, double[] out, int width) {
        for (int line = lines.from(); line < lines.to(); line++) {
            scatter(lines, line, in, out, width);
        }
    }

    private static void scatter(Lines lines, int line, double[] in, double[] out, int width) {
        int registers = width / DOUBLES.length();
        int[] index = lines.index();
        double[] value = lines.value();
        double factor = lines.factor();
        int own = lines.rowOf(line) * width;
        int end = lines.start()[line + 1];
        DoubleVector a = DoubleVector.fromArray(DOUBLES, in, own);
        DoubleVector b = DoubleVector.fromArray(DOUBLES, in, own + Math.min(1, registers - 1) * DOUBLES.length());
        DoubleVector c = DoubleVector.fromArray(DOUBLES, in, own + Math.min(2, registers - 1) * DOUBLES.length());
        DoubleVector d = DoubleVector.fromArray(DOUBLES, in, own + Math.min(3, registers - 1) * DOUBLES.length());
        for (int entry = lines.start()[line]; entry < end; entry++) {
            int at = index[entry] * width;
            DoubleVector times = DoubleVector.broadcast(DOUBLES, value[entry] * factor);
            a.fma(times, DoubleVector.fromArray(DOUBLES, out, at)).intoArray(out, at);
            if (registers > 1) {
                b.fma(times, DoubleVector.fromArray(DOUBLES, out, at + DOUBLES.length()))
                        .intoArray(out, at + DOUBLES.length());
            }
            if (registers > 2) {
                c.fma(times, DoubleVector.fromArray(DOUBLES, out, at + 2 * DOUBLES.length()))
                        .intoArray(out, at + 2 * DOUBLES.length());
            }
            if (registers > 3) {
                d.fma(times, DoubleVector.fromArray(DOUBLES, out, at + 3 * DOUBLES.length()))
                        .intoArray(out, at + 3 * DOUBLES.length());
            }
        }
    }
}
