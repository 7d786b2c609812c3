package org.eigenpeel.solver.method;

import static java.util.Objects.requireNonNull;
import static java.util.concurrent.CompletableFuture.completedFuture;

import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import org.eigenpeel.solver.Operator;
import org.eigenpeel.solver.linalg.Blas;
import org.eigenpeel.solver.linalg.Columns;
import org.eigenpeel.solver.linalg.Scratch;
import org.eigenpeel.solver.linalg.Tile;
import org.eigenpeel.solver.operator.BatchStream;
import org.eigenpeel.solver.settings.Method;
import org.jspecify.annotations.Nullable;
import org.nd4j.linalg.api.ndarray.INDArray;

/** The group of the paper's methods. It multiplies its owners' vectors and makes their rank-one products, and no more. */
final class GradientGroup implements GroupRoutine {

    private final GroupContext context;
    private final GroupSetup setup;
    private final UpdateRule rule;
    private final @Nullable Products products;
    private final @Nullable BatchStream stream;
    private final INDArray vectors;
    private final INDArray images;
    private final INDArray gradients;
    private final Tile vectorColumns;
    private final Tile imageColumns;
    private final Tile gradientColumns;
    private final Scratch onBatch;
    private List<OwnerStatus> owners = List.of();
    private long multiplied;
    private int steps;

    /** It works on either {@code products} or a {@code stream}. */
    GradientGroup(GroupContext context, @Nullable Products products, @Nullable BatchStream stream) {
        this.context = context;
        this.products = products;
        this.stream = stream;
        setup = context.setup();
        rule = UpdateRule.of(setup.settings().method());
        int count = setup.placement().owners();
        vectors = context.arena().array(setup.size(), count);
        images = context.arena().array(setup.size(), count);
        gradients = context.arena().array(setup.size(), count);
        vectorColumns = Tile.of(vectors);
        imageColumns = Tile.of(images);
        gradientColumns = Tile.of(gradients);
        onBatch = new Scratch(context.arena());
        IntStream.range(0, count).forEach(i -> Tile.of(vectors).write(i, setup.startOf(setup.first() + i)));
    }

    @Override
    public CompletableFuture<GroupReport> play(Orders orders, Map<Integer, Estimate> published) {
        int count = Columns.count(vectors);
        int from = Math.max(0, Math.min(count, orders.firstMoving() - setup.first()));
        int to = Math.max(from, Math.min(count, orders.firstWaiting() - setup.first()));
        int localSteps = setup.settings().localSteps();
        CompletableFuture<?> moved;
        steps = 0;
        if (orders.firstWaiting() == 0 || (stream == null && from == to)) {
            // The opening round only measures the start vectors.
            steps = localSteps;
            moved = orders.opening() && stream == null ? multiply(0, count) : completedFuture(true);
        } else {
            moved = Futures.repeat(() -> step(from, to, published).thenApply(done -> done && ++steps < localSteps));
        }
        List<OwnerTask.Publish> ends = IntStream.range(0, count)
                .mapToObj(i -> new OwnerTask.Publish(
                        setup.first() + i,
                        orders.round(),
                        vectorColumns.column(i),
                        stream == null ? imageColumns.column(i) : null,
                        false))
                .toList();
        return Futures.then(moved, () -> context.owners().run(ends)).thenApply(answers -> {
            owners = answers;
            return new GroupReport(orders.round(), answers, GroupReport.Search.NONE, multiplied, steps);
        });
    }

    /** One local step of the owners in these columns. It gives false if the stream has ended. */
    private CompletableFuture<Boolean> step(int from, int to, Map<Integer, Estimate> published) {
        BatchStream.Batch batch = stream == null ? null : stream.next();
        if (from == to || (stream != null && batch == null)) {
            return completedFuture(batch != null);
        }
        int below = setup.first() + to - 1;
        Estimates.Lower estimates = context.estimates().load(published, below);
        INDArray x = Columns.of(vectors, from, to);
        INDArray product = Columns.of(images, from, to);
        UpdateRule.Lower lower = batch == null
                ? new UpdateRule.Lower(
                        estimates.vectors(),
                        estimates.values(),
                        () -> context.estimates().products(below))
                : measure(batch.operator(), x, product, estimates);
        INDArray g = Columns.of(gradients, from, to).assign(product);
        if (below > 0) {
            rule.deflate(context.deflation(), g, x, product, lower, setup.first() + from);
        }
        List<OwnerTask.Step> tasks = IntStream.range(from, to)
                .mapToObj(i -> new OwnerTask.Step(
                        setup.first() + i,
                        vectorColumns.column(i),
                        Blas.dot(vectorColumns.column(i), imageColumns.column(i)),
                        gradientColumns.column(i),
                        0,
                        Spectrum.NONE))
                .toList();
        // The product that gives λ at the end of one step is the one that starts the next, except on a new batch.
        return Futures.then(
                context.owners().run(tasks), () -> batch == null ? multiply(from, to) : completedFuture(true));
    }

    private CompletableFuture<Boolean> multiply(int from, int to) {
        multiplied += to - from;
        return requireNonNull(products)
                .multiply(Columns.of(vectors, from, to), Columns.of(images, from, to))
                .thenApply(done -> true);
    }

    /** Multiplies x by a batch, and in the same product measures each lower λⱼ again, unless the rule has no use for it. */
    private UpdateRule.Lower measure(Operator batch, INDArray x, INDArray product, Estimates.Lower estimates) {
        int count = Columns.count(x);
        int again = setup.settings().method() == Method.EIGENGAME_MU ? 0 : estimates.values().length;
        Tile both = onBatch.tile(setup.size(), 2 * (count + again), false);
        Tile in = both.columns(0, count + again);
        Tile out = both.columns(count + again, both.columns());
        in.columns(0, count).set(Tile.of(x));
        in.columns(count, count + again).set(Tile.of(estimates.vectors()).columns(0, again));
        batch.multiply(in.array(), out.array());
        multiplied += count + again;
        Tile.of(product).set(out.columns(0, count));
        double[] values = estimates.values().clone();
        IntStream.range(0, again).forEach(j -> values[j] = Blas.dot(in.column(count + j), out.column(count + j)));
        return new UpdateRule.Lower(
                estimates.vectors(),
                values,
                () -> out.columns(count, count + again).array());
    }

    @Override
    public CompletableFuture<Pairs> pairs(int upTo, boolean forResult) {
        return completedFuture(
                stream == null
                        ? new Pairs(Columns.copyOf(vectors), forResult ? Columns.copyOf(images) : null, new double[0])
                        : new Pairs(
                                Columns.copyOf(vectors),
                                null,
                                owners.stream().mapToDouble(OwnerStatus::value).toArray()));
    }
}
