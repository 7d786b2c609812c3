package org.eigenpeel.cli;

import static org.eigenpeel.cli.Given.pass;

import java.nio.file.Path;
import org.eigenpeel.Data;
import org.eigenpeel.Model;
import org.eigenpeel.Settings;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** What to find. */
final class ProblemOptions {
    @Option(
            names = "-k",
            paramLabel = "N",
            description = "Components to find. Default: 10, or as many as the data has.")
    private @Nullable Integer components;

    @Option(
            names = "--variance",
            paramLabel = "F",
            description = "Find the fewest components whose share of the variance exceeds F, such as 0.95.")
    private @Nullable Double variance;

    @Option(names = "--scale", description = "Give each column unit variance.")
    private boolean scale;

    @Option(names = "--genotype-scale", description = "Centre allele counts on 2p, and divide by sqrt(2p(1 - p)).")
    private boolean genotypeScale;

    @Option(names = "--no-center", description = "Leave each column's mean in.")
    private boolean uncentred;

    @Option(names = "--matrix", description = "INPUT is a symmetric matrix, not rows of data.")
    private boolean matrix;

    @Option(
            names = "--which",
            paramLabel = "END",
            converter = Choices.Ends.class,
            completionCandidates = Choices.Ends.class,
            description = "A matrix's top eigenvalues: largest (by value, the default), smallest or magnitude.")
    private Settings.@Nullable Which which;

    @Option(
            names = "--batch",
            paramLabel = "N",
            description = "Learn an estimate from mini-batches of N rows. On a pipe, Ctrl-C gives the model so far.")
    private @Nullable Integer batch;

    @Option(names = "--epochs", paramLabel = "N", description = "Passes of mini-batches. Default: 1.")
    private @Nullable Integer epochs;

    @Option(names = "--truth", paramLabel = "FILE", description = "True eigenvectors, K x d, for the error E.")
    private @Nullable Path truth;

    @Option(names = "--warm-start", paramLabel = "MODEL", description = "Start from an earlier model.")
    private @Nullable Path warmStart;

    boolean uncentred() {
        return uncentred;
    }

    boolean batched() {
        return batch != null;
    }

    Settings.Builder settings() {
        Settings.Builder settings = Settings.builder()
                .scale(scale)
                .genotypeScale(genotypeScale)
                .center(!uncentred)
                .matrix(matrix);
        pass(components, settings::components);
        pass(variance, settings::variance);
        pass(which, settings::which);
        pass(batch, settings::batch);
        pass(epochs, settings::epochs);
        pass(truth, file -> settings.truth(Data.of(file)));
        pass(warmStart, folder -> settings.warmStart(Model.load(folder)));
        return settings;
    }
}
