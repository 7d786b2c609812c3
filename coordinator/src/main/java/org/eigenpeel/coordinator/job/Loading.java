package org.eigenpeel.coordinator.job;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import org.eigenpeel.coordinator.plan.Plan;
import org.eigenpeel.formats.Table;
import org.eigenpeel.protocol.Attempt;
import org.eigenpeel.protocol.Reply;
import org.eigenpeel.protocol.ShardCommand;
import org.eigenpeel.solver.BadInputException;
import org.eigenpeel.solver.rows.Share;
import org.eigenpeel.solver.settings.Missing;
import org.eigenpeel.solver.settings.OperatorKind;
import org.eigenpeel.solver.settings.ReadOptions;
import org.jspecify.annotations.Nullable;

/** One pass of the shards over the input: to count the cells for {@code --missing mean}, or to load the rows. */
final class Loading implements Phase {
    private final PlannedAttempt planned;
    private final int pass;
    private final boolean split;
    private final double @Nullable [] fill;
    private final Answers<Reply.Counted> counts;
    private final Answers<Reply.Survey> surveys;
    private final long[] rowsRead;
    private final long startedAt = System.nanoTime();

    private Loading(PlannedAttempt planned, int pass, boolean split, double @Nullable [] fill) {
        this.planned = planned;
        this.pass = pass;
        this.split = split;
        this.fill = fill;
        int nodes = planned.plan().nodes();
        counts = new Answers<>(nodes);
        surveys = new Answers<>(nodes);
        rowsRead = new long[nodes];
    }

    static Loading start(PlannedAttempt planned) {
        boolean split = planned.plan().dividesRows()
                && planned.plan().nodes() > 1
                && planned.input() instanceof Table table
                && table.splittable();
        return new Loading(planned, 0, split, null);
    }

    @Override
    public void ask() {
        Attempt attempt = planned.setup().attempt();
        Plan plan = planned.plan();
        ReadOptions options = planned.readOptions();
        boolean counting = options.missingPolicy() == Missing.MEAN && fill == null && planned.input() instanceof Table;
        (counting ? counts : surveys).silent().forEach(node -> {
            Share share = plan.dividesRows() ? new Share(node, plan.nodes()) : Share.WHOLE;
            ShardCommand.Portion portion =
                    new ShardCommand.Portion(planned.setup().job().inputs(), options, share, split);
            Plan.Budget budget = plan.budgets().get(node);
            planned.send(
                    node,
                    counting
                            ? new ShardCommand.Count(attempt, pass, portion)
                            : new ShardCommand.Load(
                                    attempt,
                                    pass,
                                    portion,
                                    planned.settings(),
                                    plan.kind(),
                                    fill,
                                    budget.dense(),
                                    budget.sparse()));
        });
    }

    @Override
    public Phase on(Reply reply) {
        if (reply instanceof Reply.RowsRead read) {
            rowsRead[read.node()] = read.rows();
            long rows = distinct(Arrays.stream(rowsRead).boxed().toList()).stream()
                    .mapToLong(Long::longValue)
                    .sum();
            planned.setup().tell(new JobEvent.Reading(rows, planned.shape().rows()));
        } else if (reply instanceof Reply.Fault fault && fault.pass() == pass) {
            if (!split) {
                throw new BadInputException(fault.message());
            }
            // A share's reader knows no line numbers, and may have been cut inside a quoted cell. Reading the whole
            // either gets past that or finds the file's first fault, as a local run would.
            return new Loading(planned, pass + 1, false, fill);
        } else if (reply instanceof Reply.Counted counted && counted.pass() == pass) {
            counts.put(counted.node(), counted);
            if (counts.isComplete()) {
                planned.log().addSeconds((System.nanoTime() - startedAt) / 1e9, 0);
                return new Loading(planned, pass + 1, split, means(distinct(counts.all())));
            }
        } else if (reply instanceof Reply.Loaded loaded && loaded.pass() == pass) {
            surveys.put(loaded.node(), loaded.survey());
            if (surveys.isComplete()) {
                planned.log().startSolving();
                return Solving.start(planned, Problem.of(planned, distinct(surveys.all())));
            }
        }
        return this;
    }

    // Nodes that each read all the rows all say the same.
    private <T> List<T> distinct(List<T> answers) {
        return planned.plan().dividesRows() && planned.plan().kind() != OperatorKind.MATRIX
                ? answers
                : answers.subList(0, 1);
    }

    private double[] means(List<Reply.Counted> shares) {
        long rows = shares.stream().mapToLong(Reply.Counted::rows).sum();
        double[] means = new double[planned.shape().columns()];
        long filled = 0;
        for (int j = 0; j < means.length && rows > 0; j++) {
            long present = 0;
            for (Reply.Counted share : shares) {
                present += share.rows() == 0 ? 0 : share.present()[j];
                means[j] += share.rows() == 0 ? 0 : share.sum()[j];
            }
            if (present == 0) {
                throw new BadInputException("Column " + planned.shape().nameOf(j)
                        + " has no values to take a mean of; leave it out with --exclude");
            }
            means[j] /= present;
            filled += rows - present;
        }
        if (filled > 0) {
            planned.log()
                    .notice(String.format(
                            Locale.ROOT,
                            "Filled %,d missing cell%s with the column's mean.",
                            filled,
                            filled == 1 ? "" : "s"));
        }
        return means;
    }
}
