package org.eigenpeel.scores;

import static org.bytedeco.openblas.global.openblas_nolapack.CblasNoTrans;
import static org.bytedeco.openblas.global.openblas_nolapack.CblasRowMajor;
import static org.bytedeco.openblas.global.openblas_nolapack.CblasTrans;
import static org.bytedeco.openblas.global.openblas_nolapack.cblas_dgemm;

import java.util.concurrent.atomic.AtomicLong;
import org.bytedeco.javacpp.DoublePointer;
import org.eigenpeel.solver.linalg.Natives;
import org.jspecify.annotations.Nullable;

/** The K × d components V, as a factor in products with blocks of dense rows. */
final class Basis {
    /** Multiply-adds that plain Java finishes in less time than loading BLAS takes. */
    private static final long WORTH_LOADING = 1 << 23;

    private final double[][] vectors;
    private final int count;
    private final int columns;
    private final AtomicLong work = new AtomicLong();
    private @Nullable DoublePointer offHeap;

    Basis(double[][] vectors) {
        this.vectors = vectors;
        count = vectors.length;
        columns = vectors[0].length;
    }

    /** X·Vᵀ for a row-major X. */
    double[] project(double[] x, int rows) {
        if (wantsBlas(rows)) {
            return gemm(x, rows, columns, CblasTrans, count);
        }
        double[] scores = new double[rows * count];
        for (int row = 0; row < rows; row++) {
            for (int k = 0; k < count; k++) {
                double[] vector = vectors[k];
                double sum = 0;
                for (int j = 0; j < columns; j++) {
                    sum += x[row * columns + j] * vector[j];
                }
                scores[row * count + k] = sum;
            }
        }
        return scores;
    }

    /** Z·V for a row-major Z. */
    double[] combine(double[] z, int rows) {
        if (wantsBlas(rows)) {
            return gemm(z, rows, count, CblasNoTrans, columns);
        }
        double[] x = new double[rows * columns];
        for (int row = 0; row < rows; row++) {
            for (int k = 0; k < count; k++) {
                double[] vector = vectors[k];
                double weight = z[row * count + k];
                for (int j = 0; j < columns; j++) {
                    x[row * columns + j] += weight * vector[j];
                }
            }
        }
        return x;
    }

    /** A single row gains nothing from BLAS, which would cost a second copy of V. */
    private boolean wantsBlas(int rows) {
        return rows > 1 && work.addAndGet((long) rows * count * columns) > WORTH_LOADING;
    }

    private double[] gemm(double[] left, int rows, int inner, int transpose, int width) {
        double[] product = new double[rows * width];
        DoublePointer v = offHeap();
        try (DoublePointer a = new DoublePointer(left);
                DoublePointer c = new DoublePointer((long) product.length)) {
            cblas_dgemm(
                    CblasRowMajor, CblasNoTrans, transpose, rows, width, inner, 1, a, inner, v, columns, 0, c, width);
            c.get(product);
        }
        return product;
    }

    private synchronized DoublePointer offHeap() {
        if (offHeap == null) {
            Natives.loadBlas();
            DoublePointer copy = new DoublePointer((long) count * columns);
            for (int k = 0; k < count; k++) {
                copy.position((long) k * columns).put(vectors[k], 0, columns);
            }
            offHeap = copy.position(0);
        }
        return offHeap;
    }
}
