package org.eigenpeel.scores;

import static org.bytedeco.openblas.global.openblas_nolapack.CblasNoTrans;
import static org.bytedeco.openblas.global.openblas_nolapack.CblasRowMajor;
import static org.bytedeco.openblas.global.openblas_nolapack.cblas_dgemm;

import java.util.Arrays;
import org.bytedeco.javacpp.DoublePointer;
import org.eigenpeel.solver.linalg.Natives;
import org.eigenpeel.solver.linalg.Vectors;
import org.jspecify.annotations.Nullable;

/** The K × d components V, as a factor in products with blocks of scores. */
final class Basis {
    /** Multiply-adds that plain Java finishes in less time than loading BLAS takes. */
    private static final long WORTH_LOADING = 1 << 26;

    private final double[][] vectors;
    private final int count;
    private final int columns;
    private @Nullable DoublePointer offHeap;

    Basis(double[][] vectors) {
        this.vectors = vectors;
        count = vectors.length;
        columns = vectors[0].length;
    }

    /** Z·V for a row-major Z. */
    double[] combine(double[] z, int rows, long rowsInAll) {
        if (isWorthBlas(rows, rowsInAll, vectors)) {
            return gemm(z, rows);
        }
        double[] x = new double[rows * columns];
        // The JIT vectorises a loop only if its arrays share their index.
        double[] cells = new double[columns];
        for (int row = 0; row < rows; row++) {
            Arrays.fill(cells, 0);
            for (int k = 0; k < count; k++) {
                Vectors.add(cells, z[row * count + k], vectors[k]);
            }
            System.arraycopy(cells, 0, x, row * columns, columns);
        }
        return x;
    }

    /** A single row gains nothing from BLAS, which would cost a second copy of V. */
    static boolean isWorthBlas(int rows, long rowsInAll, double[][] vectors) {
        return rows > 1 && (double) Math.max(rows, rowsInAll) * vectors.length * vectors[0].length > WORTH_LOADING;
    }

    private double[] gemm(double[] left, int rows) {
        double[] product = new double[rows * columns];
        DoublePointer v = offHeap();
        try (DoublePointer a = new DoublePointer(left);
                DoublePointer c = new DoublePointer((long) product.length)) {
            cblas_dgemm(
                    CblasRowMajor,
                    CblasNoTrans,
                    CblasNoTrans,
                    rows,
                    columns,
                    count,
                    1,
                    a,
                    count,
                    v,
                    columns,
                    0,
                    c,
                    columns);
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
