package org.eigenpeel.coordinator.job;

import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.eigenpeel.coordinator.rounds.Effect;
import org.eigenpeel.protocol.Reply;
import org.eigenpeel.protocol.ShardCommand;
import org.eigenpeel.solver.linalg.Vectors;
import org.eigenpeel.solver.moments.Standardisation;
import org.eigenpeel.solver.result.Eigenpairs;
import org.eigenpeel.solver.result.Metrics;
import org.eigenpeel.solver.result.Solution;
import org.eigenpeel.solver.settings.SolverSettings;
import org.jspecify.annotations.Nullable;

/** Asks the nodes what the rounds cost, and puts the solution together. */
final class Closing implements Phase {
    private final PlannedAttempt planned;
    private final Problem problem;
    private final Effect.End end;
    private final Eigenpairs pairs;
    private final int groups;
    private final Answers<Reply.Accounted> accounts;

    /** {@code pairs} are those of {@code end} that are kept. */
    Closing(PlannedAttempt planned, Problem problem, Effect.End end, Eigenpairs pairs, int groups) {
        this.planned = planned;
        this.problem = problem;
        this.end = end;
        this.pairs = pairs;
        this.groups = groups;
        accounts = new Answers<>(planned.plan().nodes());
        planned.log().stopSolving();
    }

    @Override
    public void ask() {
        accounts.silent()
                .forEach(node -> planned.send(
                        node, new ShardCommand.Account(planned.setup().attempt())));
    }

    @Override
    public @Nullable Phase on(Reply reply) {
        if (reply instanceof Reply.Accounted account) {
            accounts.put(account.node(), account);
        }
        if (!accounts.isComplete()) {
            return this;
        }
        Reply.Accounted first = accounts.all().get(0);
        planned.log().addSeconds(first.readSeconds(), -first.readSeconds());
        planned.log().noticeDropped(first.droppedRows());
        planned.setup().tell(new JobEvent.Finished(solution()));
        return null;
    }

    private Solution solution() {
        SolverSettings settings = planned.settings();
        Standardisation standard = problem.standard();
        int size = planned.shape().columns();
        boolean stream = settings.batch() != null;
        if (planned.isPiped()) {
            standard = Standardisation.of(end.seen(), settings, planned.shape());
            Problem.describe(planned, end.seen(), standard);
        }
        long rows = standard == null
                ? size
                : stream ? Math.min(standard.rows(), end.seen().rows()) : standard.rows();
        // Batches divide by their row count, and the convention is one less.
        double[] values =
                Vectors.times(problem.unit() * (stream ? rows / Math.max(1.0, rows - 1.0) : 1), pairs.values());
        if (standard != null) {
            // A covariance has no negative eigenvalue, whatever rounding makes of a zero one.
            Arrays.setAll(values, k -> Math.max(0, values[k]));
        }
        Verdicts verdicts = new Verdicts(settings, end, pairs, problem.unit());
        verdicts.remarks().forEach(planned.log()::notice);
        double[][] components = components(standard, stream || verdicts.converged());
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
                standard == null ? DoubleStream.generate(() -> 1).limit(size).toArray() : standard.scale(),
                standard == null ? null : standard.trace(),
                stream ? null : Vectors.times(problem.unit(), pairs.residuals()),
                verdicts.converged(),
                verdicts.shortfall(),
                Metrics.m(values),
                Metrics.e(errors),
                planned.log()
                        .facts(
                                end.round(),
                                groups,
                                planned.plan(),
                                accounts.all().stream()
                                        .mapToLong(Reply.Accounted::bytesSent)
                                        .sum()),
                settings,
                planned.readOptions());
    }

    private double[][] components(@Nullable Standardisation standard, boolean settled) {
        double[][] components = new double[pairs.vectors().length][];
        for (int k = 0; k < components.length; k++) {
            double[] vector = pairs.vectors()[k].clone();
            if (standard != null
                    && settled
                    && planned.settings().scale()
                    && pairs.values()[k] > 1000 * end.goals().floor()) {
                // What a constant column has in a component with any variance is error, and it would leak into scores.
                for (int j = 0; j < vector.length; j++) {
                    vector[j] = standard.weight()[j] == 0 ? 0 : vector[j];
                }
            }
            components[k] = signed(Vectors.unit(vector));
        }
        return components;
    }

    private static double[] signed(double[] vector) {
        int largest = 0;
        for (int j = 1; j < vector.length; j++) {
            largest = Math.abs(vector[j]) > Math.abs(vector[largest]) ? j : largest;
        }
        double sign = Math.signum(vector[largest]);
        // Adding 0 turns −0 into 0.
        return Arrays.stream(vector).map(entry -> sign * entry + 0.0).toArray();
    }
}
