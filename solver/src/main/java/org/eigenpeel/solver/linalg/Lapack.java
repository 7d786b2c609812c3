package org.eigenpeel.solver.linalg;

import static org.bytedeco.openblas.global.openblas.LAPACKE_dgeqrf;
import static org.bytedeco.openblas.global.openblas.LAPACKE_dorgqr;
import static org.bytedeco.openblas.global.openblas.LAPACKE_dsyevd;
import static org.bytedeco.openblas.global.openblas.LAPACKE_dsygvd;
import static org.bytedeco.openblas.global.openblas.LAPACK_COL_MAJOR;

import org.bytedeco.javacpp.DoublePointer;

/** The factorisations that the methods need, each in place. */
public final class Lapack {
    private static final byte VECTORS = 'V';
    private static final byte UPPER = 'U';

    private Lapack() {}

    /** Replaces a symmetric matrix, given by its upper triangle, with its eigenvectors. Returns the rising eigenvalues. */
    public static double[] eigen(Matrix a) {
        try (Arena arena = new Arena()) {
            Matrix values = arena.matrix(a.rows(), 1);
            check(
                    "dsyevd",
                    LAPACKE_dsyevd(
                            LAPACK_COL_MAJOR, VECTORS, UPPER, a.rows(), a.pointer(0), a.stride(), values.pointer(0)));
            return values.column(0);
        }
    }

    /** As {@link #eigen(Matrix)} for A·y = λ·B·y, where B is positive definite and is overwritten. */
    public static double[] eigen(Matrix a, Matrix b) {
        try (Arena arena = new Arena()) {
            Matrix values = arena.matrix(a.rows(), 1);
            check(
                    "dsygvd",
                    LAPACKE_dsygvd(
                            LAPACK_COL_MAJOR,
                            1,
                            VECTORS,
                            UPPER,
                            a.rows(),
                            a.pointer(0),
                            a.stride(),
                            b.pointer(0),
                            b.stride(),
                            values.pointer(0)));
            return values.column(0);
        }
    }

    /** Makes the columns orthonormal, from left to right. A dependent column becomes some new direction. */
    public static void orthonormalise(Matrix a) {
        try (Arena arena = new Arena()) {
            int count = a.columns();
            DoublePointer reflectors = arena.matrix(count, 1).pointer(0);
            check("dgeqrf", LAPACKE_dgeqrf(LAPACK_COL_MAJOR, a.rows(), count, a.pointer(0), a.stride(), reflectors));
            check(
                    "dorgqr",
                    LAPACKE_dorgqr(LAPACK_COL_MAJOR, a.rows(), count, count, a.pointer(0), a.stride(), reflectors));
        }
    }

    private static void check(String routine, int status) {
        if (status != 0) {
            throw new ArithmeticException("LAPACK's " + routine + " failed with status " + status);
        }
    }
}
