package org.eigenpeel.coordinator.job;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.eigenpeel.protocol.Reply;
import org.eigenpeel.protocol.ShardCommand;
import org.eigenpeel.protocol.wire.Messenger;
import org.eigenpeel.solver.linalg.TallProducts;
import org.eigenpeel.solver.linalg.Vectors;
import org.eigenpeel.solver.moments.Standardisation;
import org.eigenpeel.solver.result.Eigenpairs;
import org.eigenpeel.solver.result.Metrics;
import org.eigenpeel.solver.result.Orientation;
import org.eigenpeel.solver.result.RowScores;
import org.eigenpeel.solver.result.Solution;
import org.eigenpeel.solver.rounds.RoundEffect;
import org.eigenpeel.solver.settings.Method;
import org.eigenpeel.solver.settings.SolverSettings;
import org.jspecify.annotations.Nullable;

/** Asks the nodes what the rounds cost, and puts the solution together. */
final class Closing implements Phase {

    private final PlannedAttempt planned;
    private final Eigenproblem problem;
    private final double unit;
    private final RoundEffect.End end;
    private final int[] scored;
    private final long streamedRows;
    private final int groups;
    private final Answers<Reply.Accounted> accounts;

    Closing(
            PlannedAttempt planned,
            Eigenproblem problem,
            double unit,
            RoundEffect.End end,
            int[] scored,
            long streamedRows,
            int groups) {
        this.planned = planned;
        this.problem = problem;
        this.unit = unit;
        this.end = end;
        this.scored = scored;
        this.streamedRows = streamedRows;
        this.groups = groups;
        accounts = new Answers<>(planned.plan().nodes());
        planned.log().stopSolving();
    }

    @Override
    public void ask() {
        accounts.silent().forEach(node -> planned.send(node, new ShardCommand.Account()));
    }

    @Override
    public @Nullable Phase on(Reply reply) {
        if (reply instanceof Reply.Accounted account) {
            accounts.put(account.node(), account);
        }
        if (!accounts.isComplete()) {
            return this;
        }
        planned.log().addReadings(List.of(accounts.all().get(0).stream()));
        Solution solution = solution();
        if (scored.length > 0) {
            planned.setup()
                    .tell(new JobEvent.Scored(new RowScores(scored, end.pairs().scores())));
        }
        planned.setup().tell(new JobEvent.Finished(solution));
        return null;
    }

    private Solution solution() {
        SolverSettings settings = planned.settings();
        Standardisation standard = problem.standard();
        Eigenpairs pairs = end.pairs();
        int size = planned.shape().columns();
        boolean stream = settings.batch() != null;
        long rows = standard == null ? size : stream ? Math.min(standard.rows(), streamedRows) : standard.rows();
        // Batches divide by their row count, and the convention is one less.
        double[] values = Vectors.times(unit * (stream ? rows / Math.max(1.0, rows - 1.0) : 1), pairs.values());
        // A covariance has no negative eigenvalue, whatever rounding makes of a zero one. Adding 0 turns −0 into 0.
        Arrays.setAll(values, k -> standard == null ? values[k] + 0.0 : Math.max(0, values[k]));

        RunOutcome outcome = new RunOutcome(settings, end, Math.abs(unit));
        outcome.remarks().forEach(planned.log()::notice);
        double[][] components = pairs.vectors();
        double[] residuals = Vectors.times(Math.abs(unit), pairs.residuals());
        double[] cleared = clearUnweighted(standard != null && (stream || outcome.converged()));
        new TallProducts(planned.lanes()).forEachColumn(size, components.length, k -> {
            if (k < cleared.length && cleared[k] > 0 && !stream) {
                // Σ is 0 there, so those entries' part of the residual was exactly λ times them.
                double part = Math.min(residuals[k], values[k] * cleared[k]);
                residuals[k] =
                        Math.sqrt(residuals[k] - part) * Math.sqrt(residuals[k] + part) / Vectors.norm(components[k]);
            }
            double factor = Orientation.fix(components[k], Math.min(1e-2, Math.max(1e-6, 100 * settings.tolerance())));
            if (scored.length > 0 && standard != null) {
                pairs.scores()[k] = Vectors.times(factor / standard.cellFactor(unit), pairs.scores()[k]);
            }
        });
        List<double[]> truth = planned.starts().truth();
        double[] errors = IntStream.range(0, Math.min(truth.size(), components.length))
                .mapToDouble(k -> Metrics.squaredError(truth.get(k), components[k]))
                .toArray();
        return new Solution(
                rows,
                planned.shape().columnNames(),
                planned.shape().imageShape(),
                values,
                components,
                standard == null ? new double[size] : standard.mean(),
                standard == null ? Vectors.ones(size) : standard.scale(),
                standard == null ? null : standard.trace(),
                stream ? null : residuals,
                outcome.converged(),
                outcome.shortfall(),
                Metrics.m(values),
                Metrics.e(errors),
                planned.log().facts(end.round(), groups, planned.plan(), bytesByNode()),
                settings,
                planned.readOptions(),
                problem.variances());
    }

    /** Returns what each component lost, for those that have a variance clear of rounding, if they are {@code trusted}. */
    private double[] clearUnweighted(boolean trusted) {
        int settled = (int) Arrays.stream(end.pairs().values())
                .takeWhile(value -> trusted && value > 1000 * end.goals().floor())
                .count();
        // The other methods' vectors are returned as they are.
        return problem.unweighted()
                .clear(end.pairs().vectors(), settled, planned.settings().method() == Method.DAVIDSON);
    }

    /** The coordinator's bytes count for its node, which may have had no other part. */
    private long[] bytesByNode() {
        int nodes = planned.plan().nodes();
        long[] bytes = Arrays.copyOf(
                accounts.all().stream().mapToLong(Reply.Accounted::bytesSent).toArray(), nodes + 1);
        int here = IntStream.range(0, nodes)
                .filter(node -> Messenger.isHere(planned.nodes().get(node).shard()))
                .findFirst()
                .orElse(nodes);
        bytes[here] += planned.setup().messenger().bytesSent();
        return bytes;
    }
}
