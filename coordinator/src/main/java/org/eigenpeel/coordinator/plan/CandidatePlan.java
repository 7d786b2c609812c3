package org.eigenpeel.coordinator.plan;

import static java.util.Objects.requireNonNull;

import java.util.List;
import org.eigenpeel.protocol.Capacity;
import org.eigenpeel.solver.method.Iteration;
import org.eigenpeel.solver.operator.Route;
import org.eigenpeel.solver.settings.Layout;
import org.eigenpeel.solver.settings.Method;
import org.eigenpeel.solver.settings.SolverSettings;

/**
 * The cost model: the memory that one way of running a job needs on its busiest node, and the time it should take.
 *
 * @param nodes those that take part
 * @param components the owners that it is planned for
 * @param direct whether a node can read its share of the data without the rest
 */
record CandidatePlan(
        Route route,
        Layout layout,
        List<Capacity> nodes,
        int groups,
        int components,
        Search search,
        Route.Input input,
        boolean direct,
        SolverSettings settings) {

    // For one thread, or one node. Only their ratios to the routes' rates decide anything.
    private static final double SEARCH_RATE = 25e9;
    private static final double LAPACK_RATE = 11e9;
    private static final double READ_BYTES = 1e9;
    private static final double DISK_BYTES = 1e9;
    private static final double NETWORK_BYTES = 200e6;
    private static final double ROUND_SECONDS = 0.004;
    private static final double HOP_SECONDS = 0.003;
    private static final double JOIN_SECONDS = 0.1;
    // Between a spectrum that falls quickly and a flat one, which nothing shows beforehand.
    private static final double PLAIN_ROUNDS = 24;
    private static final double BLOCK_BYTES = 8 * Memory.MB;

    /** How the default method searches; see {@code Iteration}. */
    record Search(int window, int localSteps, int blocks, boolean wholeSpace) {}

    CandidatePlan with(int owners) {
        return new CandidatePlan(route, layout, nodes, groups, owners, search, input, direct, settings);
    }

    Route.Cost cost() {
        return route.cost(input);
    }

    boolean dividesData() {
        return route.formsMatrix() || layout == Layout.SHARDED;
    }

    boolean fits() {
        boolean addressable = !input.sparse() || route.formsMatrix() || 64 * input.columns() < Integer.MAX_VALUE;
        return addressable && nodes.stream().allMatch(need()::fitsOn);
    }

    /** Everything but the data. */
    Memory need() {
        Route.Cost cost = cost();
        double vector = 8 * cost.size();
        double width = width();
        double perGroup =
                switch (settings.method()) {
                    case DAVIDSON ->
                        search.wholeSpace()
                                ? 3 * cost.size() + 3.0 * components
                                : Math.min(cost.size() + 2 * width, search.blocks() * width) * 2
                                        + 3 * width
                                        + (search.localSteps() > 1 ? 2.5 * width + components / 2.0 : 0);
                    case INCREMENTAL -> 10.0 * components;
                    default -> 3 * width + (route == Route.STREAM ? 2.0 * components : components);
                };
        double small = settings.method() == Method.DAVIDSON && !search.wholeSpace()
                ? 8 * 6 * Math.pow(Math.min(cost.size(), 6 * width), 2)
                : 0;
        double groupsHere = Math.ceil((double) groups / hosts());
        // The coordinator, which may be on any node, gathers and rotates all K. Other groups' estimates come on the
        // heap.
        double result = 8 * input.columns() * components;
        double estimates = groups > 1 || settings.method().fromPaper() ? 4 * vector * components : 0;
        double transfer = nodes.size() == 1
                ? 0
                : (route.formsMatrix() ? 1.5 * vector * cost.size() : 3 * vector * width) + 2 * result;
        double block = Math.min(
                Math.max(BLOCK_BYTES, 8 * input.columns()), 8 * input.columns() * Math.min(1024, input.rows()));
        boolean byColumns = route.isByColumns(input.sparse()) && direct;
        double batch = route == Route.STREAM ? 2 * batchBytes() * (groups > 1 ? settings.localSteps() : 1) : 0;
        double heap = cost.heap()
                + cost.heapPerVector() * Math.min(width + 4, 24)
                + result
                + estimates
                + transfer
                + batch
                + input.threads() * (byColumns ? BLOCK_BYTES : block)
                + 8 * input.columns() * (byColumns ? 12 : 16 + 10 * input.threads());
        double rounds = cost.offHeap()
                + cost.offHeapPerVector() * width
                + groupsHere * (vector * perGroup + small)
                + vector * components;
        // The sums of a Gram matrix are gone before the long vectors are made, and their products before they are
        // copied.
        double offHeap = transfer
                + (route == Route.GRAM && byColumns
                        ? Math.max(rounds, vector * cost.size() + result) + 2 * input.threads() * BLOCK_BYTES
                        : rounds + (groups > 1 ? 4 : 2) * result + 2 * input.threads() * block);
        return new Memory(heap, offHeap);
    }

    private double batchBytes() {
        return Math.min(requireNonNull(settings.batch()) / input.rows(), 1) * input.bytes();
    }

    /** The memory left for data. */
    Plan.Budget budget(Capacity node) {
        if (route == Route.STREAM || node.memory() < Memory.LEAST) {
            return new Plan.Budget(0, 0);
        }
        Memory need = need();
        Memory room = need.roomOn(node, input.sparse() ? bytesKept() : 0);
        return new Plan.Budget((long) (room.offHeap() - need.offHeap()), (long) (room.heap() - need.heap()));
    }

    /** The bytes of data that a node keeps, in memory or on disk. */
    double bytesKept() {
        if (route == Route.COVARIANCE
                || route == Route.GIVEN
                || route == Route.STREAM
                || (route == Route.GRAM && direct)) {
            return 0;
        }
        return input.bytes() / (route.isByColumns(input.sparse()) && !direct ? 1 : sharers());
    }

    /** The bytes of those that the worst placed node has to read again in each pass. */
    double bytesOnDisk() {
        long least = nodes.stream()
                .map(this::budget)
                .mapToLong(budget -> input.sparse() ? budget.sparse() : budget.dense())
                .min()
                .orElseThrow();
        return Math.max(0, bytesKept() - Math.max(0, least));
    }

    double seconds() {
        Route.Cost cost = cost();
        double threads = input.threads();
        double once = (cost.once() / sharers() + input.bytes() / READ_BYTES / (direct ? sharers() : 1)) / threads;
        if (nodes.size() > 1) {
            once += JOIN_SECONDS
                    + (route.formsMatrix() ? traffic(4 * cost.size() * cost.size()) : 0)
                    + (route.isShortSide() ? 8 * input.columns() * components / NETWORK_BYTES : 0);
        }
        if (route == Route.STREAM) {
            return once + settings.epochs() * (2 * cost.pass() + 2 * cost.vector() * width()) / threads;
        }
        if (search.wholeSpace()) {
            return once
                    + (4.0 / 3 * cost.size() + 2.0 * components) * cost.size() * cost.size() / LAPACK_RATE / threads
                    + cost.vector() * components / threads;
        }
        return once + rounds() * roundSeconds(cost);
    }

    private double roundSeconds(Route.Cost cost) {
        double width = width();
        boolean sharded = layout == Layout.SHARDED;
        double passes = settings.method().fromPaper() ? settings.localSteps() : search.localSteps();
        double cheapPasses = settings.method().fromPaper() ? 0 : passes - 1;
        double products = (passes * cost.pass()
                                + width * ((passes - cheapPasses) * cost.vector() + cheapPasses * cost.singleVector()))
                        / input.threads()
                        / (sharded ? nodes.size() : 1)
                + passes
                        * ((route.formsMatrix() ? 0 : bytesOnDisk() / DISK_BYTES)
                                + (sharded ? 2 * traffic(8 * cost.size() * width) : 0));
        double columns = Math.min(cost.size(), search.blocks() * width);
        double locked = components > search.window() || groups > 1 ? components / 2.0 : 0;
        double space = settings.method().fromPaper()
                ? 0
                : cost.size()
                                * width
                                * (16 * columns + 4 * locked + 300 + cheapPasses * (2 * (locked + width) + 60))
                                / SEARCH_RATE
                                / input.threads()
                        + 5 * Math.pow(columns, 3) / LAPACK_RATE;
        double groupsHere = Math.ceil((double) groups / hosts());
        return (sharded ? groups : groupsHere) * products
                + groupsHere * space
                + ROUND_SECONDS
                + (hosts() > 1 ? traffic(8 * cost.size() * width * (hosts() - 1)) : 0);
    }

    /** The time for one stage of an exchange: the others deal and pass on, or add up and return, at most this much each. */
    private double traffic(double bytes) {
        return nodes.size() == 1
                ? 0
                : (nodes.size() == 2 ? 1 : 2) * (HOP_SECONDS + bytes / NETWORK_BYTES) + nodes.size() * HOP_SECONDS / 10;
    }

    /** The rounds to expect. Each extra group adds some, a narrow window needs more products, and a filter replaces rounds. */
    double rounds() {
        if (settings.rounds() != null) {
            return settings.rounds();
        }
        if (settings.method().fromPaper()) {
            return 1000.0 / settings.localSteps();
        }
        double turns =
                components <= search.window() ? 1 : 0.3 + (0.6 + 8.0 / search.window()) * components / search.window();
        double plain = PLAIN_ROUNDS * turns * (1 + (groups - 1) / 3.0);
        // A deeper search space leaves the filter less to do, most of all behind a narrow window.
        double depth = search.blocks() == 3 ? 1 : search.window() < Math.min(32, components) ? 0.65 : 0.85;
        return search.localSteps() == 1 ? plain : 2 + depth * plain * (1.3 / search.localSteps() + 0.04);
    }

    private int hosts() {
        return Math.min(groups, nodes.size());
    }

    private int sharers() {
        return dividesData() ? nodes.size() : 1;
    }

    /** The vectors in a group's block product. */
    private double width() {
        int owners = (components + groups - 1) / groups;
        return switch (settings.method()) {
            case DAVIDSON ->
                Iteration.widthFor((int) Math.min(Integer.MAX_VALUE, cost().size()), Math.min(owners, search.window()));
            case INCREMENTAL -> 2.0 * owners;
            default -> owners + (route == Route.STREAM ? components : 0);
        };
    }

    String name() {
        return route == Route.STREAM ? cost().name() + " of " + settings.batch() : cost().name();
    }

    /** Such as ", 45 at a time, 8 local steps". */
    String searchWords() {
        if (settings.method() != Method.DAVIDSON) {
            return "";
        }
        return search.wholeSpace()
                ? ", whole space"
                : (components > search.window() ? ", " + search.window() + " at a time" : "")
                        + (search.localSteps() > 1 ? ", " + search.localSteps() + " local steps" : "");
    }
}
