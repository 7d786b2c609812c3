package org.eigenpeel.solver.operator;

import java.util.Arrays;
import org.eigenpeel.solver.linalg.Matrix;

/**
 * A block of vectors laid out for sparse products: coordinate j of all the vectors lies together, padded to whole strips
 * of eight. An entry then costs one run of cache lines, and a strip's sums stay in registers.
 */
final class Strips {
    private static final int STRIP = 8;

    private double[] cells = new double[0];
    private int width;

    static int widthFor(int vectors) {
        return (vectors + STRIP - 1) / STRIP * STRIP;
    }

    void clear(int size, int vectors) {
        width = widthFor(vectors);
        int length = Math.multiplyExact(size, width);
        if (cells.length < length) {
            cells = new double[length];
        } else {
            Arrays.fill(cells, 0, length, 0);
        }
    }

    void load(Matrix x) {
        clear(x.rows(), x.columns());
        double[] vector = new double[x.rows()];
        for (int k = 0; k < x.columns(); k++) {
            x.getColumn(k, vector);
            for (int j = 0; j < vector.length; j++) {
                cells[j * width + k] = vector[j];
            }
        }
    }

    void addTo(Matrix out) {
        double[] vector = new double[out.rows()];
        for (int k = 0; k < out.columns(); k++) {
            out.getColumn(k, vector);
            for (int j = 0; j < vector.length; j++) {
                vector[j] += cells[j * width + k];
            }
            out.setColumn(k, vector);
        }
    }

    void setRow(int j, double[] values) {
        System.arraycopy(values, 0, cells, j * width, width);
    }

    /** z = the sparse row, entries {@code from} to {@code to}, times these vectors. */
    void gather(int[] column, double[] value, int from, int to, double[] z) {
        double[] b = cells;
        int stride = width;
        for (int strip = 0; strip < stride; strip += STRIP) {
            double z0 = 0;
            double z1 = 0;
            double z2 = 0;
            double z3 = 0;
            double z4 = 0;
            double z5 = 0;
            double z6 = 0;
            double z7 = 0;
            for (int entry = from; entry < to; entry++) {
                int at = column[entry] * stride + strip;
                double y = value[entry];
                z0 += y * b[at];
                z1 += y * b[at + 1];
                z2 += y * b[at + 2];
                z3 += y * b[at + 3];
                z4 += y * b[at + 4];
                z5 += y * b[at + 5];
                z6 += y * b[at + 6];
                z7 += y * b[at + 7];
            }
            z[strip] = z0;
            z[strip + 1] = z1;
            z[strip + 2] = z2;
            z[strip + 3] = z3;
            z[strip + 4] = z4;
            z[strip + 5] = z5;
            z[strip + 6] = z6;
            z[strip + 7] = z7;
        }
    }

    /** These vectors += the sparse row's transpose times z. */
    void scatter(int[] column, double[] value, int from, int to, double[] z) {
        double[] out = cells;
        int stride = width;
        for (int strip = 0; strip < stride; strip += STRIP) {
            double z0 = z[strip];
            double z1 = z[strip + 1];
            double z2 = z[strip + 2];
            double z3 = z[strip + 3];
            double z4 = z[strip + 4];
            double z5 = z[strip + 5];
            double z6 = z[strip + 6];
            double z7 = z[strip + 7];
            for (int entry = from; entry < to; entry++) {
                int at = column[entry] * stride + strip;
                double y = value[entry];
                out[at] += y * z0;
                out[at + 1] += y * z1;
                out[at + 2] += y * z2;
                out[at + 3] += y * z3;
                out[at + 4] += y * z4;
                out[at + 5] += y * z5;
                out[at + 6] += y * z6;
                out[at + 7] += y * z7;
            }
        }
    }
}
