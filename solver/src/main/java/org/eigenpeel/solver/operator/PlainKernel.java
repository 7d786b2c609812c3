package org.eigenpeel.solver.operator;

import static org.eigenpeel.solver.operator.SparseKernel.columnOf;
import static org.eigenpeel.solver.operator.SparseKernel.rowOf;

import java.nio.DoubleBuffer;
import java.nio.IntBuffer;

/** For a JVM without the Vector API. It is several times slower. */
final class PlainKernel implements SparseKernel {

    @Override
    public int register(boolean single) {
        return 4;
    }

    @Override
    public void multiply(Band band, float[] vectors, float[] scores, Layout layout) {
        IntBuffer place = band.place();
        DoubleBuffer value = band.value();
        int first = band.firstColumn();
        int in = layout.in();
        int out = layout.out();
        int width = layout.width();
        for (int entry = 0, end = place.limit(); entry < end; entry++) {
            int at = place.get(entry);
            add(
                    (float) value.get(entry),
                    vectors,
                    in + (first + columnOf(at)) * width,
                    scores,
                    out + rowOf(at) * width,
                    width);
        }
    }

    @Override
    public void multiplyTransposed(Band band, float[] scores, float[] totals, Layout layout) {
        IntBuffer place = band.place();
        DoubleBuffer value = band.value();
        int first = band.firstColumn();
        int in = layout.in();
        int out = layout.out();
        int width = layout.width();
        for (int entry = 0, end = place.limit(); entry < end; entry++) {
            int at = place.get(entry);
            add(
                    (float) value.get(entry),
                    scores,
                    in + rowOf(at) * width,
                    totals,
                    out + (first + columnOf(at)) * width,
                    width);
        }
    }

    @Override
    public void multiply(Band band, double[] vectors, double[] scores, Layout layout) {
        IntBuffer place = band.place();
        DoubleBuffer value = band.value();
        int first = band.firstColumn();
        int in = layout.in();
        int out = layout.out();
        int width = layout.width();
        for (int entry = 0, end = place.limit(); entry < end; entry++) {
            int at = place.get(entry);
            add(value.get(entry), vectors, in + (first + columnOf(at)) * width, scores, out + rowOf(at) * width, width);
        }
    }

    @Override
    public void multiplyTransposed(Band band, double[] scores, double[] totals, Layout layout) {
        IntBuffer place = band.place();
        DoubleBuffer value = band.value();
        int first = band.firstColumn();
        int in = layout.in();
        int out = layout.out();
        int width = layout.width();
        for (int entry = 0, end = place.limit(); entry < end; entry++) {
            int at = place.get(entry);
            add(value.get(entry), scores, in + rowOf(at) * width, totals, out + (first + columnOf(at)) * width, width);
        }
    }

    private static void add(float value, float[] in, int from, float[] out, int to, int width) {
        for (int k = 0; k < width; k++) {
            out[to + k] += value * in[from + k];
        }
    }

    private static void add(double value, double[] in, int from, double[] out, int to, int width) {
        for (int k = 0; k < width; k++) {
            out[to + k] += value * in[from + k];
        }
    }
}
