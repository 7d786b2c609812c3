package org.eigenpeel.solver.operator;

import static org.eigenpeel.solver.operator.SparseKernel.columnOf;
import static org.eigenpeel.solver.operator.SparseKernel.rowOf;

/** For a JVM without the Vector API. It is several times slower. */
final class PlainKernel implements SparseKernel {

    @Override
    public int register(boolean single) {
        return 4;
    }

    @Override
    public void multiply(Band band, float[] vectors, float[] scores, int width) {
        int[] place = band.place();
        double[] value = band.value();
        int first = band.firstColumn();
        for (int entry = band.from(), end = band.to(); entry < end; entry++) {
            add((float) value[entry], vectors, first + columnOf(place[entry]), scores, rowOf(place[entry]), width);
        }
    }

    @Override
    public void multiplyTransposed(Band band, float[] scores, float[] totals, int width) {
        int[] place = band.place();
        double[] value = band.value();
        int first = band.firstColumn();
        for (int entry = band.from(), end = band.to(); entry < end; entry++) {
            add((float) value[entry], scores, rowOf(place[entry]), totals, first + columnOf(place[entry]), width);
        }
    }

    @Override
    public void multiply(Band band, double[] vectors, double[] scores, int width) {
        int[] place = band.place();
        double[] value = band.value();
        int first = band.firstColumn();
        for (int entry = band.from(), end = band.to(); entry < end; entry++) {
            add(value[entry], vectors, first + columnOf(place[entry]), scores, rowOf(place[entry]), width);
        }
    }

    @Override
    public void multiplyTransposed(Band band, double[] scores, double[] totals, int width) {
        int[] place = band.place();
        double[] value = band.value();
        int first = band.firstColumn();
        for (int entry = band.from(), end = band.to(); entry < end; entry++) {
            add(value[entry], scores, rowOf(place[entry]), totals, first + columnOf(place[entry]), width);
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
