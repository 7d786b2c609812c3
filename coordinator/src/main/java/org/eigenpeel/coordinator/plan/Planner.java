package org.eigenpeel.coordinator.plan;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import org.eigenpeel.formats.Input;
import org.eigenpeel.formats.Table;
import org.eigenpeel.protocol.Capacity;
import org.eigenpeel.solver.BadInputException;
import org.eigenpeel.solver.rows.Shape;
import org.eigenpeel.solver.settings.Layout;
import org.eigenpeel.solver.settings.Method;
import org.eigenpeel.solver.settings.Missing;
import org.eigenpeel.solver.settings.OperatorKind;
import org.eigenpeel.solver.settings.ReadOptions;
import org.eigenpeel.solver.settings.Schedule;
import org.eigenpeel.solver.settings.SolverSettings;

/** Lists the ways to run a job, and picks the quickest that fits. */
public final class Planner {
    private static final int DEFAULT_COMPONENTS = 10;
    private static final int FIRST_STAGE_COMPONENTS = 16;

    private final Shape shape;
    private final SolverSettings settings;
    private final List<Capacity> cluster;
    private final boolean given;
    private final int components;

    /** Refuses options that do not suit the input. */
    public Planner(Input input, ReadOptions reading, SolverSettings settings, List<Capacity> cluster) {
        this.settings = settings;
        this.cluster = cluster;
        given = !(input instanceof Table);
        if (input instanceof Table table) {
            shape = table.shape();
            refuse(
                    settings.matrix() && reading.missingPolicy() != Missing.ERROR,
                    "--missing applies to rows of data; a --matrix must have every entry");
            boolean pipedBatches = settings.batch() != null && table.onePass();
            refuse(pipedBatches && settings.epochs() > 1, "A pipe can be read only once, so --epochs needs a file");
            refuse(
                    pipedBatches && settings.scale(),
                    "--scale needs each column's variance before the first batch, which a pipe cannot give; use a file");
        } else {
            int size = ((Input.Products) input).size();
            shape = new Shape(size, size, false, 0, List.of(), List.of());
            refuse(
                    settings.scale() || settings.variance() != null || settings.batch() != null,
                    "An operator has no rows, so scaling, a share of variance and batches do not apply");
        }
        refuse(shape.columns() < 1, "The input has no numeric columns");
        int usual = settings.variance() == null ? DEFAULT_COMPONENTS : FIRST_STAGE_COMPONENTS;
        components = settings.components() == null ? Math.min(usual, shape.columns()) : settings.components();
        refuse(
                components > shape.columns(),
                "-k " + components + " is more than the " + shape.columns()
                        + " columns of the input; give -k from 1 to " + shape.columns());
        refuse(
                settings.groups() != null && settings.components() != null && settings.groups() > components,
                "--groups " + settings.groups() + " is more than -k " + components
                        + ", and each group needs a component");
    }

    public Shape shape() {
        return shape;
    }

    public Plan plan() {
        Option best = best();
        List<Plan.Budget> budgets = best.nodes().stream().map(best::budget).toList();
        return new Plan(
                best.kind(),
                best.layout(),
                budgets.size(),
                best.dividesRows(),
                components,
                best.groups(),
                budgets,
                (long) (best.need(cluster.get(0)).heap()
                        + best.need(cluster.get(0)).offHeap()
                        + (best.kind() == OperatorKind.COVARIANCE
                                ? 0
                                : shape.bytes() / (best.dividesRows() ? budgets.size() : 1.0) - best.bytesOnDisk())),
                best.seconds(),
                lineFor(best));
    }

    /** Refuses a K that has grown beyond what the plan's nodes can hold beside their rows. */
    public void requireRoom(Plan plan, int grownComponents) {
        Option grown = new Option(plan.kind(), plan.layout(), plan.groups(), grownComponents, shape, settings, cluster);
        if (!grown.fits()) {
            throw tooLarge(grown);
        }
    }

    /** What the user should know about the memory they gave. */
    public List<String> notices() {
        return cluster.stream().anyMatch(node -> node.memory() < Memory.LEAST)
                ? List.of("The JVM and its libraries need about " + Memory.format(Memory.LEAST)
                        + ", more than --memory allows; no rows are kept in memory.")
                : List.of();
    }

    /** The estimates behind the plan, a line for each option, and then the plan. */
    public List<String> explain() {
        List<String> lines = new ArrayList<>();
        lines.add(String.format(
                Locale.ROOT,
                "Input: %s rows, %,d columns, %s, %s in memory",
                shape.rows() == 0 ? "an unknown number of" : String.format(Locale.ROOT, "about %,d", shape.rows()),
                shape.columns(),
                shape.sparse() ? "sparse" : "dense",
                Memory.format((double) shape.bytes())));
        for (Option option : options()) {
            Memory need = option.need(cluster.get(0));
            lines.add(String.format(
                    Locale.ROOT,
                    "%-24s %-10s %s beside the rows, %s",
                    option.name(),
                    option.layout().label(),
                    Memory.format(need.heap() + need.offHeap()),
                    option.fits()
                            ? String.format(
                                    Locale.ROOT,
                                    "%s read again each round, about %.2f s",
                                    Memory.format(option.bytesOnDisk()),
                                    option.seconds())
                            : "which does not fit"));
        }
        lines.add(plan().line());
        return lines;
    }

    private Option best() {
        List<Option> options = options();
        return options.stream()
                .filter(Option::fits)
                .min(Comparator.comparingDouble(this::preference))
                .orElseThrow(() -> tooLarge(options.stream()
                        .min(Comparator.comparingDouble(
                                option -> option.need(cluster.get(0)).total()))
                        .orElseThrow()));
    }

    // Where time hardly matters, the paper's replicated layout over the covariance or the matrix is the one to run.
    private double preference(Option option) {
        boolean papersWay = option.layout() == Layout.REPLICATED && option.kind() != OperatorKind.ROWS;
        return option.seconds()
                + (papersWay ? 0 : 0.1)
                + (option.layout() == Layout.SHARDED && option.kind() == OperatorKind.MATRIX ? 5 : 0);
    }

    private List<Option> options() {
        List<Option> options = new ArrayList<>();
        OperatorKind kind = given
                ? OperatorKind.GIVEN
                : settings.matrix()
                        ? OperatorKind.MATRIX
                        : settings.batch() != null ? OperatorKind.STREAM : OperatorKind.ROWS;
        boolean shardable = kind == OperatorKind.MATRIX || kind == OperatorKind.ROWS;
        if (settings.layout() != Layout.SHARDED || !shardable) {
            int groups = groupsOr(settings.method() == Method.INCREMENTAL ? 1 : cluster.size());
            if (kind == OperatorKind.ROWS && !shape.sparse()) {
                options.add(new Option(
                        OperatorKind.COVARIANCE, Layout.REPLICATED, groups, components, shape, settings, cluster));
            }
            // Rows are better shared out than copied to every node, unless the user asks for that.
            if (kind != OperatorKind.ROWS || cluster.size() == 1 || settings.layout() == Layout.REPLICATED) {
                options.add(new Option(kind, Layout.REPLICATED, groups, components, shape, settings, cluster));
            }
        }
        if (shardable && (settings.layout() == Layout.SHARDED || (settings.layout() == null && cluster.size() > 1))) {
            options.add(sharded(kind));
        }
        return options;
    }

    // Each extra group costs rounds, and each round is a pass over the rows, so this takes the fewest that fit.
    private Option sharded(OperatorKind kind) {
        for (int groups = 1; ; groups++) {
            Option option = new Option(kind, Layout.SHARDED, groupsOr(groups), components, shape, settings, cluster);
            if (option.fits() || groups == cluster.size()) {
                return option;
            }
        }
    }

    private int groupsOr(int planned) {
        boolean oneByOne = settings.schedule() == Schedule.SEQUENTIAL && settings.method() == Method.DAVIDSON;
        return Math.min(components, settings.groups() != null ? settings.groups() : oneByOne ? components : planned);
    }

    private String lineFor(Option option) {
        String rows = option.kind() == OperatorKind.ROWS || option.kind() == OperatorKind.MATRIX
                ? option.bytesOnDisk() > 0
                        ? ", " + Memory.format(option.bytesOnDisk()) + " read again each round"
                        : ", in memory"
                : "";
        int nodes = option.nodes().size();
        return String.format(
                Locale.ROOT,
                "Plan: %s (%,d column%s%s); %s, %s; %d group%s%s.",
                option.name(),
                shape.columns(),
                shape.columns() == 1 ? "" : "s",
                rows,
                settings.method().label(),
                settings.schedule().label(),
                option.groups(),
                option.groups() == 1 ? "" : "s",
                nodes == 1 ? "" : ", " + option.layout().label() + " on " + nodes + " nodes");
    }

    private BadInputException tooLarge(Option option) {
        Capacity smallest =
                cluster.stream().min(Comparator.comparingLong(Capacity::memory)).orElseThrow();
        return new BadInputException(String.format(
                Locale.ROOT,
                "The job does not fit in memory: %d components of %,d columns need about %s on a node, even with no rows held, and it has %s (%s of heap). Raise --memory, lower -k, or use more nodes",
                option.components(),
                shape.columns(),
                Memory.format(option.need(smallest).total()),
                Memory.format((double) smallest.memory()),
                Memory.format((double) smallest.heap())));
    }

    private static void refuse(boolean fault, String message) {
        if (fault) {
            throw new BadInputException(message);
        }
    }
}
