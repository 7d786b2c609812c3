package org.eigenpeel.coordinator.plan;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.Collections;
import java.util.List;
import org.eigenpeel.formats.BlockReader;
import org.eigenpeel.formats.Table;
import org.eigenpeel.protocol.Capacity;
import org.eigenpeel.solver.BadInputException;
import org.eigenpeel.solver.operator.Route;
import org.eigenpeel.solver.rows.Shape;
import org.eigenpeel.solver.rows.Share;
import org.eigenpeel.solver.settings.ReadOptions;
import org.eigenpeel.solver.settings.SolverSettings;
import org.junit.jupiter.api.Test;

class PlannerTest {
    private static final long GB = 1L << 30;

    private static Planner planner(
            long rows, int columns, long sparseEntries, int nodes, long memory, SolverSettings.Builder settings) {
        Shape shape = new Shape(
                rows,
                columns,
                sparseEntries > 0,
                sparseEntries > 0 ? 12 * sparseEntries : 8 * rows * columns,
                List.of(),
                List.of());
        Table table = new Table() {
            @Override
            public String name() {
                return "input";
            }

            @Override
            public Shape shape() {
                return shape;
            }

            @Override
            public BlockReader read(Share share) {
                throw new AssertionError("Planning reads no rows");
            }
        };
        return new Planner(
                table,
                ReadOptions.DEFAULTS,
                settings.build(),
                Collections.nCopies(nodes, new Capacity(memory, memory / 4, 2)));
    }

    private static Plan plan(long rows, int columns, long sparseEntries, int nodes, long memory) {
        return planner(rows, columns, sparseEntries, nodes, memory, SolverSettings.builder())
                .plan();
    }

    @Test
    void tallDataGetsTheCovarianceAndAGroupOnEachNode() {
        assertThat(plan(1_000_000_000, 784, 0, 1, GB).route()).isEqualTo(Route.COVARIANCE);
        assertThat(plan(60_000, 784, 0, 3, GB).line())
                .contains("covariance")
                .contains("3 groups, replicated on 3 nodes");
    }

    @Test
    void wideDataIsShardedUnderOneGroup() {
        assertThat(plan(4000, 50_176, 0, 1, 16 * GB).line())
                .contains("wide operator")
                .contains("in memory");
        assertThat(plan(4000, 50_176, 0, 3, 16 * GB).line()).contains("1 group, sharded on 3 nodes");
    }

    @Test
    void sparseDataIsNeverMadeDense() {
        assertThat(plan(1_000_000, 20, 2_000_000, 1, GB).line()).contains("sparse operator");
    }

    @Test
    void rowsBeyondTheBudgetAreReadAgain() {
        Plan plan = plan(10_000, 50_176, 0, 1, GB);
        assertThat(plan.line()).contains("read again each round");
        assertThat(plan.budgets().get(0).dense()).isBetween(GB / 8, GB / 2);
    }

    @Test
    void aSearchSpaceTooLargeForOneNodeIsSplit() {
        Plan plan = planner(
                        100_000,
                        1_000_000,
                        10_000_000,
                        8,
                        64 * GB,
                        SolverSettings.builder().components(200))
                .plan();
        assertThat(plan.groups()).isBetween(2, 8);
    }

    @Test
    void whatCannotFitIsRefusedWithTheFigures() {
        assertThatThrownBy(() -> plan(10, 2_000_000_000, 5, 1, GB))
                .isInstanceOf(BadInputException.class)
                .hasMessageContaining("2,000,000,000 columns need about")
                .hasMessageContaining("it has 1.0 GB");
    }

    @Test
    void explainingListsEachOption() {
        assertThat(planner(4000, 50_176, 0, 1, GB, SolverSettings.builder()).explain())
                .anyMatch(line -> line.startsWith("covariance") && line.endsWith("does not fit"))
                .anyMatch(line -> line.startsWith("wide operator") && line.contains("read again"));
    }
}
