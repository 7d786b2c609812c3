package org.eigenpeel.solver.method;

import static java.util.concurrent.CompletableFuture.completedFuture;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import org.eigenpeel.solver.linalg.Columns;
import org.eigenpeel.solver.linalg.Lapack;
import org.eigenpeel.solver.linalg.Tile;
import org.eigenpeel.solver.rows.Share;
import org.jspecify.annotations.Nullable;
import org.nd4j.linalg.api.ndarray.INDArray;

/**
 * The default method's group: a window of owners grows a shared search space, and each
 * gets back one of its Ritz vectors. Owners lock in order. A locked vector leaves the space, and from then on it is only the
 * owners' deflation that keeps them off it.
 */
final class DavidsonGroup implements GroupRoutine {

    private final GroupContext context;
    private final GroupSetup setup;
    private final Products exact;
    private final Products products;
    private final boolean isRough;
    private final int seats;
    private final List<OwnerStatus> locked = new ArrayList<>();
    private Map<Integer, Estimate> published = Map.of();
    private @Nullable Window window;
    private double lowest;
    private long multiplied;

    /** With {@code rough} products the rounds take those, and only the result takes the {@code exact} ones. */
    DavidsonGroup(GroupContext context, Products exact, @Nullable Products rough) {
        this.context = context;
        setup = context.setup();
        this.exact = counted(exact);
        products = counted(rough == null ? exact : rough);
        isRough = rough != null;
        Iteration iteration = setup.iteration();
        seats = iteration.isLanczos()
                        || (iteration.variance() != null && setup.placement().last())
                ? iteration.mostMoving()
                : Math.min(iteration.mostMoving(), setup.placement().owners());
        context.arena().onClose(this::closeWindow);
    }

    private Products counted(Products operator) {
        return (x, out) -> {
            multiplied += Columns.count(x);
            return operator.multiply(x, out);
        };
    }

    @Override
    public CompletableFuture<GroupReport> play(Orders orders, Map<Integer, Estimate> estimates) {
        published = estimates;
        if (window != null) {
            locked.addAll(window.owners().stream().filter(OwnerStatus::isLocked).toList());
        }
        int next = setup.first() + locked.size();
        // This comes first, as the estimates of the owners that have just locked still lie in the window's vectors.
        Estimates.Lower lower = lower();
        int limit = Math.min(setup.end(), orders.firstWaiting());
        int reach = (locked.isEmpty() ? orders.firstMoving() : next)
                + setup.iteration().mostMoving();
        int moving = Math.max(0, Math.min(seats, Math.min(limit, reach) - next));
        int probe = next == orders.firstWaiting() && next < setup.end() ? orders.probe() : 0;
        if (moving == 0 && probe == 0) {
            closeWindow();
            return completedFuture(report(orders, GroupReport.Search.NONE));
        }
        if (window == null) {
            window = setup.iteration().isLanczos()
                    ? new LanczosWindow(context, products, this::lower)
                    : new DavidsonWindow(context, products, this::lower, seats, !isRough);
        }
        Window open = window;
        boolean locks = orders.locks() || !setup.placement().last();
        boolean othersWait = next + moving < limit || orders.firstWaiting() > reach;
        open.begin(
                lower.values().length, moving, probe, locks, orders.spectrum().with(new double[0], lowest));

        CompletableFuture<?> grown = open.grow();
        CompletableFuture<?> measured = Futures.then(grown, open::handOutRitzPairs);
        CompletableFuture<?> ended =
                Futures.then(measured, () -> open.publish(orders.round(), locks ? lockable(open, othersWait) : 0));
        return ended.thenApply(done -> report(orders, open.search()));
    }

    /** The estimates of all owners below the first that is not locked. */
    private Estimates.Lower lower() {
        return context.estimates().load(published, setup.first() + locked.size());
    }

    /** How many owners may lock. */
    private int lockable(Window open, boolean othersWait) {
        boolean lowerGroupsLocked = IntStream.range(0, setup.first())
                .mapToObj(published::get)
                .allMatch(estimate -> estimate != null && estimate.locked());
        int ready = (int) open.owners().stream()
                .takeWhile(owner -> owner.state() == OwnerStatus.State.READY)
                .count();
        return lowerGroupsLocked ? open.worthLocking(ready, othersWait) : 0;
    }

    private GroupReport report(Orders orders, GroupReport.Search search) {
        lowest = Math.min(lowest, search.lowest());
        List<OwnerStatus> started = new ArrayList<>(locked);
        if (window != null) {
            started.addAll(window.owners());
        }
        return new GroupReport(
                orders.round(),
                started,
                new GroupReport.Search(
                        lowest, search.guards(), search.guardResiduals(), search.probe(), search.depth()),
                multiplied,
                1);
    }

    @Override
    public CompletableFuture<Pairs> pairs(int upTo, boolean forResult) {
        int count = Math.min(setup.end(), upTo) - setup.first();
        if (count <= 0) {
            return completedFuture(Pairs.NONE);
        }
        INDArray vectors = Columns.detached(setup.size(), count, false);
        Tile all = Tile.of(vectors);
        int fixed = Math.min(count, locked.size());
        if (fixed > 0) {
            all.columns(0, fixed).set(Tile.of(lower().vectors()).columns(setup.first(), setup.first() + fixed));
        }
        int known = fixed + (window == null ? 0 : window.copyVectors(all.columns(fixed, count)));
        if (known < count) {
            // The run was cut short before these owners started.
            IntStream.range(known, count).forEach(k -> all.write(k, setup.random(Integer.MAX_VALUE - k)));
            Lapack.orthonormalise(all);
        }
        if (!forResult) {
            return completedFuture(new Pairs(vectors, null, new double[0]));
        }
        CompletableFuture<Optional<INDArray>> kept = window == null || known < count || isRough
                ? completedFuture(Optional.empty())
                : window.productsOf(vectors);
        return kept.thenCompose(images -> images.isPresent() ? completedFuture(images.get()) : multiplyAll(vectors))
                .thenApply(images -> new Pairs(vectors, images, new double[0]));
    }

    private CompletableFuture<INDArray> multiplyAll(INDArray vectors) {
        int count = Columns.count(vectors);
        INDArray images = Columns.detached(setup.size(), count, false);
        int width = isRough ? count : setup.iteration().productWidth(setup.size(), seats);
        int parts = (count + width - 1) / width;
        AtomicInteger done = new AtomicInteger();
        return Futures.repeat(() -> {
                    Share part = new Share(done.getAndIncrement(), parts);
                    int from = (int) part.from(count);
                    int to = (int) part.to(count);
                    return exact.multiply(Columns.of(vectors, from, to), Columns.of(images, from, to))
                            .thenApply(product -> to < count);
                })
                .thenApply(finished -> images);
    }

    private void closeWindow() {
        if (window != null) {
            window.close();
            window = null;
        }
    }
}
