package org.eigenpeel;

import java.util.List;
import java.util.UUID;
import org.eigenpeel.coordinator.job.Job;
import org.eigenpeel.solver.settings.ReadOptions;
import org.eigenpeel.solver.settings.SolverSettings;
import org.jspecify.annotations.Nullable;

/** What to compute. An instance is immutable, and always a combination that makes sense. */
public final class Settings {
    /** The top 10 components, or as many as the data has, centred and not scaled, to a relative residual of 1e-8. */
    public static final Settings DEFAULTS = builder().build();

    private final SolverSettings solver;
    private final @Nullable Data truth;
    private final @Nullable Model warmStart;

    private Settings(SolverSettings solver, @Nullable Data truth, @Nullable Model warmStart) {
        this.solver = solver;
        this.truth = truth;
        this.warmStart = warmStart;
    }

    /** A builder that holds the defaults. */
    public static Builder builder() {
        return new Builder();
    }

    Job job(List<String> inputs, ReadOptions options) {
        return new Job(
                UUID.randomUUID().toString(),
                inputs,
                options,
                solver,
                truth == null ? null : Rows.read(truth),
                warmStart == null ? null : warmStart.components());
    }

    /** How each component's owner gets its next vector. */
    public enum Method {
        /** A search space shared among the owners: the fewest rounds, and any symmetric matrix. */
        DAVIDSON,
        /** Power iteration, the paper's Algorithm 1. */
        POWER,
        /** Hebb's rule; with mini-batches, the paper's Algorithm 2. */
        HEBB,
        /** Oja's rule. */
        OJA,
        /** EigenGame-α, a baseline of the paper. */
        EIGENGAME_ALPHA,
        /** EigenGame-μ, a baseline of the paper. */
        EIGENGAME_MU,
        /** A running summary of mini-batches, with no step size. */
        INCREMENTAL
    }

    /** When owners move. */
    public enum Schedule {
        /** All in every round. */
        PARALLEL,
        /** One after another, as in classical deflation. */
        SEQUENTIAL,
        /** Each at its own pace, on the newest estimates it has. */
        ASYNC
    }

    /** How a cluster holds the data. */
    public enum Layout {
        /** Every node has the whole operator. */
        REPLICATED,
        /** Every node has a share of the rows. */
        SHARDED
    }

    /** Which eigenvalues of a matrix are its top ones. */
    public enum Which {
        /** By value. */
        LARGEST,
        /** By absolute value. */
        MAGNITUDE,
        /** By value, the lowest first. */
        SMALLEST
    }

    /** Collects settings. Those built earlier are not affected by later calls. */
    public static final class Builder {
        private final SolverSettings.Builder solver = SolverSettings.builder();
        private @Nullable Data truth;
        private @Nullable Model warmStart;

        private Builder() {}

        /** The number of components, K. */
        public Builder components(int count) {
            solver.components(count);
            return this;
        }

        /** In place of a count: the fewest components whose share of the variance exceeds this, between 0 and 1. */
        public Builder variance(double share) {
            solver.variance(share);
            return this;
        }

        /** Whether the data is a symmetric matrix, whose own eigenpairs are wanted, rather than rows of samples. */
        public Builder matrix(boolean matrix) {
            solver.matrix(matrix);
            return this;
        }

        /** For a matrix; {@link Which#LARGEST} by default. */
        public Builder which(Which which) {
            solver.which(org.eigenpeel.solver.settings.Which.valueOf(which.name()));
            return this;
        }

        /** Whether to subtract each column's mean; true by default. */
        public Builder center(boolean center) {
            solver.center(center);
            return this;
        }

        /** Whether to give each column unit variance; false by default. */
        public Builder scale(boolean scale) {
            solver.scale(scale);
            return this;
        }

        /** Whether to centre allele counts on 2p and divide them by √(2p(1 − p)); false by default. */
        public Builder genotypeScale(boolean genotypeScale) {
            solver.genotypeScale(genotypeScale);
            return this;
        }

        /** {@link Method#DAVIDSON} by default, and {@link Method#INCREMENTAL} with mini-batches. */
        public Builder method(Method method) {
            solver.method(org.eigenpeel.solver.settings.Method.valueOf(method.name()));
            return this;
        }

        /** {@link Schedule#PARALLEL} by default. */
        public Builder schedule(Schedule schedule) {
            solver.schedule(org.eigenpeel.solver.settings.Schedule.valueOf(schedule.name()));
            return this;
        }

        /** The paper's T, an owner's steps in each round; 1 by default. */
        public Builder localSteps(int steps) {
            solver.localSteps(steps);
            return this;
        }

        /** The paper's η, for the methods that have a step size; by default it comes from the data's scale. */
        public Builder step(double step) {
            solver.step(step);
            return this;
        }

        /** The goal for each ‖Σv − λv‖ / |λ|. */
        public Builder tolerance(double tolerance) {
            solver.tolerance(tolerance);
            return this;
        }

        /** When to give up on the tolerance; the default depends on the method. */
        public Builder maxRounds(int rounds) {
            solver.maxRounds(rounds);
            return this;
        }

        /** Runs exactly this many rounds, whatever the residuals. */
        public Builder rounds(int rounds) {
            solver.rounds(rounds);
            return this;
        }

        /** Learns from mini-batches of this many rows. The model is then an estimate, and has no residuals. */
        public Builder batch(int rows) {
            solver.batch(rows);
            return this;
        }

        /** Passes of mini-batches over the data; 1 by default. */
        public Builder epochs(int epochs) {
            solver.epochs(epochs);
            return this;
        }

        /** Overrides the planned number of groups of owners. */
        public Builder groups(int groups) {
            solver.groups(groups);
            return this;
        }

        /** Overrides the planned layout. */
        public Builder layout(Layout layout) {
            solver.layout(org.eigenpeel.solver.settings.Layout.valueOf(layout.name()));
            return this;
        }

        /** Seeds the starting vectors and the order of mini-batches; 0 by default. */
        public Builder seed(long seed) {
            solver.seed(seed);
            return this;
        }

        /** The true eigenvectors, K × d, for {@link Model#metricE}. They are read when a fit starts. */
        public Builder truth(Data eigenvectors) {
            truth = eigenvectors;
            return this;
        }

        /** Starts from an earlier model's components. */
        public Builder warmStart(Model model) {
            warmStart = model;
            return this;
        }

        /**
         * The settings so far.
         *
         * @throws InputException if a value is out of range, or two contradict each other
         */
        public Settings build() {
            return InputException.from(() -> new Settings(solver.build(), truth, warmStart));
        }
    }
}
