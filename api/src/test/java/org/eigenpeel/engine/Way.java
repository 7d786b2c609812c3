package org.eigenpeel.engine;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.eigenpeel.coordinator.job.Job;
import org.eigenpeel.formats.Tables;
import org.eigenpeel.solver.result.Solution;
import org.eigenpeel.solver.settings.Layout;
import org.eigenpeel.solver.settings.ReadOptions;
import org.eigenpeel.solver.settings.SolverSettings;

/**
 * One way to run a job.
 *
 * @param route as the planner's property takes it
 * @param nodes 0 for the local engine
 * @param layout null, like {@code groups}, to leave it to the plan
 */
record Way(String route, int nodes, Layout layout, Integer groups, int localSteps) {

    /** A window that the planner considers for one group. */
    static final int NARROW_WINDOW = 21;

    private static List<Way> local(String... routes) {
        return Arrays.stream(routes)
                .map(route -> new Way(route, 0, null, null, 1))
                .toList();
    }

    /** For dense or sparse rows, when there are fewer rows than columns or not. */
    static List<Way> forRows(boolean isShort, boolean sparse) {
        List<Way> ways = new ArrayList<>(local("covariance+plain", "covariance+whole", "rows+plain", "rows+filter"));
        ways.addAll(local("covariance+lanczos+2", "rows+lanczos+4"));
        if (!sparse) {
            ways.addAll(local("rows+float32"));
            ways.add(new Way("rows+float32", 2, null, null, 1));
        }
        ways.add(new Way("rows+lanczos+8", 2, Layout.SHARDED, null, 1));
        ways.add(new Way("covariance+plain", 3, Layout.REPLICATED, null, 1));
        ways.add(new Way("covariance+whole", 2, null, null, 1));
        ways.add(new Way("rows+plain", 2, Layout.REPLICATED, null, 1));
        ways.add(new Way("rows+plain", 3, Layout.SHARDED, 2, 1));
        ways.add(new Way("rows+filter", 2, Layout.SHARDED, 1, 4));
        if (isShort) {
            ways.addAll(local("short-side+plain", "short-side+filter", "short-side+lanczos+4"));
            ways.addAll(local("gram+plain", "gram+whole"));
            ways.add(new Way("gram+whole", 1, null, null, 1));
            ways.add(new Way("short-side+plain", 2, Layout.REPLICATED, null, 1));
        }
        if (isShort && !sparse) {
            ways.addAll(local("short-side+float32"));
            ways.add(new Way("short-side+float32", 3, null, null, 1));
            ways.add(new Way("gram+plain", 2, Layout.REPLICATED, null, 1));
            ways.add(new Way("gram+whole", 3, null, null, 1));
            ways.add(new Way("short-side+plain", 2, null, 1, 1));
            ways.add(new Way("short-side+filter", 3, null, 1, 4));
        }
        return ways;
    }

    static List<Way> forMatrix() {
        List<Way> ways = new ArrayList<>(local("matrix+plain", "matrix+filter", "matrix+whole", "matrix+lanczos+4"));
        ways.add(new Way("matrix+lanczos+8", 3, Layout.SHARDED, null, 1));
        ways.add(new Way("matrix+whole", 1, null, null, 1));
        ways.add(new Way("matrix+plain", 3, Layout.REPLICATED, null, 1));
        ways.add(new Way("matrix+filter", 2, Layout.REPLICATED, null, 4));
        ways.add(new Way("matrix+plain", 2, Layout.SHARDED, 2, 1));
        ways.add(new Way("matrix+filter", 3, Layout.SHARDED, 1, 4));
        return ways;
    }

    /** The same with few owners moving at a time, so that most of them have to lock. */
    Way narrowed() {
        int count = groups != null ? groups : layout == Layout.REPLICATED ? nodes : 1;
        return new Way(route + "+" + NARROW_WINDOW * count, nodes, layout, count, localSteps);
    }

    /** Whether the local engine holds the data if it has room, and can do without. */
    boolean keepsData() {
        return nodes == 0
                && !route.contains("float32")
                && !route.startsWith("covariance")
                && !route.equals("gram+whole");
    }

    Solution solve(
            LocalEngine engine, TestCluster cluster, Path file, ReadOptions reading, SolverSettings.Builder asked) {
        SolverSettings.Builder settings = asked.layout(layout).groups(groups).localSteps(localSteps);
        List<String> inputs = List.of(file.toString());
        Job job = new Job("test", inputs, reading, settings.build(), null, null);
        return EngineTestBase.forced(
                route,
                Math.max(1, nodes),
                () -> nodes == 0
                        ? EngineTestBase.solve(engine, Tables.open(inputs, reading), job)
                        : TestCluster.solutionOf(cluster.run(inputs, reading, settings, nodes, null)));
    }

    @Override
    public String toString() {
        return route + (nodes == 0 ? "" : " on " + nodes) + (layout == null ? "" : " " + layout.label());
    }
}
