package org.eigenpeel.solver.linalg;

import static org.bytedeco.openblas.global.openblas.LAPACKE_dlarfb_work;
import static org.bytedeco.openblas.global.openblas.LAPACKE_dlarft_work;
import static org.bytedeco.openblas.global.openblas.LAPACKE_dstedc;
import static org.bytedeco.openblas.global.openblas.LAPACKE_dstein;
import static org.bytedeco.openblas.global.openblas.LAPACKE_dsterf;
import static org.bytedeco.openblas.global.openblas.LAPACKE_dsytrd;
import static org.bytedeco.openblas.global.openblas.LAPACK_COL_MAJOR;

import java.util.Arrays;
import java.util.concurrent.atomic.AtomicBoolean;
import org.bytedeco.javacpp.DoublePointer;
import org.bytedeco.javacpp.IntPointer;
import org.eigenpeel.solver.rows.Share;

/**
 * A symmetric matrix as Q·T·Qᵀ, which gives all its eigenvalues and then any of its eigenvectors. These are the stages of
 * LAPACK's subset solver, taken apart so that the vectors can be shared among the lanes.
 */
public final class Tridiagonal {

    // Inverse iteration leaves vectors this far apart, relative to the norm, orthogonal to about seven digits.
    private static final double LEAST_GAP = 1e-9;
    // Beyond this share of the vectors, making them orthogonal takes longer than divide and conquer takes for all.
    private static final double MOST_SHARE = 2.0 / 3;
    private static final int PANEL = 96;
    private static final int LEAST_SHARED_SIZE = 200;

    private final int size;
    private final Tile reflectors;
    private final Tile factors;
    private final Tile diagonals;
    private final Lanes lanes;
    private final Arena arena;
    private final double[] values;

    /** Takes over the lower triangle of {@code matrix}, and lasts as long as {@code arena}. */
    public Tridiagonal(Tile matrix, Lanes lanes, Arena arena) {
        this.lanes = lanes;
        this.arena = arena;
        size = matrix.rows();
        reflectors = matrix.rows(1, size);
        factors = arena.tile(size, 1);
        diagonals = arena.tile(size, 2);
        reduce(matrix);
        Tile work = arena.tile(size, 2);
        work.set(diagonals);
        Lapack.check(
                "dsterf", LAPACKE_dsterf(size, work.doubles(), work.column(1).doubles()));
        values = work.read(0);
    }

    private void reduce(Tile matrix) {
        Lapack.call(
                "dsytrd",
                size,
                lanes,
                () -> LAPACKE_dsytrd(
                        LAPACK_COL_MAJOR,
                        Lapack.LOWER,
                        matrix.rows(),
                        matrix.doubles(),
                        matrix.stride(),
                        diagonals.doubles(),
                        diagonals.column(1).doubles(),
                        factors.doubles()));
    }

    /** Rising. */
    public double[] eigenvalues() {
        return values;
    }

    /** Fills {@code z} with the eigenvectors of the eigenvalues at these positions. It can be called once. */
    public void eigenvectors(int[] wanted, Tile z) {
        boolean few = wanted.length < MOST_SHARE * size;
        if (!(few && areApart(wanted) && byInverseIteration(wanted, z) && Lapack.polish(lanes, z))) {
            byDivideAndConquer(wanted, z);
        }
        multiplyByQ(z.rows(1, size));
    }

    private boolean areApart(int[] wanted) {
        double gap = LEAST_GAP * Vectors.largest(values);
        return Arrays.stream(wanted)
                .allMatch(i -> (i == 0 || values[i] - values[i - 1] > gap)
                        && (i == size - 1 || values[i + 1] - values[i] > gap));
    }

    private boolean byInverseIteration(int[] wanted, Tile z) {
        AtomicBoolean failed = new AtomicBoolean();
        int used = lanesFor(z);
        lanes.run(used, lane -> {
            Share share = new Share(lane, used);
            // LAPACKE looks for NaN in as many eigenvalues as the matrix has.
            DoublePointer value = arena.tile(size, 1).doubles();
            try (IntPointer block = new IntPointer(1L).put(1);
                    IntPointer blockEnd = new IntPointer(1L).put(size);
                    IntPointer unsettled = new IntPointer(1L)) {
                for (int k = (int) share.from(wanted.length); k < share.to(wanted.length); k++) {
                    int status = LAPACKE_dstein(
                            LAPACK_COL_MAJOR,
                            size,
                            diagonals.doubles(),
                            diagonals.column(1).doubles(),
                            1,
                            value.put(values[wanted[k]]),
                            block,
                            blockEnd,
                            z.column(k).doubles(),
                            z.stride(),
                            unsettled);
                    failed.compareAndSet(false, status != 0);
                }
            }
        });
        return !failed.get();
    }

    private void byDivideAndConquer(int[] wanted, Tile z) {
        Tile all = arena.tile(size, size);
        Lapack.call(
                "dstedc",
                size,
                lanes,
                () -> LAPACKE_dstedc(
                        LAPACK_COL_MAJOR,
                        (byte) 'I',
                        size,
                        diagonals.doubles(),
                        diagonals.column(1).doubles(),
                        all.doubles(),
                        size));
        for (int k = 0; k < wanted.length; k++) {
            z.column(k).set(all.column(wanted[k]));
        }
    }

    /** Q leaves a vector's first entry alone, and {@code rest} holds the others. */
    private void multiplyByQ(Tile rest) {
        int count = size - 1;
        int panels = (count + PANEL - 1) / PANEL;
        Tile triangles = arena.tile(PANEL, Math.max(1, count));
        int used = lanesFor(rest);
        lanes.run(used, lane -> {
            for (int from = lane * PANEL; from < count; from += used * PANEL) {
                Tile panel = panelAt(from);
                LAPACKE_dlarft_work(
                        LAPACK_COL_MAJOR,
                        (byte) 'F',
                        (byte) 'C',
                        panel.rows(),
                        panel.columns(),
                        panel.doubles(),
                        panel.stride(),
                        factors.rows(from, size).doubles(),
                        triangles.column(from).doubles(),
                        PANEL);
            }
        });
        lanes.run(used, lane -> {
            Share share = new Share(lane, used);
            Tile own = rest.columns((int) share.from(rest.columns()), (int) share.to(rest.columns()));
            Tile work = arena.tile(own.columns(), PANEL);
            for (int from = (panels - 1) * PANEL; from >= 0; from -= PANEL) {
                lanes.pause();
                reflect(own.rows(from, count), panelAt(from), triangles.column(from), work);
            }
        });
    }

    private Tile panelAt(int from) {
        return reflectors.rows(from, size - 1).columns(from, Math.min(size - 1, from + PANEL));
    }

    private static void reflect(Tile vectors, Tile panel, Tile triangle, Tile work) {
        LAPACKE_dlarfb_work(
                LAPACK_COL_MAJOR,
                (byte) 'L',
                (byte) 'N',
                (byte) 'F',
                (byte) 'C',
                vectors.rows(),
                vectors.columns(),
                panel.columns(),
                panel.doubles(),
                panel.stride(),
                triangle.doubles(),
                triangle.stride(),
                vectors.doubles(),
                vectors.stride(),
                work.doubles(),
                work.stride());
    }

    private int lanesFor(Tile vectors) {
        return size < LEAST_SHARED_SIZE ? 1 : Math.min(lanes.count(), vectors.columns());
    }
}
