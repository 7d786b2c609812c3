package org.eigenpeel.solver.settings;

import org.eigenpeel.solver.BadInputException;
import org.jspecify.annotations.Nullable;

/**
 * The options that say what to compute. Null stands for "not given". An instance is always a valid combination.
 *
 * @param components K
 * @param variance keep the fewest components whose share of the variance exceeds this
 * @param localSteps the paper's T
 * @param step the paper's η
 * @param rounds the paper's L: run exactly this many rounds
 * @param batch rows in a mini-batch
 */
public record SolverSettings(
        @Nullable Integer components,
        @Nullable Double variance,
        boolean matrix,
        Which which,
        boolean center,
        boolean scale,
        boolean genotypeScale,
        Method method,
        Schedule schedule,
        int localSteps,
        @Nullable Double step,
        double tolerance,
        @Nullable Integer maxRounds,
        @Nullable Integer rounds,
        @Nullable Integer batch,
        int epochs,
        @Nullable Integer groups,
        @Nullable Layout layout,
        long seed) {

    public SolverSettings {
        atLeastOne("-k", components);
        atLeastOne("--local-steps", localSteps);
        atLeastOne("--max-rounds", maxRounds);
        atLeastOne("--rounds", rounds);
        atLeastOne("--batch", batch);
        atLeastOne("--epochs", epochs);
        atLeastOne("--groups", groups);
        fraction("--variance", variance);
        fraction("--tol", tolerance);
        refuse(step != null && !(step > 0 && Double.isFinite(step)), "--step must be a positive number, not " + step);
        refuse(components != null && variance != null, "-k and --variance both set the number of components; give one");
        refuse(
                rounds != null && maxRounds != null,
                "--rounds runs an exact count, so --max-rounds has no use; give one");
        refuse(
                rounds != null && variance != null,
                "--variance needs converged eigenvalues, which --rounds does not wait for; use -k");
        refuse(step != null && !method.hasStep(), "--method " + method.label() + " has no step size; leave --step out");
        refuse(
                which == Which.SMALLEST && !matrix,
                "--which smallest needs --matrix: principal components are the largest");
        refuse(
                which == Which.MAGNITUDE && !matrix,
                "--which magnitude needs --matrix: a covariance has no negative eigenvalues");
        refuse(
                which != Which.LARGEST && method != Method.DAVIDSON,
                "--method " + method.label() + " assumes no negative eigenvalues; --which " + which.label()
                        + " needs --method davidson");
        refuse(
                genotypeScale && (matrix || scale || !center),
                "--genotype-scale centres and scales allele counts by itself; leave out "
                        + (matrix ? "--matrix" : scale ? "--scale" : "--no-center"));
        refuse(matrix && scale, "--scale applies to rows of data, not to --matrix");
        refuse(
                matrix && variance != null,
                "--variance needs rows of data: a --matrix has no shares of variance; use -k");
        if (batch == null) {
            refuse(method == Method.INCREMENTAL, "--method incremental learns from mini-batches; add --batch N");
            refuse(epochs != 1, "--epochs counts passes of mini-batches; add --batch N");
        } else {
            refuse(matrix, "--batch takes rows of data; a --matrix has no rows to sample");
            refuse(variance != null, "--variance needs exact eigenvalues, which --batch only estimates; use -k");
            refuse(
                    method == Method.DAVIDSON,
                    "--method davidson needs the same matrix in every round, so it cannot use --batch; use --method incremental");
            refuse(
                    maxRounds != null,
                    "--batch has no tolerance to give up on; use --rounds or --epochs, not --max-rounds");
            refuse(
                    layout == Layout.SHARDED,
                    "--batch gives every node the same batch, so it cannot use --layout sharded");
            refuse(
                    schedule == Schedule.ASYNC,
                    "--batch gives every owner the same batch at each step, so it cannot use --schedule async");
            refuse(
                    schedule == Schedule.SEQUENTIAL && rounds == null,
                    "--schedule sequential with --batch needs --rounds, to share out among the owners");
        }
        if (method == Method.INCREMENTAL) {
            refuse(
                    groups != null && groups > 1,
                    "--method incremental keeps its summary in one group; leave --groups out");
            refuse(
                    schedule != Schedule.PARALLEL,
                    "--method incremental moves all components at once; leave --schedule out");
        }
    }

    public static Builder builder() {
        return new Builder();
    }

    private static void atLeastOne(String option, @Nullable Integer value) {
        refuse(value != null && value < 1, option + " must be at least 1, not " + value);
    }

    private static void fraction(String option, @Nullable Double value) {
        refuse(value != null && !(value > 0 && value < 1), option + " must be above 0 and below 1, not " + value);
    }

    private static void refuse(boolean fault, String message) {
        if (fault) {
            throw new BadInputException(message);
        }
    }

    /** Holds the defaults. */
    public static final class Builder {
        private @Nullable Integer components;
        private @Nullable Double variance;
        private boolean matrix;
        private Which which = Which.LARGEST;
        private boolean center = true;
        private boolean scale;
        private boolean genotypeScale;
        private @Nullable Method method;
        private Schedule schedule = Schedule.PARALLEL;
        private int localSteps = 1;
        private @Nullable Double step;
        private double tolerance = 1e-8;
        private @Nullable Integer maxRounds;
        private @Nullable Integer rounds;
        private @Nullable Integer batch;
        private int epochs = 1;
        private @Nullable Integer groups;
        private @Nullable Layout layout;
        private long seed;

        private Builder() {}

        public Builder components(@Nullable Integer value) {
            components = value;
            return this;
        }

        public Builder variance(@Nullable Double value) {
            variance = value;
            return this;
        }

        public Builder matrix(boolean value) {
            matrix = value;
            return this;
        }

        public Builder which(Which value) {
            which = value;
            return this;
        }

        public Builder center(boolean value) {
            center = value;
            return this;
        }

        public Builder scale(boolean value) {
            scale = value;
            return this;
        }

        public Builder genotypeScale(boolean value) {
            genotypeScale = value;
            return this;
        }

        public Builder method(@Nullable Method value) {
            method = value;
            return this;
        }

        public Builder schedule(Schedule value) {
            schedule = value;
            return this;
        }

        public Builder localSteps(int value) {
            localSteps = value;
            return this;
        }

        public Builder step(@Nullable Double value) {
            step = value;
            return this;
        }

        public Builder tolerance(double value) {
            tolerance = value;
            return this;
        }

        public Builder maxRounds(@Nullable Integer value) {
            maxRounds = value;
            return this;
        }

        public Builder rounds(@Nullable Integer value) {
            rounds = value;
            return this;
        }

        public Builder batch(@Nullable Integer value) {
            batch = value;
            return this;
        }

        public Builder epochs(int value) {
            epochs = value;
            return this;
        }

        public Builder groups(@Nullable Integer value) {
            groups = value;
            return this;
        }

        public Builder layout(@Nullable Layout value) {
            layout = value;
            return this;
        }

        public Builder seed(long value) {
            seed = value;
            return this;
        }

        public SolverSettings build() {
            Method byDefault = batch == null ? Method.DAVIDSON : Method.INCREMENTAL;
            return new SolverSettings(
                    components,
                    variance,
                    matrix,
                    which,
                    center,
                    scale,
                    genotypeScale,
                    method == null ? byDefault : method,
                    schedule,
                    localSteps,
                    step,
                    tolerance,
                    maxRounds,
                    rounds,
                    batch,
                    epochs,
                    groups,
                    layout,
                    seed);
        }
    }
}
