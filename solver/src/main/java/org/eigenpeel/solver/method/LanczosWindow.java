package org.eigenpeel.solver.method;

import static java.util.concurrent.CompletableFuture.completedFuture;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.eigenpeel.solver.linalg.Arena;
import org.eigenpeel.solver.linalg.Tile;
import org.jspecify.annotations.Nullable;
import org.nd4j.linalg.api.ndarray.INDArray;

/**
 * Owners that share a {@link KrylovSpace}. A round's local steps grow it, and each multiplies a few vectors however many
 * owners move. That takes several times fewer products than a residual for each, in more passes over the data.
 */
final class LanczosWindow implements Window {

    // The shares of the spare columns that restarts keep in turn. With a fixed one, each would damp the same
    // eigenvalues.
    private static final double[] KEPT = {0.3, 0.55, 0.1, 0.45, 0.2, 0.65};

    private final Arena arena = new Arena();
    private final GroupContext context;
    private final Lanczos lanczos;
    private final KrylovSpace space;
    private final LockedProducts lockedProducts;
    private final Arena small = new Arena();
    private final List<OwnerStatus> owners = new ArrayList<>();
    private GroupReport.Search search = GroupReport.Search.NONE;
    private Spectrum spectrum = Spectrum.NONE;
    private KrylovSpace.@Nullable Ritz solved;
    private int first;
    private int moving;
    private int probe;
    private int depth;
    private int restarts;
    private int nextCheck;

    LanczosWindow(GroupContext context, Products products, Supplier<Estimates.Lower> lower) {
        this.context = context;
        lanczos = context.setup().iteration().lanczos();
        lockedProducts = new LockedProducts(context, products);
        arena.onClose(lockedProducts::close);
        arena.onClose(small::close);
        space = new KrylovSpace(
                context, products, () -> lower.get().vectors(), lanczos.window() + lanczos.spare(), widest(), arena);
        space.clear(lanczos.width());
    }

    private int widest() {
        return Math.max(lanczos.width(), lanczos.spare() / 3);
    }

    @Override
    public void begin(int firstOwner, int count, int probeNumber, boolean locks, Spectrum known) {
        if (probeNumber > 0 && probeNumber != probe) {
            // Each probe that follows a successful one is wider, as there may be many more copies to find.
            space.clear(Math.min(widest(), lanczos.width() << Math.min(8, probeNumber - 1)));
            depth = 0;
        } else if (firstOwner > first && space.dimension() > 0) {
            space.drop(firstOwner - first);
        }
        first = firstOwner;
        moving = count;
        probe = probeNumber;
        spectrum = known;
        nextCheck = Math.max(moving, space.dimension() + unconverged(owners) / 2);
    }

    private static int unconverged(List<OwnerStatus> pairs) {
        return (int) pairs.stream()
                .filter(pair -> pair.state() == OwnerStatus.State.MOVING)
                .count();
    }

    @Override
    public CompletableFuture<?> grow() {
        int end = Math.max(moving, space.dimension()) + lanczos.steps() * space.width();
        return Futures.repeat(() -> {
            if (space.room() == 0 || isFull() || space.dimension() >= end) {
                return completedFuture(false);
            }
            depth++;
            forgetRitzPairs();
            return space.step().thenApply(done -> !hasConverged());
        });
    }

    private boolean isFull() {
        return space.dimension() + space.width() > moving + lanczos.spare();
    }

    /** A pair takes a product or more, so the small problem is not worth solving after each step while many remain. */
    private boolean hasConverged() {
        if (probe > 0 || space.dimension() < nextCheck || isFull()) {
            return false;
        }
        KrylovSpace.Ritz ritz = ritzPairs();
        Spectrum known = knownFrom(ritz);
        long remaining = IntStream.range(0, moving)
                .filter(k -> ritz.residual(k) > 0.9 * known.lockGoal(ritz.values()[k]))
                .count();
        nextCheck = space.dimension() + (int) remaining / 2;
        return remaining == 0;
    }

    private KrylovSpace.Ritz ritzPairs() {
        if (solved == null) {
            solved = space.solve(BothEnds.areSearched(probe, context.setup()), small);
        }
        return solved;
    }

    private void forgetRitzPairs() {
        solved = null;
        small.close();
    }

    private Spectrum knownFrom(KrylovSpace.Ritz ritz) {
        return spectrum.with(
                Arrays.copyOf(ritz.values(), moving),
                Arrays.stream(ritz.values()).min().orElse(0));
    }

    @Override
    public CompletableFuture<?> handOutRitzPairs() {
        KrylovSpace.Ritz ritz = ritzPairs();
        spectrum = knownFrom(ritz);
        int guards = Math.min(space.width(), space.dimension() - moving);
        search = new GroupReport.Search(
                spectrum.lowest(),
                Arrays.copyOfRange(ritz.values(), moving, moving + guards),
                IntStream.range(moving, moving + guards)
                        .mapToDouble(ritz::residual)
                        .toArray(),
                probe,
                depth);
        int beyond =
                isFull() ? Math.max(guards, (int) (KEPT[restarts++ % KEPT.length] * lanczos.spare())) : lanczos.spare();
        space.restart(ritz, Math.min(space.dimension(), moving + beyond));
        forgetRitzPairs();
        owners.clear();
        // A few at a time, so that their products need no memory of their own.
        return Futures.repeat(() -> {
            int from = owners.size();
            int to = Math.min(moving, from + Math.min(widest(), 2 * space.width()));
            if (from == to) {
                return completedFuture(false);
            }
            Tile g = space.productsOf(from, to);
            return context.owners()
                    .run(IntStream.range(from, to)
                            .mapToObj(k -> new OwnerTask.Step(
                                    first + k, space.vectors().column(k), 0, g.column(k - from), 0, spectrum))
                            .toList())
                    .thenApply(owners::addAll);
        });
    }

    @Override
    public CompletableFuture<?> publish(int round, int lockable) {
        return context.publish(first, round, space.vectors().columns(0, moving), lockable)
                .thenAccept(published -> {
                    owners.clear();
                    owners.addAll(published);
                    int locking = (int)
                            published.stream().filter(OwnerStatus::isLocked).count();
                    lockedProducts
                            .roomFor(first, first + locking, spectrum)
                            .ifPresent(room -> space.writeProducts(0, room));
                });
    }

    @Override
    public int worthLocking(int ready, boolean othersWait) {
        return ready;
    }

    @Override
    public List<OwnerStatus> owners() {
        return owners;
    }

    @Override
    public GroupReport.Search search() {
        return search;
    }

    @Override
    public int copyVectors(Tile target) {
        int count = Math.min(space.dimension(), target.columns());
        context.tall().copy(target.columns(0, count), space.vectors().columns(0, count));
        return count;
    }

    @Override
    public CompletableFuture<Optional<INDArray>> productsOf(INDArray vectors) {
        return lockedProducts.of(vectors, spectrum, space.scratch());
    }

    @Override
    public void close() {
        arena.close();
    }
}
