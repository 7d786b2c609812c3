package org.eigenpeel.coordinator.plan;

import static java.util.Objects.requireNonNull;

import java.util.List;
import org.eigenpeel.protocol.Capacity;
import org.eigenpeel.solver.method.Lanczos;
import org.eigenpeel.solver.moments.SparseColumns;
import org.eigenpeel.solver.operator.Cost;
import org.eigenpeel.solver.operator.Matrix;
import org.eigenpeel.solver.operator.Route;
import org.eigenpeel.solver.rows.DenseRows;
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
    private static final double READ_BYTES = 1e9;
    private static final double DISK_BYTES = 1e9;
    private static final double RESULT_BYTES = 80e6;
    private static final double NETWORK_BYTES = 200e6;
    private static final double ROUND_SECONDS = 0.004;
    // An owner's messages in a round, before the JVM has compiled their code.
    private static final double OWNER_SECONDS = 0.0003;
    private static final double HOP_SECONDS = 0.003;
    private static final double JOIN_SECONDS = 0.1;
    private static final double BLOCK_BYTES = 8 * Memory.MB;
    private static final double AMPLE = 4;

    CandidatePlan with(int owners) {
        return new CandidatePlan(route, layout, nodes, groups, owners, search, input, direct, settings);
    }

    CandidatePlan withRows(double rows) {
        return new CandidatePlan(
                route, layout, nodes, groups, components, search, input.withRows(rows), direct, settings);
    }

    Cost cost() {
        return search.rough() ? Cost.onCopy(route, input) : Cost.of(route, input);
    }

    boolean dividesData() {
        return route.formsMatrix() || layout == Layout.SHARDED;
    }

    boolean fits() {
        boolean addressable = !input.sparse() || route.formsMatrix() || 64 * input.columns() < Integer.MAX_VALUE;
        return addressable && nodes.stream().allMatch(need()::fitsOn) && !(search.rough() && bytesOnDisk() > 0);
    }

    /** Everything but the data. */
    Memory need() {
        Cost cost = cost();
        double vector = 8 * cost.size();
        double width = widthOf(search.after(Lanczos.NONE));
        double perGroup =
                switch (settings.method()) {
                    case DAVIDSON -> search.numbers(cost.size(), components, width) / cost.size();
                    case INCREMENTAL -> 10.0 * components;
                    default -> 3 * width + (route == Route.STREAM ? 2.0 * components : components);
                };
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
                + input.threads() * (byColumns ? BLOCK_BYTES : 2 * block)
                + 8 * input.columns() * (byColumns ? 12 : 16 + 10 * input.threads());
        double rounds =
                cost.offHeap() + cost.offHeapPerVector() * width + groupsHere * vector * perGroup + vector * components;
        // The sums of a Gram matrix are gone before the long vectors are made, and their products before they are
        // copied.
        double offHeap = transfer
                + (route == Route.GRAM && (byColumns || input.sparse())
                        ? Math.max(rounds, vector * cost.size() + result) + 2 * input.threads() * BLOCK_BYTES
                        : rounds + (groups > 1 ? 4 : 2) * result + 2 * input.threads() * block);
        return new Memory(heap, offHeap);
    }

    private double batchBytes() {
        return Math.min(requireNonNull(settings.batch()) / input.rows(), 1) * input.bytes();
    }

    /** The memory left for data. */
    long budget(Capacity node) {
        if (route == Route.STREAM || node.memory() < Memory.LEAST) {
            return 0;
        }
        Memory need = need();
        return (long) (need.roomOn(node).offHeap() - need.offHeap());
    }

    /**
     * The memory set aside for a spare partial sum, which is 0 unless memory is ample. The need already has a sum for each
     * thread, so one thread's share of the need bounds it.
     */
    long spareSumBytes() {
        Memory need = need();
        double bytes = (need.heap() + need.offHeap()) / input.threads();
        Memory ample = new Memory(AMPLE * need.heap(), AMPLE * need.offHeap());
        return input.threads() > 1
                        && nodes.stream().allMatch(node -> ample.fitsOn(node) && budget(node) - bytes >= bytesKept())
                ? (long) bytes
                : 0;
    }

    /** The bytes of data that a node keeps, in memory or on disk. */
    double bytesKept() {
        if (route == Route.COVARIANCE
                || route == Route.GIVEN
                || route == Route.STREAM
                || (route == Route.GRAM && !input.sparse() && direct)) {
            return 0;
        }
        if (search.rough()) {
            return Float.BYTES * input.rows() * input.columns() / sharers();
        }
        if (route == Route.MATRIX && sharers() == 1 && Matrix.suitsTriangle(input.columns(), input.sparse())) {
            // Each block keeps the square on the diagonal whole.
            return input.bytes() * (1 + DenseRows.blockRows((int) input.columns()) / input.columns()) / 2;
        }
        return input.bytes() / (route.isByColumns(input.sparse()) && !direct ? 1 : sharers());
    }

    /** The bytes of those that the worst placed node has to read again in each pass. */
    double bytesOnDisk() {
        long least = nodes.stream().mapToLong(this::budget).min().orElseThrow();
        return Math.max(0, bytesKept() - Math.max(0, least));
    }

    double seconds() {
        Cost cost = cost();
        double threads = input.threads();
        double once = (cost.once() / sharers() + input.bytes() / READ_BYTES / (direct ? sharers() : 1)) / threads;
        once += 8 * input.columns() * components / RESULT_BYTES;
        if (route == Route.GRAM && input.sparse()) {
            // Each run of columns reads all the rows that are not held.
            once += 2 * bytesOnDisk() / DISK_BYTES * input.bytes() / 12 / SparseColumns.runEntries(input.rows());
        }
        if (nodes.size() > 1) {
            once += JOIN_SECONDS
                    + (route.formsMatrix() ? traffic(4 * cost.size() * cost.size()) : 0)
                    + (route.isShortSide() ? 8 * input.columns() * components / NETWORK_BYTES : 0);
        }
        if (route == Route.STREAM) {
            return once + settings.epochs() * 2 * cost.product().seconds(width(), false) / threads;
        }
        if (search.wholeSpace()) {
            return once
                    + Search.wholeSpaceSeconds(cost.size(), components, input.threads())
                    + cost.product().seconds(components, false) / threads;
        }
        return once + roundsSeconds();
    }

    double roundsSeconds() {
        return rounds() * roundSeconds();
    }

    /** The vectors that the rounds should multiply. */
    double products() {
        return rounds() * search.passes() * width();
    }

    /** The time for one of {@link #rounds}. */
    double roundSeconds() {
        Cost cost = cost();
        double width = width();
        boolean sharded = layout == Layout.SHARDED;
        double passes = settings.method().fromPaper() ? settings.localSteps() : search.passes();
        double cheapPasses = settings.method().fromPaper() ? 0 : passes - 1;
        double products = ((passes - cheapPasses) * cost.product().seconds(width, false)
                                + cheapPasses * cost.product().seconds(width, true))
                        / input.threads()
                        / (sharded ? nodes.size() : 1)
                + passes
                        * ((route.formsMatrix() ? 0 : bytesOnDisk() / DISK_BYTES)
                                + (sharded ? 2 * traffic(8 * cost.size() * width) : 0));
        double space = settings.method().fromPaper()
                ? 0
                : search.seconds(cost.size(), components, groups, width, input.threads());
        double groupsHere = Math.ceil((double) groups / hosts());
        return (sharded ? groups : groupsHere) * products
                + groupsHere * space
                + (search.isLanczos() ? 0 : ROUND_SECONDS + width * OWNER_SECONDS)
                + (hosts() > 1 ? traffic(8 * cost.size() * width * (hosts() - 1)) : 0);
    }

    /** The time for one stage of an exchange: the others deal and pass on, or add up and return, at most this much each. */
    private double traffic(double bytes) {
        return nodes.size() == 1
                ? 0
                : (nodes.size() == 2 ? 1 : 2) * (HOP_SECONDS + bytes / NETWORK_BYTES) + nodes.size() * HOP_SECONDS / 10;
    }

    double rounds() {
        if (settings.rounds() != null) {
            return settings.rounds();
        }
        if (settings.method().fromPaper()) {
            return 1000.0 / settings.localSteps();
        }
        return search.rounds(components, groups);
    }

    private int hosts() {
        return Math.min(groups, nodes.size());
    }

    private int sharers() {
        return dividesData() ? nodes.size() : 1;
    }

    /** The vectors in a group's block product. */
    private double width() {
        return widthOf(search);
    }

    private double widthOf(Search way) {
        int owners = (components + groups - 1) / groups;
        return switch (settings.method()) {
            case DAVIDSON -> way.width(cost().size(), owners);
            case INCREMENTAL -> 2.0 * owners;
            default -> owners + (route == Route.STREAM ? components : 0);
        };
    }

    String name() {
        return route == Route.STREAM ? cost().name() + " of " + settings.batch() : cost().name();
    }

    String searchWords() {
        return settings.method() == Method.DAVIDSON ? search.words(components) : "";
    }
}
