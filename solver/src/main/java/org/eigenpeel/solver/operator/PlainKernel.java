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
    public void multiply(Band band, float[] vectors, float[] scores, int width) {
        IntBuffer place = band.place();
        DoubleBuffer value = band.value();
        int first = band.firstColumn();
        for (int entry = 0, end = place.limit(); entry < end; entry++) {
            int at = place.get(entry);
            add((float) value.get(entry), vectors, first + columnOf(at), scores, rowOf(at), width);
        }
    }

    @Override
    public void multiplyTransposed(Band band, float[] scores, float[] totals, int width) {
        IntBuffer place = band.place();
        DoubleBuffer value = band.value();
        int first = band.firstColumn();
        for (int entry = 0, end = place.limit(); entry < end; entry++) {
            int at = place.get(entry);
            add((float) value.get(entry), scores, rowOf(at), totals, first + columnOf(at), width);
        }
    }

    @Override
    public void multiply(Band band, double[] vectors, double[] scores, int width) {
        IntBuffer place = band.place();
        DoubleBuffer value = band.value();
        int first = band.firstColumn();
        for (int entry = 0, end = place.limit(); entry < end; entry++) {
            int at = place.get(entry);
            add(value.get(entry), vectors, first + columnOf(at), scores, rowOf(at), width);
        }
    }

    @Override
    public void multiplyTransposed(Band band, double[] scores, double[] totals, int width) {
        IntBuffer place = band.place();
        DoubleBuffer value = band.value();
        int first = band.firstColumn();
        for (int entry = 0, end = place.limit(); entry < end; entry++) {
            int at = place.get(entry);
            add(value.get(entry), scores, rowOf(at), totals, first + columnOf(at), width);
        }
    }

    private static void add(float value, float[] in, int source, float[] out, int target, int width) {
        for (int k = 0; k < width; k++) {
            out[target * width + k] += value * in[source * width + k];
        }
    }

    private static void add(double value, double[] in, int source, double[] out, int target, int width) {
        for (int k = 0; k < width; k++) {
            out[target * width + k] += value * in[source * width + k];
        }
    }
}
