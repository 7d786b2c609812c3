package org.eigenpeel.engine;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.ExecutionException;
import java.util.function.Supplier;
import org.eigenpeel.coordinator.job.Job;
import org.eigenpeel.coordinator.plan.Planner;
import org.eigenpeel.formats.BlockReader;
import org.eigenpeel.formats.Table;
import org.eigenpeel.formats.Tables;
import org.eigenpeel.solver.Reference;
import org.eigenpeel.solver.result.Solution;
import org.eigenpeel.solver.rows.RowBlock;
import org.eigenpeel.solver.rows.Share;
import org.eigenpeel.solver.settings.ReadOptions;
import org.eigenpeel.solver.settings.Resources;
import org.eigenpeel.solver.settings.SolverSettings;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Timeout;

/** One engine for all of a class's tests. */
@Timeout(120)
abstract class EngineTestBase {
    static final Resources RESOURCES = new Resources(4L << 30, 2);
    static LocalEngine engine;

    @BeforeAll
    static void startEngine() {
        engine = new LocalEngine(RESOURCES);
    }

    @AfterAll
    static void stopEngine() {
        engine.close();
    }

    static SolverSettings.Builder top(int components) {
        return SolverSettings.builder().components(components);
    }

    static Job job(SolverSettings.Builder settings, double[][] truth, double[][] warmStart) {
        return new Job("test", List.of(), ReadOptions.DEFAULTS, settings.build(), truth, warmStart);
    }

    static Solution solve(double[][] input, SolverSettings.Builder settings) {
        return solve(input, job(settings, null, null));
    }

    static Solution solve(double[][] input, Job job) {
        return solve(engine, Tables.of(input, job.readOptions()), job);
    }

    static Solution solve(LocalEngine on, Table input, Job job) {
        try (input) {
            RunningJob running = on.start(job, input, event -> {});
            try {
                return running.result().get();
            } catch (InterruptedException e) {
                running.cancel();
                running.result().exceptionally(failure -> null).join();
                throw new AssertionError("The job hangs", e);
            }
        } catch (ExecutionException e) {
            throw (RuntimeException) e.getCause();
        }
    }

    /** Runs {@code work} with the plan held to a route, such as "rows+filter", and to a number of nodes. */
    static <T> T forced(String route, int nodes, Supplier<T> work) {
        System.setProperty(Planner.FORCED_ROUTE, route);
        System.setProperty(Planner.FORCED_NODES, String.valueOf(nodes));
        try {
            return work.get();
        } finally {
            System.clearProperty(Planner.FORCED_ROUTE);
            System.clearProperty(Planner.FORCED_NODES);
        }
    }

    static Table open(Path file) {
        assumeTrue(Files.exists(file), "needs " + file);
        return Tables.open(List.of(file.toString()), ReadOptions.DEFAULTS);
    }

    static double[][] rowsOf(Table table) {
        List<double[]> rows = new ArrayList<>();
        try (table;
                BlockReader reader = table.read(Share.WHOLE)) {
            for (RowBlock block = reader.next(); block != null; block = reader.next()) {
                for (int i = 0; i < block.rows(); i++) {
                    rows.add(new double[block.columns()]);
                    block.copyRow(i, rows.get(rows.size() - 1));
                }
            }
        }
        return rows.toArray(double[][]::new);
    }

    /** Runs with 1, 2 and 3 groups, each right and within 1.3 times the rounds of a NumPy model of the method, plus 2. */
    static void assertRounds(
            double[][] input,
            Reference.Eigen expected,
            SolverSettings.Builder settings,
            double[][] warmStart,
            int... modelRounds) {
        for (int groups = 1; groups <= 3; groups++) {
            Solution solution = solve(input, job(settings.groups(groups), null, warmStart));
            Reference.assertSolves(solution, expected.matrix(), expected.values());
            assertThat(solution.run().groups()).isEqualTo(groups);
            assertThat(solution.run().rounds())
                    .as("rounds with %d groups", groups)
                    .isLessThanOrEqualTo((int) (1.3 * modelRounds[groups - 1] + 2));
        }
    }
}
