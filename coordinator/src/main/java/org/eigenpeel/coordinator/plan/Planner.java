package org.eigenpeel.coordinator.plan;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import org.eigenpeel.formats.Input;
import org.eigenpeel.formats.Table;
import org.eigenpeel.protocol.Capacity;
import org.eigenpeel.solver.linalg.BlasKernels;
import org.eigenpeel.solver.method.Lanczos;
import org.eigenpeel.solver.operator.Route;
import org.eigenpeel.solver.rows.Shape;
import org.eigenpeel.solver.settings.Layout;
import org.eigenpeel.solver.settings.ReadOptions;
import org.eigenpeel.solver.settings.SolverSettings;
import org.jspecify.annotations.Nullable;

/** Lists the ways to run a job, and picks the quickest that fits. */
public final class Planner {

    /** Narrows the choice to a route, such as "gram" or "rows+filter", so that tests and benchmarks can compare them. */
    public static final String FORCED_ROUTE = "eigenpeel.route";

    /** The same for the number of nodes, which a small job would otherwise leave idle. */
    public static final String FORCED_NODES = "eigenpeel.nodes";

    private static final int DEFAULT_COMPONENTS = 10;
    private static final int FIRST_OWNERS = 16;
    // A flat spectrum doubles the passes over dense rows, and costs a route that forms its matrix little.
    private static final double FLAT_RISK = 1.2;
    // That of genotypes is flat after the few components of their ancestry.
    private static final double GENOTYPE_RISK = 2.2;
    private static final double WORTH_A_CHANGE = 1.4;
    private static final double LEAST_SAVING = 0.3;
    private static final double LEAST_MISJUDGED = 1.2;
    private static final double MOST_MISJUDGED = 3;
    private static final int SMALL_GRAM = 500;

    private final Shape shape;
    private final SolverSettings settings;
    private final boolean given;
    private final int components;
    private final Candidates candidates;
    private boolean longSideOnly;
    private boolean warm;
    private boolean resumes;
    private @Nullable CandidatePlan best;

    /** Refuses options that do not suit the input. */
    public Planner(Input input, ReadOptions reading, SolverSettings settings, List<Capacity> cluster) {
        this(input, reading, settings, cluster, BlasKernels.IN_USE);
    }

    /** For nodes that all have these {@code kernels}. */
    Planner(Input input, ReadOptions reading, SolverSettings settings, List<Capacity> cluster, BlasKernels kernels) {
        this.settings = settings;
        given = !(input instanceof Table);
        shape = input instanceof Input.Products products
                ? new Shape(products.size(), products.size(), false, 0, List.of(), List.of())
                : ((Table) input).shape();
        Suitability.check(input, shape.columns(), reading, settings);
        int usual = settings.variance() == null ? DEFAULT_COMPONENTS : FIRST_OWNERS;
        components = settings.components() == null ? Math.min(usual, shape.columns()) : settings.components();
        // With nothing to go by, as on a pipe, the input is taken to be tall.
        double rows = shape.rows() == 0 ? 100.0 * shape.columns() : (double) shape.rows();
        double bytes =
                shape.rows() == 0 ? rows * (shape.sparse() ? 1200 : 8.0 * shape.columns()) : (double) shape.bytes();
        Route.Cells cells =
                input instanceof Table table ? CellKind.of(table, reading, settings, cluster.size()) : Route.Cells.ANY;
        int expected = settings.variance() == null
                ? components
                : Math.max(components, (int) (Math.min(rows, shape.columns()) * Math.pow(settings.variance(), 8) / 2));
        int threads = cluster.stream().mapToInt(Capacity::threads).min().orElseThrow();
        boolean byColumns = input instanceof Table table && table.byColumns() != null;
        Route.Input workload = new Route.Input(
                rows, shape.columns(), shape.sparse(), bytes, byColumns, cells, expected, threads, kernels);
        boolean rowsSplit = input instanceof Table table && table.splittable();
        Set<Route> onCopy =
                input instanceof Table table ? CellKind.routesOnCopy(table, settings, components) : Set.of();
        candidates = new Candidates(settings, workload, rowsSplit, onCopy, cluster, false);
    }

    private Planner(Planner other, Shape shape, Candidates candidates) {
        this.shape = shape;
        settings = other.settings;
        given = other.given;
        components = other.components;
        this.candidates = candidates;
        longSideOnly = other.longSideOnly;
        warm = other.warm;
        resumes = other.resumes;
    }

    /** A planner of the same job on other nodes, which does not look at the input again. */
    public Planner on(List<Capacity> nodes) {
        return new Planner(this, shape, candidates.on(nodes, candidates.input()));
    }

    /** The same on the first of these nodes, now that the rows have been counted. */
    public Planner withRows(long rows, int nodes) {
        Route.Input input = candidates.input().withRows((double) rows);
        Shape counted = new Shape(
                rows, shape.columns(), shape.sparse(), (long) input.bytes(), shape.columnNames(), shape.imageShape());
        return new Planner(this, counted, candidates.on(candidates.cluster().subList(0, nodes), input));
    }

    /** The same on this plan's nodes, now that a float32 copy has proved too coarse. */
    public Planner inFloat64() {
        return new Planner(this, shape, candidates.inFloat64(best().nodes().size()));
    }

    /** The rows beyond which the plan does not hold. Their number may be a guess, and a Gram matrix grows with its square. */
    public long mostRows() {
        if (best().route() != Route.GRAM) {
            return Long.MAX_VALUE;
        }
        double guess = candidates.input().rows();
        double rows = MOST_MISJUDGED * guess;
        while (rows > LEAST_MISJUDGED * guess && !best().withRows(rows).fits()) {
            rows /= LEAST_MISJUDGED;
        }
        return (long) Math.max(SMALL_GRAM, rows);
    }

    /** Whether the plan iterates in one group on one node, and the user has left the way to it. */
    public boolean isOpenToChange() {
        return candidates.isUntouched()
                && settings.layout() == null
                && best().nodes().size() == 1
                && best().groups() == 1
                && !best().search().wholeSpace();
    }

    /** The rounds' end, as the plan sees it. */
    public Outlook expected() {
        return new Outlook(
                candidates.components(),
                (long) best().with(candidates.components()).products(),
                1);
    }

    /** One whose plan forms a matrix or solves it whole, if starting again with that is much quicker; otherwise null. */
    public @Nullable Planner quickerFor(Outlook outlook) {
        CandidatePlan running = best().with(Math.max(outlook.components(), candidates.components()));
        Planner other = new Planner(this, shape, candidates.onSecondThoughts(running.components()));
        other.best = other
                .bestOfEachRoute(plan -> plan.search().wholeSpace()
                        || (plan.route().formsMatrix() && !running.route().formsMatrix()))
                .stream()
                .filter(plan -> plan.with(running.components()).fits())
                .min(Comparator.comparingDouble(CandidatePlan::seconds))
                .orElse(null);
        return other.best != null && WORTH_A_CHANGE * other.best.seconds() + LEAST_SAVING < outlook.secondsLeft(running)
                ? other
                : null;
    }

    /** Keeps the owners' vectors those of Σ itself, so that they can be compared with the truth in every round. */
    public void keepToLongSide() {
        longSideOnly = true;
    }

    /** Keeps to searches that can use a warm start's components, which the short side has no use for. */
    public void startFromComponents() {
        warm = true;
    }

    /** Keeps to searches that can go on from a checkpoint. */
    public void resume() {
        resumes = true;
    }

    public Shape shape() {
        return shape;
    }

    public Plan plan() {
        CandidatePlan plan = best();
        Memory need = plan.need();
        Search search = plan.search();
        int first = settings.variance() == null || settings.method().fromPaper()
                ? components
                : Math.min(
                        shape.columns(),
                        Math.max(plan.groups(), Math.min(search.mostMoving(), components * plan.groups())));
        long spare = plan.spareSumBytes();
        return new Plan(
                plan.route(),
                search.rough()
                        || (plan.route() == Route.COVARIANCE && plan.input().cells() == Route.Cells.FLOATS),
                plan.nodes().size(),
                plan.dividesData(),
                first,
                plan.groups(),
                search.window(),
                search.localSteps(),
                search.blocks(),
                search.isLanczos() ? search.lanczos().withStepsOf(plan.roundSeconds()) : Lanczos.NONE,
                search.wholeSpace(),
                plan.nodes().stream().map(node -> plan.budget(node) - spare).toList(),
                spare > 0,
                spare + (long) (need.heap() + need.offHeap() + plan.bytesKept() - plan.bytesOnDisk()),
                plan.seconds(),
                new PlanText(shape).line(plan));
    }

    /** Refuses a number of owners that has grown beyond what the plan's nodes can hold. */
    public void requireRoom(int owners) {
        if (owners > best().components() && !best().with(owners).fits()) {
            throw new PlanText(shape).tooLarge(best().with(owners), candidates.cluster());
        }
    }

    /** What the user should know about the memory they gave. */
    public List<String> notices() {
        return candidates.cluster().stream().anyMatch(node -> node.memory() < Memory.LEAST)
                ? List.of("The JVM and its libraries need about " + Memory.format(Memory.LEAST)
                        + ", more than --memory allows; no rows are kept in memory.")
                : List.of();
    }

    /** The estimates behind the plan, a line for each route, and then the plan. */
    public List<String> explain() {
        return new PlanText(shape).explain(bestOfEachRoute(), best());
    }

    private CandidatePlan best() {
        if (best == null) {
            best = pick(bestOfEachRoute());
        }
        if (!best.fits()) {
            throw new PlanText(shape).tooLarge(best, candidates.cluster());
        }
        return best;
    }

    private List<CandidatePlan> bestOfEachRoute() {
        List<CandidatePlan> plans = bestOfEachRoute(plan -> true);
        if (plans.isEmpty()) {
            throw Forced.now().noRoute();
        }
        return plans;
    }

    private List<CandidatePlan> bestOfEachRoute(Predicate<CandidatePlan> wanted) {
        List<CandidatePlan> plans = new ArrayList<>();
        Forced forced = Forced.now();
        for (Route route : Route.values()) {
            if (given
                    ? route == Route.GIVEN
                    : route.suits(settings, candidates.input()) && !(longSideOnly && route.isShortSide())) {
                List<CandidatePlan> ways = new ArrayList<>();
                for (CandidatePlan way : candidates.by(route)) {
                    // A share of variance may need far fewer owners than expected, so it is refused only once it has
                    // them.
                    CandidatePlan plan =
                            settings.variance() != null && !way.search().wholeSpace() && !way.fits()
                                    ? way.with(components)
                                    : way;
                    if (wanted.test(plan)
                            && forced.allows(plan, candidates.onCopy().contains(route))
                            && !((resumes || (warm && !route.isShortSide()))
                                    && plan.search().isLanczos())) {
                        ways.add(plan);
                    }
                }
                if (!ways.isEmpty()) {
                    plans.add(pick(ways));
                }
            }
        }
        return plans;
    }

    /** The quickest that fits, or else the smallest. */
    private CandidatePlan pick(List<CandidatePlan> plans) {
        CandidatePlan chosen = plans.get(0);
        double least = Double.POSITIVE_INFINITY;
        boolean anyFits = false;
        for (CandidatePlan plan : plans) {
            boolean fits = plan.fits();
            double score = fits ? preference(plan) : plan.need().total();
            if (fits == anyFits ? score < least : fits) {
                chosen = plan;
                least = score;
                anyFits = fits;
            }
        }
        return chosen;
    }

    // Where time hardly matters, the plainest way is the one to run: the covariance or the matrix, with no filter.
    private double preference(CandidatePlan plan) {
        boolean plain = plan.layout() == Layout.REPLICATED
                && (plan.route() == Route.COVARIANCE || plan.route() == Route.MATRIX);
        double seconds = plan.with(candidates.components()).seconds();
        boolean sweepsRows = !plan.input().sparse() && (plan.route() == Route.ROWS || plan.route() == Route.SHORT_SIDE);
        return seconds * (!sweepsRows ? 1 : settings.genotypeScale() ? GENOTYPE_RISK : FLAT_RISK)
                + (plain ? 0 : 0.05)
                + (plan.search().passes() > 1 || plan.search().isLanczos() ? 0.1 : 0);
    }
}
