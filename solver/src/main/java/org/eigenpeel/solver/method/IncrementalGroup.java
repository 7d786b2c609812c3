package org.eigenpeel.solver.method;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.eigenpeel.solver.linalg.Arena;
import org.eigenpeel.solver.linalg.Lapack;
import org.eigenpeel.solver.linalg.Matrix;
import org.eigenpeel.solver.linalg.TallProducts;
import org.eigenpeel.solver.linalg.Vectors;
import org.eigenpeel.solver.operator.BatchStream;

/**
 * The default method for streams, which has no step size. It keeps 2K vectors V with masses m that stand for all rows so
 * far, and folds each batch Y into them by Rayleigh–Ritz on YᵀY + V diag(m) Vᵀ, in the space of V and YᵀY·V.
 */
final class IncrementalGroup implements GroupRoutine {
    private final BatchStream stream;
    private final Seat seat;
    private final TallProducts tall;
    private final int kept;
    private final Matrix basis;
    private final Matrix images;
    // Per row so far, which makes them the eigenvalues.
    private final double[] masses;
    private long rows;
    private long products;

    IncrementalGroup(BatchStream stream, Seat seat) {
        this.stream = stream;
        this.seat = seat;
        tall = new TallProducts(seat.lanes());
        kept = Math.min(seat.size(), 2 * seat.owners());
        basis = seat.arena().vectors(seat.size(), 2 * kept);
        images = seat.arena().vectors(seat.size(), 2 * kept);
        masses = new double[kept];
    }

    @Override
    public Answer step(List<HandIn> handIns, Orders orders) {
        BatchStream.Batch batch = stream.next();
        if (batch == null) {
            return Answer.EXHAUSTED;
        }
        if (rows == 0) {
            for (int k = 0; k < kept; k++) {
                double[] start = k < handIns.size() ? handIns.get(k).vector() : null;
                basis.setColumn(k, start == null ? seat.random(k) : start);
            }
            Lapack.orthonormalise(basis.columns(0, kept));
        }
        fold(batch);
        Map<Integer, Pair> pairs = new HashMap<>();
        for (int k = 0; k < seat.owners(); k++) {
            double[] x = basis.column(k);
            pairs.put(k, new Pair(x, Vectors.times(masses[k], x)));
        }
        return Answer.of(pairs);
    }

    private void fold(BatchStream.Batch batch) {
        Matrix summary = basis.columns(0, kept);
        batch.operator().multiply(summary, images.columns(0, kept));
        basis.columns(kept, 2 * kept).set(images.columns(0, kept));
        Matrix fresh = new Orthogonaliser(tall).against(summary, basis.columns(kept, 2 * kept));
        int dimension = kept + fresh.columns();
        if (fresh.columns() > 0) {
            batch.operator().multiply(fresh, images.columns(kept, dimension));
        }
        products += dimension;

        rows += batch.rows();
        double share = (double) batch.rows() / rows;
        Matrix image = images.columns(0, dimension);
        image.scale(share);
        for (int k = 0; k < kept; k++) {
            image.columns(k, k + 1).add((1 - share) * masses[k], summary.columns(k, k + 1));
        }
        try (Arena arena = new Arena()) {
            Matrix projected = arena.matrix(dimension, dimension);
            tall.inner(projected, basis.columns(0, dimension), image);
            double[] values = Lapack.eigen(projected);
            Matrix top = arena.matrix(dimension, kept);
            for (int k = 0; k < kept; k++) {
                masses[k] = Math.max(0, values[dimension - 1 - k]);
                top.setColumn(k, projected.column(dimension - 1 - k));
            }
            // Keeping the product rather than the Ritz vector is one more power step, for free. Beyond the rank the
            // product is nothing, and the Ritz vector stays, so that the summary keeps looking in every direction.
            Matrix vectors = tall.combineInPlace(basis.columns(0, dimension), top);
            Matrix stepped = tall.combineInPlace(image, top);
            for (int k = 0; k < kept && masses[k] > 1e-12 * masses[0]; k++) {
                vectors.columns(k, k + 1).set(stepped.columns(k, k + 1));
            }
            Lapack.orthonormalise(vectors);
        }
    }

    @Override
    public long products() {
        return products;
    }
}
