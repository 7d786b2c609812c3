package org.eigenpeel.solver.linalg;

import static org.bytedeco.openblas.global.openblas_nolapack.CblasColMajor;
import static org.bytedeco.openblas.global.openblas_nolapack.CblasLeft;
import static org.bytedeco.openblas.global.openblas_nolapack.CblasLower;
import static org.bytedeco.openblas.global.openblas_nolapack.CblasNoTrans;
import static org.bytedeco.openblas.global.openblas_nolapack.CblasNonUnit;
import static org.bytedeco.openblas.global.openblas_nolapack.CblasRight;
import static org.bytedeco.openblas.global.openblas_nolapack.CblasTrans;
import static org.bytedeco.openblas.global.openblas_nolapack.cblas_dasum;
import static org.bytedeco.openblas.global.openblas_nolapack.cblas_daxpy;
import static org.bytedeco.openblas.global.openblas_nolapack.cblas_dcopy;
import static org.bytedeco.openblas.global.openblas_nolapack.cblas_ddot;
import static org.bytedeco.openblas.global.openblas_nolapack.cblas_dgemm;
import static org.bytedeco.openblas.global.openblas_nolapack.cblas_dgemv;
import static org.bytedeco.openblas.global.openblas_nolapack.cblas_dger;
import static org.bytedeco.openblas.global.openblas_nolapack.cblas_dscal;
import static org.bytedeco.openblas.global.openblas_nolapack.cblas_dsymm;
import static org.bytedeco.openblas.global.openblas_nolapack.cblas_dsyrk;
import static org.bytedeco.openblas.global.openblas_nolapack.cblas_dtrsm;
import static org.bytedeco.openblas.global.openblas_nolapack.cblas_idamax;
import static org.bytedeco.openblas.global.openblas_nolapack.cblas_sasum;
import static org.bytedeco.openblas.global.openblas_nolapack.cblas_saxpy;
import static org.bytedeco.openblas.global.openblas_nolapack.cblas_scopy;
import static org.bytedeco.openblas.global.openblas_nolapack.cblas_sdot;
import static org.bytedeco.openblas.global.openblas_nolapack.cblas_sgemm;
import static org.bytedeco.openblas.global.openblas_nolapack.cblas_sgemv;
import static org.bytedeco.openblas.global.openblas_nolapack.cblas_sger;
import static org.bytedeco.openblas.global.openblas_nolapack.cblas_sscal;
import static org.bytedeco.openblas.global.openblas_nolapack.cblas_ssyrk;

/**
 * BLAS on the arrays' own memory. ND4J has no symmetric product, and its general one copies a run of rows, which is what each
 * thread works on.
 */
public final class Blas {

    private Blas() {}

    /** C = α·A·B + β·C. */
    public static void product(Tile c, double alpha, Tile a, Tile b, double beta) {
        gemm(c, alpha, a, false, b, false, beta);
    }

    /** C = α·Aᵀ·B + β·C. */
    public static void inner(Tile c, double alpha, Tile a, Tile b, double beta) {
        gemm(c, alpha, a, true, b, false, beta);
    }

    /** C = α·A·Bᵀ + β·C. */
    public static void outer(Tile c, double alpha, Tile a, Tile b, double beta) {
        gemm(c, alpha, a, false, b, true, beta);
    }

    static void gemm(Tile c, double alpha, Tile a, boolean transposeA, Tile b, boolean transposeB, double beta) {
        int m = c.rows();
        int n = c.columns();
        int k = transposeA ? a.rows() : a.columns();
        a.requireLike(c, transposeA ? k : m, transposeA ? m : k);
        b.requireLike(c, transposeB ? n : k, transposeB ? k : n);
        int opA = transposeA ? CblasTrans : CblasNoTrans;
        int opB = transposeB ? CblasTrans : CblasNoTrans;
        if (n == 1 && k > 0 && !c.single()) {
            gemv(c, alpha, a, transposeA, b, beta);
        } else if (c.single()) {
            cblas_sgemm(
                    CblasColMajor,
                    opA,
                    opB,
                    m,
                    n,
                    k,
                    (float) alpha,
                    a.floats(),
                    a.stride(),
                    b.floats(),
                    b.stride(),
                    (float) beta,
                    c.floats(),
                    c.stride());
        } else {
            cblas_dgemm(
                    CblasColMajor,
                    opA,
                    opB,
                    m,
                    n,
                    k,
                    alpha,
                    a.doubles(),
                    a.stride(),
                    b.doubles(),
                    b.stride(),
                    beta,
                    c.doubles(),
                    c.stride());
        }
    }

    /** y = α·A·x + β·y, or the same with Aᵀ. Each vector is one row or one column. */
    static void gemv(Tile y, double alpha, Tile a, boolean transposed, Tile x, double beta) {
        a.requireLike(x, transposed ? length(x) : length(y), transposed ? length(y) : length(x));
        int op = transposed ? CblasTrans : CblasNoTrans;
        if (a.single()) {
            cblas_sgemv(
                    CblasColMajor,
                    op,
                    a.rows(),
                    a.columns(),
                    (float) alpha,
                    a.floats(),
                    a.stride(),
                    x.floats(),
                    stepOf(x),
                    (float) beta,
                    y.floats(),
                    stepOf(y));
            return;
        }
        cblas_dgemv(
                CblasColMajor,
                op,
                a.rows(),
                a.columns(),
                alpha,
                a.doubles(),
                a.stride(),
                x.doubles(),
                stepOf(x),
                beta,
                y.doubles(),
                stepOf(y));
    }

    private static int stepOf(Tile vector) {
        return vector.columns() == 1 ? 1 : vector.stride();
    }

    private static int length(Tile vector) {
        return vector.rows() * vector.columns();
    }

    /** The lower triangle of C = α·A·Aᵀ + β·C, or of α·Aᵀ·A + β·C when {@code transposed}. */
    public static void square(Tile c, double alpha, Tile a, boolean transposed, double beta) {
        int n = transposed ? a.columns() : a.rows();
        int k = transposed ? a.rows() : a.columns();
        int op = transposed ? CblasTrans : CblasNoTrans;
        c.requireLike(a, n, n);
        if (c.single()) {
            cblas_ssyrk(
                    CblasColMajor,
                    CblasLower,
                    op,
                    n,
                    k,
                    (float) alpha,
                    a.floats(),
                    a.stride(),
                    (float) beta,
                    c.floats(),
                    c.stride());
        } else {
            cblas_dsyrk(
                    CblasColMajor, CblasLower, op, n, k, alpha, a.doubles(), a.stride(), beta, c.doubles(), c.stride());
        }
    }

    /** C = S·B + β·C in float64, for the symmetric S of this lower triangle. */
    public static void symmetricProduct(Tile c, Tile lower, Tile b, double beta) {
        b.requireLike(lower, lower.rows(), c.columns());
        c.requireLike(lower, lower.rows(), b.columns());
        cblas_dsymm(
                CblasColMajor,
                CblasLeft,
                CblasLower,
                c.rows(),
                c.columns(),
                1,
                lower.doubles(),
                lower.stride(),
                b.doubles(),
                b.stride(),
                beta,
                c.doubles(),
                c.stride());
    }

    /** A = A·L⁻ᵀ in float64. */
    static void divide(Tile a, Tile lower) {
        lower.requireLike(a, a.columns(), a.columns());
        cblas_dtrsm(
                CblasColMajor,
                CblasRight,
                CblasLower,
                CblasTrans,
                CblasNonUnit,
                a.rows(),
                a.columns(),
                1,
                lower.doubles(),
                lower.stride(),
                a.doubles(),
                a.stride());
    }

    /** A += α·x·yᵀ for two columns. */
    public static void addRankOne(Tile a, double alpha, Tile x, Tile y) {
        a.requireLike(x, x.rows(), y.rows());
        if (a.single()) {
            cblas_sger(
                    CblasColMajor,
                    a.rows(),
                    a.columns(),
                    (float) alpha,
                    x.floats(),
                    1,
                    y.floats(),
                    1,
                    a.floats(),
                    a.stride());
            return;
        }
        cblas_dger(
                CblasColMajor, a.rows(), a.columns(), alpha, x.doubles(), 1, y.doubles(), 1, a.doubles(), a.stride());
    }

    /** Y += α·X. */
    public static void add(Tile y, double alpha, Tile x) {
        y.requireLike(x, x.rows(), x.columns());
        for (int j = 0; j < y.columns(); j++) {
            if (y.single()) {
                cblas_saxpy(
                        y.rows(),
                        (float) alpha,
                        x.column(j).floats(),
                        1,
                        y.column(j).floats(),
                        1);
            } else {
                cblas_daxpy(
                        y.rows(), alpha, x.column(j).doubles(), 1, y.column(j).doubles(), 1);
            }
        }
    }

    /** X = α·X. */
    public static void scale(Tile x, double alpha) {
        for (int j = 0; j < x.columns(); j++) {
            if (x.single()) {
                cblas_sscal(x.rows(), (float) alpha, x.column(j).floats(), 1);
            } else {
                cblas_dscal(x.rows(), alpha, x.column(j).doubles(), 1);
            }
        }
    }

    /** xᵀy for two columns. */
    public static double dot(Tile x, Tile y) {
        x.requireLike(y, y.rows(), 1);
        return x.single()
                ? cblas_sdot(x.rows(), x.floats(), 1, y.floats(), 1)
                : cblas_ddot(x.rows(), x.doubles(), 1, y.doubles(), 1);
    }

    /** Where a float64 column has its largest size. */
    public static int placeOfLargest(Tile x) {
        return (int) cblas_idamax(x.rows(), x.doubles(), 1);
    }

    /** The sum of the sizes of all the numbers. */
    public static double sumOfSizes(Tile x) {
        if (x.rows() > 1 && x.stride() > x.rows() && x.columns() > 1) {
            double sum = 0;
            for (int j = 0; j < x.columns(); j++) {
                sum += sumOfSizes(x.column(j));
            }
            return sum;
        }
        int step = x.rows() == 1 ? x.stride() : 1;
        return x.single() ? cblas_sasum(length(x), x.floats(), step) : cblas_dasum(length(x), x.doubles(), step);
    }

    /** Reads a tile into cache in order, which is quicker than a product that jumps about in it. */
    public static void fetch(Tile x) {
        sumOfSizes(x);
    }

    /** Y = Xᵀ. */
    public static void transpose(Tile y, Tile x) {
        y.requireLike(x, x.columns(), x.rows());
        // Each piece's rows stay in cache until all of their numbers have been copied.
        int piece = 512;
        for (int from = 0; from < Math.max(x.rows(), x.columns()); from += piece) {
            boolean tall = x.rows() >= x.columns();
            int to = Math.min(from + piece, tall ? x.rows() : x.columns());
            for (int j = 0; j < Math.min(x.rows(), x.columns()); j++) {
                Tile source =
                        tall ? x.rows(from, to).column(j) : x.rows(j, j + 1).columns(from, to);
                Tile target = tall
                        ? y.rows(j, j + 1).columns(from, to)
                        : y.rows(from, to).column(j);
                int sourceStep = tall ? 1 : x.stride();
                int targetStep = tall ? y.stride() : 1;
                if (x.single()) {
                    cblas_scopy(to - from, source.floats(), sourceStep, target.floats(), targetStep);
                } else {
                    cblas_dcopy(to - from, source.doubles(), sourceStep, target.doubles(), targetStep);
                }
            }
        }
    }
}
