package org.eigenpeel.solver.linalg;

import static org.bytedeco.openblas.global.openblas.LAPACKE_dgeqrf;
import static org.bytedeco.openblas.global.openblas.LAPACKE_dorgqr;
import static org.bytedeco.openblas.global.openblas.LAPACKE_dormtr;
import static org.bytedeco.openblas.global.openblas.LAPACKE_dstedc;
import static org.bytedeco.openblas.global.openblas.LAPACKE_dstemr;
import static org.bytedeco.openblas.global.openblas.LAPACKE_dsterf;
import static org.bytedeco.openblas.global.openblas.LAPACKE_dsyevd;
import static org.bytedeco.openblas.global.openblas.LAPACKE_dsygvd;
import static org.bytedeco.openblas.global.openblas.LAPACKE_dsytrd;
import static org.bytedeco.openblas.global.openblas.LAPACK_COL_MAJOR;

import java.util.Arrays;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.bytedeco.javacpp.DoublePointer;
import org.bytedeco.javacpp.IntPointer;
import org.jspecify.annotations.Nullable;
import org.nd4j.linalg.api.ndarray.INDArray;

/** The factorisations that the methods need, each in place. ND4J has only the QR iteration, which is several times slower. */
public final class Lapack {

    private static final byte VECTORS = 'V';
    private static final byte LOWER = 'L';
    private static final int WORTH_THREADS = 600;

    private Lapack() {}

    /** Replaces a symmetric matrix, given by its lower triangle, with its eigenvectors. Returns the rising eigenvalues. */
    public static double[] eigen(INDArray matrix, Lanes lanes) {
        Tile a = Tile.of(matrix);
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
    public static boolean eigenOfPair(INDArray matrix, INDArray gram, Lanes lanes) {
        Tile a = Tile.of(matrix);
        Tile b = Tile.of(gram);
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
     * Some eigenvectors of a symmetric matrix, which is destroyed.
     *
     * @param choice given all eigenvalues, rising, the positions of those whose vectors are wanted, in the wanted order
     */
    public static INDArray chosenEigenvectors(Tile a, Function<double[], int[]> choice, Lanes lanes, Arena result) {
        int n = a.rows();
        try (Arena arena = new Arena()) {
            Tile reduced = arena.tile(n, 2);
            DoublePointer reflectors = arena.tile(n, 1).doubles();
            call(
                    "dsytrd",
                    n,
                    lanes,
                    () -> LAPACKE_dsytrd(
                            LAPACK_COL_MAJOR,
                            LOWER,
                            n,
                            a.doubles(),
                            a.stride(),
                            reduced.doubles(),
                            reduced.column(1).doubles(),
                            reflectors));
            Tile work = arena.tile(n, 2);
            work.set(reduced);
            call(
                    "dsterf",
                    0,
                    lanes,
                    () -> LAPACKE_dsterf(n, work.doubles(), work.column(1).doubles()));
            int[] wanted = choice.apply(work.read(0));
            int from = Arrays.stream(wanted).min().orElseThrow();
            Tile found = 4 * (n - from) < n ? tridiagonalTop(reduced, from, arena) : null;
            int skipped = found == null ? 0 : from;
            if (found == null) {
                Tile all = arena.tile(n, n);
                call(
                        "dstedc",
                        n,
                        lanes,
                        () -> LAPACKE_dstedc(
                                LAPACK_COL_MAJOR,
                                (byte) 'I',
                                n,
                                reduced.doubles(),
                                reduced.column(1).doubles(),
                                all.doubles(),
                                n));
                found = all;
            }
            INDArray vectors = result.array(n, wanted.length);
            Tile z = Tile.of(vectors);
            for (int k = 0; k < wanted.length; k++) {
                z.column(k).set(found.column(wanted[k] - skipped));
            }
            call(
                    "dormtr",
                    n,
                    lanes,
                    () -> LAPACKE_dormtr(
                            LAPACK_COL_MAJOR,
                            (byte) 'L',
                            LOWER,
                            (byte) 'N',
                            n,
                            wanted.length,
                            a.doubles(),
                            a.stride(),
                            reflectors,
                            z.doubles(),
                            n));
            return vectors;
        }
    }

    /** The eigenvectors from position {@code from} on, or null where the subset solver gives up, as it can on clusters. */
    private static @Nullable Tile tridiagonalTop(Tile reduced, int from, Arena arena) {
        int n = reduced.rows();
        Tile work = arena.tile(n, 3);
        work.columns(0, 2).set(reduced);
        Tile z = arena.tile(n, n - from);
        try (IntPointer found = new IntPointer(1L);
                IntPointer support = new IntPointer(2L * n);
                IntPointer relative = new IntPointer(1L).put(0)) {
            int status = LAPACKE_dstemr(
                    LAPACK_COL_MAJOR,
                    VECTORS,
                    (byte) 'I',
                    n,
                    work.doubles(),
                    work.column(1).doubles(),
                    0,
                    0,
                    from + 1,
                    n,
                    found,
                    work.column(2).doubles(),
                    z.doubles(),
                    n,
                    n - from,
                    support,
                    relative);
            return status == 0 && found.get() == n - from ? z : null;
        }
    }

    /** Makes the columns orthonormal, from left to right. A dependent column becomes some new direction. */
    public static void orthonormalise(INDArray block) {
        Tile a = Tile.of(block);
        try (Arena arena = new Arena()) {
            int count = a.columns();
            DoublePointer reflectors = arena.tile(count, 1).doubles();
            check("dgeqrf", LAPACKE_dgeqrf(LAPACK_COL_MAJOR, a.rows(), count, a.doubles(), a.stride(), reflectors));
            check(
                    "dorgqr",
                    LAPACKE_dorgqr(LAPACK_COL_MAJOR, a.rows(), count, count, a.doubles(), a.stride(), reflectors));
        }
    }

    private static void call(String routine, int size, Lanes lanes, Supplier<Integer> call) {
        check(routine, threaded(size, lanes, call));
    }

    private static int threaded(int size, Lanes lanes, Supplier<Integer> call) {
        return size < WORTH_THREADS || lanes.count() == 1
                ? call.get()
                : lanes.cores().withAll(() -> Natives.withThreads(lanes.count(), call));
    }

    private static void check(String routine, int status) {
        if (status != 0) {
            throw new ArithmeticException("LAPACK's " + routine + " failed with status " + status);
        }
    }
}
