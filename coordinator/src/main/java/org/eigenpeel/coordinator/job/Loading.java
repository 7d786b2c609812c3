package org.eigenpeel.coordinator.job;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import org.eigenpeel.coordinator.plan.Plan;
import org.eigenpeel.data.Table;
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
    private final Setting setting;
    private final int pass;
    private final boolean split;
    private final double @Nullable [] fill;
    private final Answers<Reply.Counted> counts;
    private final Answers<Reply.Survey> surveys;
    private final long[] rowsRead;
    private final long startedAt = System.nanoTime();

    private Loading(Setting setting, int pass, boolean split, double @Nullable [] fill) {
        this.setting = setting;
        this.pass = pass;
        this.split = split;
        this.fill = fill;
        int nodes = setting.plan().nodes();
        counts = new Answers<>(nodes);
        surveys = new Answers<>(nodes);
        rowsRead = new long[nodes];
    }

    static Loading start(Setting setting) {
        boolean split = setting.plan().dividesRows()
                && setting.plan().nodes() > 1
                && setting.input() instanceof Table table
                && table.splittable();
        return new Loading(setting, 0, split, null);
    }

    @Override
    public void ask() {
        Attempt attempt = setting.assignment().attempt();
        Plan plan = setting.plan();
        ReadOptions options = setting.readOptions();
        boolean counting = options.missing() == Missing.MEAN && fill == null && setting.input() instanceof Table;
        (counting ? counts : surveys).silent().forEach(node -> {
            Share share = plan.dividesRows() ? new Share(node, plan.nodes()) : Share.WHOLE;
            ShardCommand.Portion portion =
                    new ShardCommand.Portion(setting.assignment().job().inputs(), options, share, split);
            Plan.Budget budget = plan.budgets().get(node);
            setting.send(
                    node,
                    counting
                            ? new ShardCommand.Count(attempt, pass, portion)
                            : new ShardCommand.Load(
                                    attempt,
                                    pass,
                                    portion,
                                    setting.settings(),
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
            setting.assignment().tell(new JobEvent.Reading(rows, setting.shape().rows()));
        } else if (reply instanceof Reply.Fault fault && fault.pass() == pass) {
            if (!split) {
                throw new BadInputException(fault.message());
            }
            // A share's reader knows no line numbers, and may have been cut inside a quoted cell. Reading the whole
            // either gets past that or finds the file's first fault, as a local run would.
            return new Loading(setting, pass + 1, false, fill);
        } else if (reply instanceof Reply.Counted counted && counted.pass() == pass) {
            counts.put(counted.node(), counted);
            if (counts.isComplete()) {
                setting.journal().addSeconds((System.nanoTime() - startedAt) / 1e9, 0);
                return new Loading(setting, pass + 1, split, means(distinct(counts.all())));
            }
        } else if (reply instanceof Reply.Loaded loaded && loaded.pass() == pass) {
            surveys.put(loaded.node(), loaded.survey());
            if (surveys.isComplete()) {
                setting.journal().startSolving();
                return Solving.start(setting, Problem.of(setting, distinct(surveys.all())));
            }
        }
        return this;
    }

    // Nodes that each read all the rows all say the same.
    private <T> List<T> distinct(List<T> answers) {
        return setting.plan().dividesRows() && setting.plan().kind() != OperatorKind.MATRIX
                ? answers
                : answers.subList(0, 1);
    }

    private double[] means(List<Reply.Counted> shares) {
        long rows = shares.stream().mapToLong(Reply.Counted::rows).sum();
        double[] means = new double[setting.shape().columns()];
        long filled = 0;
        for (int j = 0; j < means.length && rows > 0; j++) {
            long present = 0;
            for (Reply.Counted share : shares) {
                present += share.rows() == 0 ? 0 : share.present()[j];
                means[j] += share.rows() == 0 ? 0 : share.sum()[j];
            }
            if (present == 0) {
                throw new BadInputException("Column " + setting.shape().nameOf(j)
                        + " has no values to take a mean of; leave it out with --exclude");
            }
            means[j] /= present;
            filled += rows - present;
        }
        if (filled > 0) {
            setting.journal()
                    .notice(String.format(
                            Locale.ROOT,
                            "Filled %,d missing cell%s with the column's mean.",
                            filled,
                            filled == 1 ? "" : "s"));
        }
        return means;
    }
}
