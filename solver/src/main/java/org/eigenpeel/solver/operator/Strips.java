package org.eigenpeel.solver.operator;

import java.util.Arrays;
import org.eigenpeel.solver.linalg.Matrix;

/**
 * A block of vectors laid out for sparse products: coordinate j of all the vectors lies together, padded to whole strips.
 * An entry then costs one run of cache lines, and a strip's sums stay in registers, of which x86-64 has 16.
 */
final class Strips {
    private static final int WIDE = 12;
    private static final int NARROW = 4;
    // Coordinates that are transposed together, while they are in cache.
    private static final int TILE = 512;

    private double[] cells = new double[0];
    private int width;

    void clear(int size, int vectors) {
        width = (vectors + NARROW - 1) / NARROW * NARROW;
        int length = Math.multiplyExact(size, width);
        if (cells.length < length) {
            cells = new double[length];
        } else {
            Arrays.fill(cells, 0, length, 0);
        }
    }

    void load(Matrix x) {
        clear(x.rows(), x.columns());
        double[] piece = new double[TILE];
        for (int from = 0; from < x.rows(); from += TILE) {
            Matrix tile = x.rows(from, Math.min(x.rows(), from + TILE));
            for (int k = 0; k < x.columns(); k++) {
                tile.getColumn(k, piece);
                for (int j = 0; j < tile.rows(); j++) {
                    cells[(from + j) * width + k] = piece[j];
                }
            }
        }
    }

    void addTo(Matrix out) {
        double[] piece = new double[TILE];
        for (int from = 0; from < out.rows(); from += TILE) {
            Matrix tile = out.rows(from, Math.min(out.rows(), from + TILE));
            for (int k = 0; k < out.columns(); k++) {
                tile.getColumn(k, piece);
                for (int j = 0; j < tile.rows(); j++) {
                    piece[j] += cells[(from + j) * width + k];
                }
                tile.setColumn(k, piece);
            }
        }
    }

    /** Centres the first {@code rows} coordinates, which are rows' scores. */
    void centre(int rows, MeanTerm mean) {
        for (int i = 0; i < rows; i++) {
            mean.centre(cells, i * width);
        }
    }

    /** Coordinate j of {@code sums} += these vectors' products with a sparse vector, entries {@code from} to {@code to}. */
    void gather(int[] index, double[] value, int from, int to, Strips sums, int j) {
        int strip = 0;
        for (; strip + WIDE <= width; strip += WIDE) {
            gather12(index, value, from, to, strip, sums.cells, j * width + strip);
        }
        for (; strip < width; strip += NARROW) {
            gather4(index, value, from, to, strip, sums.cells, j * width + strip);
        }
    }

    /** These vectors += a sparse vector times coordinate j of {@code factors}. */
    void scatter(int[] index, double[] value, int from, int to, Strips factors, int j) {
        int strip = 0;
        for (; strip + WIDE <= width; strip += WIDE) {
            scatter12(index, value, from, to, strip, factors.cells, j * width + strip);
        }
        for (; strip < width; strip += NARROW) {
            scatter4(index, value, from, to, strip, factors.cells, j * width + strip);
        }
    }

    // The loops end on != so that the compiler does not unroll them, which costs more than it gains on a few entries.
    private void gather12(int[] index, double[] value, int from, int to, int strip, double[] z, int first) {
        double[] b = cells;
        int stride = width;
        double z0 = z[first];
        double z1 = z[first + 1];
        double z2 = z[first + 2];
        double z3 = z[first + 3];
        double z4 = z[first + 4];
        double z5 = z[first + 5];
        double z6 = z[first + 6];
        double z7 = z[first + 7];
        double z8 = z[first + 8];
        double z9 = z[first + 9];
        double z10 = z[first + 10];
        double z11 = z[first + 11];
        for (int entry = from; entry != to; entry++) {
            int at = index[entry] * stride + strip;
            double y = value[entry];
            z0 += y * b[at];
            z1 += y * b[at + 1];
            z2 += y * b[at + 2];
            z3 += y * b[at + 3];
            z4 += y * b[at + 4];
            z5 += y * b[at + 5];
            z6 += y * b[at + 6];
            z7 += y * b[at + 7];
            z8 += y * b[at + 8];
            z9 += y * b[at + 9];
            z10 += y * b[at + 10];
            z11 += y * b[at + 11];
        }
        z[first] = z0;
        z[first + 1] = z1;
        z[first + 2] = z2;
        z[first + 3] = z3;
        z[first + 4] = z4;
        z[first + 5] = z5;
        z[first + 6] = z6;
        z[first + 7] = z7;
        z[first + 8] = z8;
        z[first + 9] = z9;
        z[first + 10] = z10;
        z[first + 11] = z11;
    }

    private void gather4(int[] index, double[] value, int from, int to, int strip, double[] z, int first) {
        double[] b = cells;
        int stride = width;
        double z0 = z[first];
        double z1 = z[first + 1];
        double z2 = z[first + 2];
        double z3 = z[first + 3];
        for (int entry = from; entry != to; entry++) {
            int at = index[entry] * stride + strip;
            double y = value[entry];
            z0 += y * b[at];
            z1 += y * b[at + 1];
            z2 += y * b[at + 2];
            z3 += y * b[at + 3];
        }
        z[first] = z0;
        z[first + 1] = z1;
        z[first + 2] = z2;
        z[first + 3] = z3;
    }

    private void scatter12(int[] index, double[] value, int from, int to, int strip, double[] z, int first) {
        double[] b = cells;
        int stride = width;
        double z0 = z[first];
        double z1 = z[first + 1];
        double z2 = z[first + 2];
        double z3 = z[first + 3];
        double z4 = z[first + 4];
        double z5 = z[first + 5];
        double z6 = z[first + 6];
        double z7 = z[first + 7];
        double z8 = z[first + 8];
        double z9 = z[first + 9];
        double z10 = z[first + 10];
        double z11 = z[first + 11];
        for (int entry = from; entry != to; entry++) {
            int at = index[entry] * stride + strip;
            double y = value[entry];
            b[at] += y * z0;
            b[at + 1] += y * z1;
            b[at + 2] += y * z2;
            b[at + 3] += y * z3;
            b[at + 4] += y * z4;
            b[at + 5] += y * z5;
            b[at + 6] += y * z6;
            b[at + 7] += y * z7;
            b[at + 8] += y * z8;
            b[at + 9] += y * z9;
            b[at + 10] += y * z10;
            b[at + 11] += y * z11;
        }
    }

    private void scatter4(int[] index, double[] value, int from, int to, int strip, double[] z, int first) {
        double[] b = cells;
        int stride = width;
        double z0 = z[first];
        double z1 = z[first + 1];
        double z2 = z[first + 2];
        double z3 = z[first + 3];
        for (int entry = from; entry != to; entry++) {
            int at = index[entry] * stride + strip;
            double y = value[entry];
            b[at] += y * z0;
            b[at + 1] += y * z1;
            b[at + 2] += y * z2;
            b[at + 3] += y * z3;
        }
    }
}
