package org.eigenpeel.coordinator.plan;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.stream.IntStream;
import org.eigenpeel.protocol.Capacity;
import org.eigenpeel.solver.method.Iteration;
import org.eigenpeel.solver.method.Lanczos;
import org.eigenpeel.solver.operator.Cost;
import org.eigenpeel.solver.operator.Route;
import org.eigenpeel.solver.settings.Layout;
import org.eigenpeel.solver.settings.Method;
import org.eigenpeel.solver.settings.Schedule;
import org.eigenpeel.solver.settings.SolverSettings;

/**
 * The ways in which a job can run, as far as the user has left them open.
 *
 * @param onCopy the routes that may run on a float32 copy of the cells
 * @param wholeForFew whether the whole space is a candidate even if K is a small share of it
 */
record Candidates(
        SolverSettings settings,
        Route.Input input,
        boolean rowsSplit,
        Set<Route> onCopy,
        List<Capacity> cluster,
        boolean wholeForFew) {

    // With the guard vectors that Iteration.widthFor adds, these fill the vector registers.
    private static final int[] WINDOWS = {21, 29, 61, 125};

    private static final int[] LANCZOS_WIDTHS = {2, 4, 8};
    private static final int[] LANCZOS_SPARES = {1, 2, 4};
    private static final int LANCZOS_WINDOW = 256;

    // Solving the whole space at once is a candidate only if K is at least 1 / LARGE_SHARE of its size.
    private static final int LARGE_SHARE = 20;

    /** As many as the job is expected to need. */
    int components() {
        return input.components();
    }

    Candidates on(List<Capacity> nodes, Route.Input workload) {
        return new Candidates(settings, workload, rowsSplit, onCopy, nodes, wholeForFew);
    }

    Candidates inFloat64(int nodes) {
        return new Candidates(settings, input, rowsSplit, Set.of(), cluster.subList(0, nodes), wholeForFew);
    }

    /** Those of the first node, for a job whose rounds have proved dear. */
    Candidates onSecondThoughts(int needed) {
        return new Candidates(settings, input.withComponents(needed), rowsSplit, Set.of(), cluster.subList(0, 1), true);
    }

    /** Whether the default method runs with none of the options to which Lanczos or the whole space would give another meaning. */
    boolean isUntouched() {
        return settings.method() == Method.DAVIDSON
                && settings.rounds() == null
                && settings.groups() == null
                && settings.localSteps() == 1
                && settings.maxRounds() == null
                && settings.schedule() == Schedule.PARALLEL;
    }

    List<CandidatePlan> by(Route route) {
        List<CandidatePlan> plans = new ArrayList<>();
        boolean direct = route.isByColumns(input.sparse()) ? input.byColumns() : rowsSplit;
        for (Layout layout : Layout.values()) {
            for (int nodes : nodeCounts()) {
                for (int groups : groupCounts(nodes)) {
                    if (allows(route, layout, nodes, groups)) {
                        searches(route, layout, groups)
                                .forEach(search -> plans.add(new CandidatePlan(
                                        route,
                                        layout,
                                        cluster.subList(0, nodes),
                                        groups,
                                        components(),
                                        search,
                                        input,
                                        direct,
                                        settings)));
                    }
                }
            }
        }
        return plans;
    }

    private boolean allows(Route route, Layout layout, int nodes, int groups) {
        if (route == Route.GRAM && input.sparse() && nodes > 1) {
            // Sparse data is shared by rows, and a Gram matrix needs them all.
            return false;
        }
        boolean shardable = route == Route.ROWS
                || route == Route.MATRIX
                || (route == Route.SHORT_SIDE && !input.sparse() && settings.layout() == null);
        if (layout == Layout.SHARDED) {
            return shardable && (settings.layout() == Layout.SHARDED || (settings.layout() == null && nodes > 1));
        }
        boolean forbidden = settings.layout() == Layout.SHARDED && route != Route.GIVEN;
        // A replicated node has work only if it sums a share or hosts a group. Rows are not copied unless the user
        // asks.
        boolean allWork = route.formsMatrix() || nodes <= groups;
        boolean copiesRows =
                nodes > 1 && (route == Route.ROWS || route == Route.SHORT_SIDE) && settings.layout() == null;
        return !forbidden && allWork && !copiesRows;
    }

    /** A layout, a number of groups or one of the paper's methods asks for the nodes, whether or not they save time. */
    private List<Integer> nodeCounts() {
        int all = cluster.size();
        if (settings.layout() == Layout.SHARDED) {
            return List.of(all);
        }
        int least = Math.min(all, groupCounts(all).get(0));
        return IntStream.rangeClosed(least, all)
                .filter(nodes -> nodes <= 8 || nodes == least || nodes == all || Integer.bitCount(nodes) <= 2)
                .boxed()
                .toList();
    }

    private List<Integer> groupCounts(int nodes) {
        if (settings.groups() != null || settings.method() == Method.INCREMENTAL) {
            return List.of(Math.min(components(), Objects.requireNonNullElse(settings.groups(), 1)));
        }
        if (settings.schedule() == Schedule.SEQUENTIAL && settings.method() == Method.DAVIDSON) {
            return List.of(components());
        }
        boolean modelParallel = settings.layout() == Layout.REPLICATED
                || (settings.layout() == null
                        && (settings.method().fromPaper() || settings.schedule() == Schedule.ASYNC));
        return IntStream.of(modelParallel ? nodes : 1, modelParallel ? nodes : Math.min(2, nodes), nodes)
                .map(groups -> Math.min(components(), groups))
                .distinct()
                .boxed()
                .toList();
    }

    private List<Search> searches(Route route, Layout layout, int groups) {
        int steps = settings.localSteps();
        // A set number of rounds has to move every owner.
        if (settings.method() != Method.DAVIDSON || settings.rounds() != null) {
            return List.of(Search.residuals(
                    components(), settings.method() == Method.DAVIDSON ? steps : 1, Iteration.USUAL_BLOCKS));
        }
        List<Search> searches = new ArrayList<>();
        boolean mayFilter = steps == 1
                && groups == 1
                && layout == Layout.REPLICATED
                && !route.formsMatrix()
                && route != Route.GIVEN;
        for (int window : Arrays.stream(WINDOWS)
                .map(each -> windowNear(each * groups))
                .distinct()
                .toArray()) {
            searches.add(Search.residuals(window, steps, Iteration.USUAL_BLOCKS));
            if (mayFilter) {
                // A long filter on a shallow search space, or a shorter one on a deep one.
                searches.add(Search.residuals(window, 10, 3));
                searches.add(Search.residuals(window, 7, 5));
            }
        }
        if (isUntouched() && groups == 1) {
            searches.add(Search.NARROW);
            if (route != Route.GIVEN) {
                searches.addAll(lanczosSearches(route, mayFilter));
            }
            if (onCopy.contains(route) && settings.layout() == null) {
                searches.addAll(searchesOnCopy(route));
            }
            boolean atHand = route.formsMatrix() || (route == Route.MATRIX && layout == Layout.REPLICATED);
            if (atHand
                    && (wholeForFew
                            || (double) LARGE_SHARE * components()
                                    >= Cost.of(route, input).size())) {
                searches.add(Search.whole(components()));
            }
        }
        return searches;
    }

    private List<Search> lanczosSearches(Route route, boolean mayFilter) {
        List<Search> searches = new ArrayList<>();
        int window = windowNear(WINDOWS[1]);
        Search later =
                mayFilter ? Search.residuals(window, 10, 3) : Search.residuals(window, 1, Iteration.USUAL_BLOCKS);
        // A share of variance may need far more owners than expected.
        int owners = settings.variance() == null ? components() : Math.max(components(), LANCZOS_WINDOW / 4);
        for (int width : lanczosWidths(route)) {
            for (int times : LANCZOS_SPARES) {
                searches.add(later.after(Lanczos.of(Math.min(owners, LANCZOS_WINDOW), width, times)));
            }
            searches.add(Search.NARROW.after(Lanczos.of(Math.min(components(), LANCZOS_WINDOW / 4), width, 1)));
        }
        return searches;
    }

    private List<Search> searchesOnCopy(Route route) {
        int width = Cost.onCopy(route, input).product().leastWidth();
        return Arrays.stream(LANCZOS_SPARES)
                .mapToObj(times -> Search.onCopy(Lanczos.of(components(), width, times)))
                .toList();
    }

    private int[] lanczosWidths(Route route) {
        int least = Cost.of(route, input).product().leastWidth();
        return Arrays.stream(LANCZOS_WIDTHS).filter(width -> width >= least).toArray();
    }

    /** A window that would leave only a few owners waiting takes them all. */
    private int windowNear(int owners) {
        return 4L * owners >= 3L * components() && settings.variance() == null ? components() : owners;
    }
}
