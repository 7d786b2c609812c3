package org.eigenpeel.solver.method;

import static java.util.concurrent.CompletableFuture.completedFuture;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.eigenpeel.solver.linalg.Arena;
import org.eigenpeel.solver.linalg.Columns;
import org.eigenpeel.solver.linalg.Tile;
import org.nd4j.linalg.api.ndarray.INDArray;

/** Owners and their guards whose residuals grow a {@link SearchSpace}. Column i is the i-th of them. */
final class DavidsonWindow implements Window {

    private static final int PROBE_WIDTH = 8;
    private static final double STEEP = 0.5;

    private final Arena arena = new Arena();
    private final GroupContext context;
    private final GroupSetup setup;
    private final Products products;
    private final Supplier<Estimates.Lower> lower;
    private final int seats;
    private final boolean guarded;
    private final SearchSpace space;
    private final Parking parking;
    private final ChebyshevFilter filter;
    private final FilterChoice filterChoice;
    private final INDArray vectors;
    private final INDArray residuals;
    private final Tile vectorColumns;
    private final Tile residualColumns;
    private List<OwnerStatus> columns = List.of();
    private Spectrum spectrum = Spectrum.NONE;
    private boolean locks;
    private int next;
    private int started;
    private int moving;
    private int width;
    private int leaving;
    private int probe;
    private int depth;
    private int drawn;
    private double lowest = Double.MAX_VALUE;
    private double edge;

    /** Owners that only refine their start vectors are not {@code guarded}: guards would bring rough products' errors back. */
    DavidsonWindow(
            GroupContext context, Products products, Supplier<Estimates.Lower> lower, int seats, boolean guarded) {
        this.guarded = guarded;
        this.context = context;
        this.products = products;
        this.lower = lower;
        this.seats = seats;
        setup = context.setup();
        int most = Iteration.widthFor(setup.size(), seats);
        space = new SearchSpace(setup.size(), most, setup.iteration(), context.lanes(), arena);
        parking = new Parking(context, space, lower);
        filter = new ChebyshevFilter(context, products, arena);
        filterChoice = new FilterChoice(setup);
        vectors = arena.array(setup.size(), most);
        residuals = arena.array(setup.size(), most);
        vectorColumns = Tile.of(vectors);
        residualColumns = Tile.of(residuals);
    }

    @Override
    public List<OwnerStatus> owners() {
        return columns.subList(0, Math.min(moving, columns.size()));
    }

    @Override
    public void begin(int first, int count, int probeNumber, boolean locking, Spectrum known) {
        leaving = columns.isEmpty() ? 0 : first - next;
        if (probeNumber > 0 && probeNumber != probe) {
            space.clear();
            columns = List.of();
            leaving = 0;
            filterChoice.startAgain();
            depth = 0;
        }
        next = first;
        moving = count;
        probe = probeNumber;
        locks = locking;
        spectrum = known.with(owners().stream().mapToDouble(OwnerStatus::value).toArray(), 0);
        // Each probe that follows a successful one is wider, as there may be many more copies to find.
        int usual = guarded ? Iteration.widthFor(setup.size(), moving) : moving;
        int wanted = probe > 0 ? PROBE_WIDTH << Math.min(8, probe - 1) : usual;
        width = Math.min(wanted, Math.min(Columns.count(vectors), setup.size() - next));
    }

    /** Adds the residuals that are worth a product, and a start vector for each newcomer. */
    @Override
    public CompletableFuture<?> grow() {
        List<OwnerStatus> staying = columns.subList(leaving, Math.min(columns.size(), leaving + width));
        int firstNew = Math.max(started, next);
        int newOwners = Math.max(0, next + moving - firstNew);
        started = firstNew + newOwners;
        long parked = staying.stream()
                .filter(pair -> pair.state() == OwnerStatus.State.OVERLAPPING && pair.residual() <= goalOf(pair))
                .count();
        int fresh = (int) Math.max(newOwners, Math.min(width, width - staying.size() + parked));
        int[] worthwhile = IntStream.range(0, staying.size())
                .filter(i -> staying.get(i).residual() > goalOf(staying.get(i)))
                .toArray();
        boolean guardsAlone = probe == 0 && fresh == 0 && worthwhile.length > 0 && worthwhile[0] >= moving;
        int[] handedIn = guardsAlone ? new int[0] : worthwhile;
        int count = handedIn.length + fresh;

        if (leaving > 0 || space.isTooFullFor(count)) {
            space.restart(leaving, next);
        }
        parking.update(next, leaving, spectrum.shift());
        if (count == 0) {
            return completedFuture(true);
        }
        INDArray directions = space.nextDirections(count);
        Tile target = Tile.of(directions);
        int firstDrawn = drawn - newOwners;
        drawn += fresh - newOwners;
        context.tall().forEachColumn(setup.size(), count, i -> {
            int newcomer = i - handedIn.length;
            if (newcomer < 0) {
                target.column(i).set(Tile.of(residuals).column(leaving + handedIn[i]));
            } else {
                target.write(
                        i,
                        newcomer < newOwners
                                ? setup.startOf(firstNew + newcomer)
                                : setup.random(firstDrawn + newcomer));
            }
        });
        depth++;
        if (fresh > 0) {
            parking.removeFrom(Columns.of(directions, handedIn.length, count), 1);
        }
        if (handedIn.length == 0) {
            return expand(count);
        }
        return Futures.then(
                takeLocalSteps(Columns.of(directions, 0, handedIn.length), handedIn, staying), () -> expand(count));
    }

    /** Filters or damps the residuals that were {@code handed} in by some of the pairs that are {@code staying}. */
    private CompletableFuture<?> takeLocalSteps(INDArray handed, int[] handedIn, List<OwnerStatus> staying) {
        OwnerStatus first = staying.get(handedIn[0]);
        ChebyshevFilter.Steps steps = filterChoice.next(
                new FilterChoice.Block(
                        staying,
                        Math.max(1, moving),
                        edge,
                        lowest,
                        spectrum.goals().norm()),
                next + handedIn[0],
                first.residual(),
                this::goalOf);
        if (steps == null) {
            dampLocked(handed, first.value());
            return completedFuture(true);
        }
        depth += steps.degree() / 2;
        return filter.apply(
                handed,
                Arrays.stream(handedIn).mapToObj(staying::get).toList(),
                steps,
                lower.get(),
                parking.shift(),
                Columns.of(vectors, leaving, leaving + staying.size()),
                staying.stream().mapToDouble(OwnerStatus::value).toArray());
    }

    /** The residual below which a pair is left alone. */
    private double goalOf(OwnerStatus pair) {
        if (probe > 0) {
            return spectrum.goals().floor() / 4;
        }
        return locks ? spectrum.lockGoal(pair.value()) * 0.9 : spectrum.goals().of(pair.value()) / 2;
    }

    /** Far down a steep spectrum σ dwarfs the wanted values, and a residual's part along the locked vectors would swamp the rest. */
    private void dampLocked(INDArray handed, double value) {
        double spread = Math.abs(value) - spectrum.lowest();
        double kept = spread / (Math.abs(value) - parking.shift());
        // Past the rank the rest is only rounding error. Some rounds go undamped, for when little else is left.
        if (kept < STEEP && depth % 3 != 0 && spread > spectrum.goals().floor() / 4) {
            parking.removeFrom(handed, 1 - kept);
        }
    }

    /** Multiplies the new directions, and deflates the products by the group's locked estimates. */
    private CompletableFuture<?> expand(int count) {
        int from = space.dimension();
        CompletableFuture<?> expanded =
                space.expand(count, (x, g) -> products.multiply(x, g).thenRun(() -> parking.deflate(g, x, from)));
        return Futures.then(expanded, () -> {
            // Start vectors can repeat one another, as after a restart with other groups.
            int lacking = width - space.dimension();
            if (lacking <= 0) {
                return completedFuture(true);
            }
            INDArray directions = space.nextDirections(lacking);
            Tile target = Tile.of(directions);
            IntStream.range(0, lacking).forEach(i -> target.write(i, setup.random(drawn++)));
            parking.removeFrom(directions, 1);
            return expand(lacking).thenApply(done -> true);
        });
    }

    @Override
    public CompletableFuture<?> handOutRitzPairs() {
        int first = setup.first();
        Estimates.Lower estimates = lower.get();
        double[] weights = estimates.weights(0, next, parking.shift());
        System.arraycopy(estimates.weights(0, first, spectrum.shift()), 0, weights, 0, first);
        List<OwnerTask.Step> steps = new ArrayList<>();
        try (Arena small = new Arena()) {
            INDArray lowerGroups = Columns.of(estimates.vectors(), 0, first);
            if (first > 0) {
                context.tall().inner(space.overlaps(0, 0, first), space.basis(), Tile.of(lowerGroups));
            }
            RitzPairs ritz = new RitzPairs(
                    space, weights, first, parking.shift(), setup.settings().which(), context.lanes(), small);
            // The images are not deflated by lower groups, so a later group could not measure its copies.
            if (probe == 0 && first == 0) {
                ritz.refineCopies(space, width, spectrum.goals(), context.lanes(), small);
            } else if (BothEnds.areSearched(probe, setup)) {
                ritz.keepBothEnds();
            }
            space.remember(ritz);
            edge = ritz.edge(Math.max(width, (2 * setup.iteration().keptBlocks() - 1) * width / 2));
            lowest = Math.min(lowest, ritz.lowest());
            INDArray x = Columns.of(vectors, 0, width);
            INDArray g = Columns.of(residuals, 0, width);
            context.tall().combine(Tile.of(x), space.basis(), space.leading(width));
            context.tall().combine(Tile.of(g), space.images(), space.leading(width));
            if (first > 0) {
                context.deflation()
                        .deflate(g, x, lowerGroups, Arrays.copyOf(weights, first), small.array(width, first));
            }
            Spectrum known = spectrum.with(ritz.values(moving), lowest);
            for (int i = 0; i < width; i++) {
                steps.add(new OwnerTask.Step(
                        next + i, vectorColumns.column(i), 0, residualColumns.column(i), ritz.overlap(i), known));
            }
        }
        List<OwnerStatus> guards = steps.subList(moving, width).stream()
                .map(step -> new RitzOwner().step(step))
                .toList();
        return context.owners()
                .run(steps.subList(0, moving))
                .thenAccept(owners -> columns =
                        Stream.concat(owners.stream(), guards.stream()).toList());
    }

    @Override
    public CompletableFuture<?> publish(int round, int lockable) {
        return context.publish(next, round, vectorColumns.columns(0, moving), lockable)
                .thenAccept(owners -> columns = Stream.concat(
                                owners.stream(), columns.stream().skip(moving))
                        .toList());
    }

    /** Each change costs a rotation of the basis, so they go several at a time. A filter rotates it in every round anyway. */
    @Override
    public int worthLocking(int ready, boolean othersWait) {
        int batch = setup.iteration().localSteps() > 1 ? 1 : seats / 4;
        return ready == owners().size() || (othersWait && ready >= batch) ? ready : 0;
    }

    @Override
    public GroupReport.Search search() {
        List<OwnerStatus> guards = columns.subList(moving, width).stream()
                .takeWhile(guard -> guard.state() != OwnerStatus.State.OVERLAPPING)
                .toList();
        return new GroupReport.Search(
                lowest,
                guards.stream().mapToDouble(OwnerStatus::value).toArray(),
                guards.stream().mapToDouble(OwnerStatus::residual).toArray(),
                probe,
                depth);
    }

    @Override
    public int copyVectors(Tile target) {
        int count = Math.min(width, target.columns());
        target.columns(0, count).set(Tile.of(vectors).columns(0, count));
        return count;
    }

    @Override
    public CompletableFuture<Optional<INDArray>> productsOf(INDArray ritzVectors) {
        if (next > setup.first()) {
            return completedFuture(Optional.empty());
        }
        INDArray images = Columns.detached(setup.size(), Columns.count(ritzVectors), false);
        context.tall().combine(Tile.of(images), space.images(), space.leading(Columns.count(images)));
        return completedFuture(Optional.of(images));
    }

    @Override
    public void close() {
        arena.close();
    }
}
