package org.eigenpeel.coordinator.job;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.eigenpeel.coordinator.plan.Plan;
import org.eigenpeel.formats.Gaps;
import org.eigenpeel.formats.Table;
import org.eigenpeel.protocol.Attempt;
import org.eigenpeel.protocol.Reply;
import org.eigenpeel.protocol.ShardCommand;
import org.eigenpeel.protocol.wire.Messenger;
import org.eigenpeel.solver.BadInputException;
import org.eigenpeel.solver.operator.Route;
import org.eigenpeel.solver.rows.Share;
import org.eigenpeel.solver.settings.Missing;
import org.eigenpeel.solver.settings.ReadOptions;
import org.jspecify.annotations.Nullable;

/** One pass of the shards over the input: to count the cells for {@code --missing mean}, or to load the data. */
final class Loading implements Phase {
    private final PlannedAttempt planned;
    private final int pass;
    private final boolean direct;
    private final double @Nullable [] fill;
    private final int runsBefore;
    private final ReadOptions options;
    private final Answers<Reply.Counted> counts;
    private final Answers<Reply.Survey> surveys;
    private final Map<Integer, Messenger.Delivery> sent = new HashMap<>();
    private final long[] rowsRead;
    private final long startedAt = System.nanoTime();

    private Loading(PlannedAttempt planned, int pass, boolean direct, double @Nullable [] fill, int runsBefore) {
        this.planned = planned;
        this.pass = pass;
        this.direct = direct;
        this.fill = fill;
        this.runsBefore = runsBefore;
        options = planned.readOptions();
        int nodes = planned.plan().nodes();
        counts = new Answers<>(nodes);
        surveys = new Answers<>(nodes);
        rowsRead = new long[nodes];
    }

    static Loading start(PlannedAttempt planned) {
        return start(planned, 0, null, 0);
    }

    private static Loading start(PlannedAttempt planned, int pass, double @Nullable [] fill, int runs) {
        boolean direct = false;
        if (planned.input() instanceof Table table) {
            boolean shared = planned.plan().dividesData() && planned.plan().nodes() > 1 && table.splittable();
            // A share of a matrix has to know its rows' numbers, as that of a stored array does.
            direct = planned.isByColumns()
                    ? table.byColumns() != null
                    : shared
                            && (!planned.settings().matrix()
                                    || (table.asMatrix().splittable() && table.byColumns() != null));
        }
        return new Loading(planned, pass, direct, fill, runs);
    }

    /** The same pass in float64, after {@code runs} on a covariance that was summed in float32. */
    Loading again(int runs) {
        return new Loading(planned, pass + 1, direct, fill, runs);
    }

    /** The pass for another plan, after {@code runs} on this one. */
    Loading anew(PlannedAttempt replanned, int runs) {
        return start(replanned, pass + 1, fill, runs);
    }

    /** Whether runs came before this pass, on float32 sums that were too coarse or on a plan that was too slow. */
    boolean isRepeat() {
        return runsBefore > 0;
    }

    /** Whether each node reads just its share. */
    boolean isDirect() {
        return direct;
    }

    int runsBefore() {
        return runsBefore;
    }

    /** Blocks of whole columns fill their own gaps. */
    private boolean isCounting() {
        return options.missingPolicy() == Missing.MEAN
                && fill == null
                && planned.input() instanceof Table
                && !planned.isByColumns();
    }

    private boolean sharesRows() {
        return planned.plan().dividesData() && !planned.isByColumns();
    }

    @Override
    public void ask() {
        (isCounting() ? counts : surveys).silent().forEach(node -> {
            if (sent.containsKey(node)) {
                sent.get(node).repeat();
            } else {
                sent.put(node, planned.send(node, commandFor(node)));
            }
        });
    }

    private ShardCommand commandFor(int node) {
        Attempt attempt = planned.setup().attempt();
        Plan plan = planned.plan();
        Share share = plan.dividesData() ? new Share(node, plan.nodes()) : Share.WHOLE;
        ShardCommand.Portion portion =
                new ShardCommand.Portion(planned.setup().job().inputs(), options, share, direct);
        return isCounting()
                ? new ShardCommand.Count(attempt, pass, portion, roomForCounted(node))
                : new ShardCommand.Load(
                        attempt,
                        pass,
                        portion,
                        planned.settings(),
                        plan.route(),
                        plan.firstVectors(),
                        plan.rounded() && !isRepeat(),
                        fill,
                        plan.budgets().get(node),
                        mostRows(),
                        plan.spareSum());
    }

    /** Only a covariance leaves its budget free. The caller's own arrays need no parsing. */
    private long roomForCounted(int node) {
        long budget = planned.plan().budgets().get(node);
        return planned.plan().route() == Route.COVARIANCE
                        && !planned.setup().job().inputs().isEmpty()
                        && planned.shape().bytes() / planned.plan().nodes() <= budget
                ? budget
                : 0;
    }

    private long mostRows() {
        return planned.input() instanceof Table table && !table.onePass()
                ? planned.planner().mostRows()
                : Long.MAX_VALUE;
    }

    @Override
    public Phase on(Reply reply) {
        if (reply instanceof Reply.RowsRead read && read.node() < rowsRead.length) {
            rowsRead[read.node()] = read.rows();
            long rows = sharesRows() || direct ? Arrays.stream(rowsRead).sum() : rowsRead[0];
            planned.setup().tell(new JobEvent.Reading(rows, planned.shape().rows()));
        } else if (reply instanceof Reply.Fault fault && fault.pass() == pass) {
            if (!direct) {
                throw new BadInputException(fault.message());
            }
            // A share's reader knows no line numbers, and may have been cut inside a quoted cell. Reading all the rows
            // either gets past that or finds the file's first fault.
            return new Loading(planned, pass + 1, false, fill, runsBefore);
        } else if (reply instanceof Reply.Counted counted && counted.pass() == pass) {
            counts.put(counted.node(), counted);
            if (counts.isComplete()) {
                planned.log().addSeconds((System.nanoTime() - startedAt) / 1e9, 0);
                return new Loading(
                        planned,
                        pass + 1,
                        direct,
                        means(sharesRows() ? counts.all() : counts.all().subList(0, 1)),
                        runsBefore);
            }
        } else if (reply instanceof Reply.Loaded loaded && loaded.pass() == pass) {
            surveys.put(loaded.node(), loaded.survey());
            if (surveys.isComplete()) {
                long rows = loaded.survey().moments().rows();
                if (rows > mostRows()) {
                    return anew(planned.withRows(rows), runsBefore);
                }
                planned.log().startSolving();
                return Solving.start(
                        planned,
                        this,
                        Eigenproblem.of(
                                planned,
                                planned.plan().dividesData()
                                        ? surveys.all()
                                        : surveys.all().subList(0, 1)));
            }
        }
        return this;
    }

    private double[] means(List<Reply.Counted> all) {
        Gaps.ColumnSums sums = all.stream()
                .map(share -> new Gaps.ColumnSums(share.rows(), share.present(), share.sum(), share.mass()))
                .reduce(Gaps.ColumnSums::plus)
                .orElseThrow();
        double[] means = new double[sums.sum().length];
        Arrays.setAll(means, j -> sums.mass()[j] == 0 ? 0 : sums.sum()[j] / sums.mass()[j]);
        ColumnNotices.filled(
                planned,
                sums.rows(),
                Arrays.stream(sums.present())
                        .map(present -> sums.rows() - present)
                        .toArray());
        return means;
    }
}
