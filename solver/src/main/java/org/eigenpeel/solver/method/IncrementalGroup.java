package org.eigenpeel.solver.method;

import static java.util.concurrent.CompletableFuture.completedFuture;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.function.BiConsumer;
import java.util.stream.IntStream;
import org.eigenpeel.solver.linalg.Arena;
import org.eigenpeel.solver.linalg.Blas;
import org.eigenpeel.solver.linalg.Columns;
import org.eigenpeel.solver.linalg.Lapack;
import org.eigenpeel.solver.linalg.Tile;
import org.eigenpeel.solver.linalg.Vectors;
import org.eigenpeel.solver.operator.BatchStream;
import org.nd4j.linalg.api.ndarray.INDArray;

/**
 * The default method for streams, which has no step size. It keeps 2K vectors V with masses m that stand for all rows so
 * far, and folds each batch Y into them by Rayleigh–Ritz on M = YᵀY + V diag(m) Vᵀ, in the space of V and M·V.
 */
final class IncrementalGroup implements GroupRoutine {

    // Later batches leave the summary with a sampling error far above this. The first may be the only one.
    private static final double SETTLED = 1e-3;
    private static final int MOST_REPEATS = 200;

    private final GroupContext context;
    private final GroupSetup setup;
    private final BatchStream stream;
    private final int kept;
    private final INDArray basis;
    private final INDArray images;
    private final INDArray before;
    // Per row so far, which makes them the eigenvalues.
    private final double[] masses;
    private long multiplied;

    IncrementalGroup(GroupContext context, BatchStream stream) {
        this.context = context;
        this.stream = stream;
        setup = context.setup();
        kept = Math.min(setup.size(), 2 * setup.placement().owners());
        basis = context.arena().array(setup.size(), 2 * kept);
        images = context.arena().array(setup.size(), 2 * kept);
        before = context.arena().array(setup.size(), kept);
        masses = Arrays.copyOf(setup.placement().savedValues(), kept);
        IntStream.range(0, kept).forEach(k -> Tile.of(basis).write(k, setup.startOf(k)));
        Lapack.orthonormalise(Tile.of(basis).columns(0, kept));
    }

    @Override
    public CompletableFuture<GroupReport> play(Orders orders, Map<Integer, Estimate> published) {
        int steps = 0;
        for (BatchStream.Batch batch;
                steps < setup.settings().localSteps() && (batch = stream.next()) != null;
                steps++) {
            fold(batch);
        }
        List<OwnerTask.Publish> ends = new ArrayList<>();
        for (int k = 0; k < setup.placement().owners(); k++) {
            Tile x = Tile.of(basis).column(k);
            Tile product = Tile.of(images).column(k);
            product.set(x);
            Blas.scale(product, masses[k]);
            ends.add(new OwnerTask.Publish(k, orders.round(), x, product, false));
        }
        int played = steps;
        return context.owners()
                .run(ends)
                .thenApply(
                        owners -> new GroupReport(orders.round(), owners, GroupReport.Search.NONE, multiplied, played));
    }

    /** With few batches one step each is too little, so it is repeated until the summary settles. */
    private void fold(BatchStream.Batch batch) {
        before.assign(Columns.of(basis, 0, kept));
        double[] earlier = Vectors.times(batch.share() - 1, masses);
        BiConsumer<INDArray, INDArray> times = (x, out) -> {
            batch.operator().multiply(x, out);
            multiplied += Columns.count(x);
            Blas.scale(Tile.of(out), batch.share());
            context.deflation().deflate(out, x, before, earlier, before, Deflation.ABOVE_ALL);
        };
        double goal = batch.share() == 1 ? setup.settings().tolerance() : SETTLED;
        int repeats = 0;
        while (step(times) > goal && ++repeats < MOST_REPEATS) {
            context.lanes().pause();
        }
    }

    /** Returns the largest relative residual of a wanted Ritz pair. */
    private double step(BiConsumer<INDArray, INDArray> times) {
        INDArray summary = Columns.of(basis, 0, kept);
        INDArray product = Columns.of(images, 0, kept);
        times.accept(summary, product);
        int dimension = kept
                + new Orthogonaliser(context.lanes())
                        .against(
                                Tile.of(summary),
                                Tile.of(Columns.of(basis, kept, 2 * kept).assign(product)));
        if (dimension > kept) {
            times.accept(Columns.of(basis, kept, dimension), Columns.of(images, kept, dimension));
        }
        Tile q = Tile.of(basis).columns(0, dimension);
        Tile w = Tile.of(images).columns(0, dimension);
        try (Arena arena = new Arena()) {
            Tile projected = arena.tile(dimension, dimension);
            context.tall().inner(projected, q, w);
            double[] values = Lapack.eigen(projected, context.lanes());
            Tile top = arena.tile(dimension, kept);
            for (int k = 0; k < kept; k++) {
                masses[k] = Math.max(0, values[dimension - 1 - k]);
                top.column(k).set(projected.column(dimension - 1 - k));
            }
            context.tall().rotate(q, top);
            context.tall().rotate(w, top);
        }
        // Keeping the product rather than the Ritz vector is one more power step, for free. Beyond the rank the
        // product is zero, and the Ritz vector stays, so that the summary keeps looking in every direction.
        double worst = 0;
        for (int k = 0; k < kept && masses[k] > 1e-12 * masses[0]; k++) {
            Tile x = Tile.of(basis).column(k);
            Tile image = Tile.of(images).column(k);
            Blas.add(x, -1 / masses[k], image);
            if (k < setup.placement().owners() && masses[k] > 1e-6 * masses[0]) {
                worst = Math.max(worst, Math.sqrt(Blas.dot(x, x)));
            }
            x.set(image);
        }
        Lapack.orthonormalise(Tile.of(summary));
        return worst;
    }

    /** A checkpoint holds the whole summary. */
    @Override
    public CompletableFuture<Pairs> pairs(int upTo, boolean forResult) {
        int count = forResult ? setup.placement().owners() : kept;
        return completedFuture(
                new Pairs(Columns.copyOf(Columns.of(basis, 0, count)), null, Arrays.copyOf(masses, count)));
    }
}
