package org.eigenpeel.solver.linalg;

import static org.bytedeco.openblas.global.openblas.LAPACKE_dgeqrf;
import static org.bytedeco.openblas.global.openblas.LAPACKE_dgesvd;
import static org.bytedeco.openblas.global.openblas.LAPACKE_dorgqr;
import static org.bytedeco.openblas.global.openblas.LAPACKE_dpotrf;
import static org.bytedeco.openblas.global.openblas.LAPACKE_dsyevd;
import static org.bytedeco.openblas.global.openblas.LAPACKE_dsygvd;
import static org.bytedeco.openblas.global.openblas.LAPACK_COL_MAJOR;

import java.util.Arrays;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.bytedeco.javacpp.DoublePointer;

/** The factorisations that the methods need, each in place. ND4J has only the QR iteration, which is several times slower. */
public final class Lapack {

    private static final byte VECTORS = 'V';
    static final byte LOWER = 'L';
    private static final int WORTH_THREADS = 600;
    private static final double APART = 0.5;

    private Lapack() {}

    /** Replaces a symmetric matrix, given by its lower triangle, with its eigenvectors. Returns the rising eigenvalues. */
    public static double[] eigen(Tile a, Lanes lanes) {
        try (Arena arena = new Arena()) {
            Tile values = arena.tile(a.rows(), 1);
            call(
                    "dsyevd",
                    a.rows(),
                    lanes,
                    () -> LAPACKE_dsyevd(
                            LAPACK_COL_MAJOR, VECTORS, LOWER, a.rows(), a.doubles(), a.stride(), values.doubles()));
            return values.read(0);
        }
    }

    /** As {@link #eigen} for A·y = λ·B·y, which overwrites B. Returns false if B is too near to singular. */
    public static boolean eigenOfPair(Tile a, Tile b, Lanes lanes) {
        try (Arena arena = new Arena()) {
            Tile values = arena.tile(a.rows(), 1);
            int status = threaded(
                    a.rows(),
                    lanes,
                    () -> LAPACKE_dsygvd(
                            LAPACK_COL_MAJOR,
                            1,
                            VECTORS,
                            LOWER,
                            a.rows(),
                            a.doubles(),
                            a.stride(),
                            b.doubles(),
                            b.stride(),
                            values.doubles()));
            // The diagonal of B's Cholesky factor, now in B, is each vector's distance from the earlier ones' span.
            return status == 0
                    && IntStream.range(0, b.rows())
                            .allMatch(k -> b.rows(k, k + 1).read(k)[0] > 0.1);
        }
    }

    /**
     * As {@link #orthonormalise} but quicker, for columns that are nearly so. Any {@code followers} are combined in the same
     * way. Returns false, and changes nothing, if a column lies near the span of the earlier ones.
     */
    public static boolean polish(Lanes lanes, Tile a, Tile... followers) {
        try (Arena arena = new Arena()) {
            Tile factor = arena.tile(a.columns(), a.columns());
            TallProducts tall = new TallProducts(lanes);
            tall.square(factor, a);
            double[] squares = Triangles.diagonal(factor);
            if (LAPACKE_dpotrf(LAPACK_COL_MAJOR, LOWER, factor.rows(), factor.doubles(), factor.stride()) != 0) {
                return false;
            }
            double[] distances = Triangles.diagonal(factor);
            if (!IntStream.range(0, squares.length).allMatch(k -> distances[k] > APART * Math.sqrt(squares[k]))) {
                return false;
            }
            tall.divide(a, factor);
            Arrays.stream(followers).forEach(follower -> tall.divide(follower, factor));
            return true;
        }
    }

    /** Makes the columns orthonormal, from left to right. A dependent column becomes some new direction. */
    public static void orthonormalise(Tile a) {
        try (Arena arena = new Arena()) {
            int count = a.columns();
            DoublePointer reflectors = factorise(a, arena);
            check(
                    "dorgqr",
                    LAPACKE_dorgqr(LAPACK_COL_MAJOR, a.rows(), count, count, a.doubles(), a.stride(), reflectors));
        }
    }

    /** Leaves the R of a tall block's QR factorisation in its top rows. */
    public static void triangulate(Tile a) {
        try (Arena arena = new Arena()) {
            int count = a.columns();
            factorise(a, arena);
            IntStream.range(1, count)
                    .forEach(k -> a.rows(k, count).column(k - 1).clear());
        }
    }

    /** Householder's QR. Returns the reflectors' factors. */
    private static DoublePointer factorise(Tile a, Arena arena) {
        DoublePointer factors = arena.tile(a.columns(), 1).doubles();
        check("dgeqrf", LAPACKE_dgeqrf(LAPACK_COL_MAJOR, a.rows(), a.columns(), a.doubles(), a.stride(), factors));
        return factors;
    }

    /** Replaces a square matrix with its right singular vectors, that of the smallest singular value first. */
    public static void risingSingularVectors(Tile a) {
        try (Arena arena = new Arena()) {
            int size = a.rows();
            Tile inRows = arena.tile(size, size);
            Tile spare = arena.tile(size, 2);
            check(
                    "dgesvd",
                    LAPACKE_dgesvd(
                            LAPACK_COL_MAJOR,
                            (byte) 'N',
                            (byte) 'A',
                            size,
                            size,
                            a.doubles(),
                            a.stride(),
                            spare.column(0).doubles(),
                            spare.doubles(),
                            1,
                            inRows.doubles(),
                            inRows.stride(),
                            spare.column(1).doubles()));
            IntStream.range(0, size).forEach(k -> Blas.transpose(a.column(size - 1 - k), inRows.rows(k, k + 1)));
        }
    }

    static void call(String routine, int size, Lanes lanes, Supplier<Integer> call) {
        check(routine, threaded(size, lanes, call));
    }

    private static int threaded(int size, Lanes lanes, Supplier<Integer> call) {
        return size < WORTH_THREADS || lanes.count() == 1
                ? call.get()
                : lanes.cores().withAll(() -> Natives.withThreads(lanes.count(), call));
    }

    static void check(String routine, int status) {
        if (status != 0) {
            throw new ArithmeticException("LAPACK's " + routine + " failed with status " + status);
        }
    }
}
