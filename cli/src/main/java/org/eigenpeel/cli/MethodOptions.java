package org.eigenpeel.cli;

import static org.eigenpeel.cli.Given.pass;

import org.eigenpeel.Settings;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** How to solve: the method, its schedule, and when it stops. */
final class MethodOptions {
    @Option(
            names = "--method",
            paramLabel = "NAME",
            converter = Choices.Methods.class,
            completionCandidates = Choices.Methods.class,
            description = "${COMPLETION-CANDIDATES}. Default: davidson, or incremental with --batch.")
    private Settings.@Nullable Method method;

    @Option(
            names = "--schedule",
            paramLabel = "NAME",
            converter = Choices.Schedules.class,
            completionCandidates = Choices.Schedules.class,
            description = "parallel (the default), sequential or async.")
    private Settings.@Nullable Schedule schedule;

    @Option(names = "--local-steps", paramLabel = "T", description = "An owner's steps in each round. Default: 1.")
    private @Nullable Integer localSteps;

    @Option(names = "--step", paramLabel = "ETA", description = "Step size. Default: from the data's scale.")
    private @Nullable Double step;

    @Option(names = "--tol", paramLabel = "X", description = "Relative residual to reach. Default: 1e-8.")
    private @Nullable Double tolerance;

    @Option(names = "--max-rounds", paramLabel = "N", description = "When to give up. Default: by method.")
    private @Nullable Integer maxRounds;

    @Option(names = "--rounds", paramLabel = "L", description = "Run exactly L rounds, and exit 0.")
    private @Nullable Integer rounds;

    @Option(names = "--groups", paramLabel = "G", description = "Groups of owners. Default: planned.")
    private @Nullable Integer groups;

    @Option(
            names = "--layout",
            paramLabel = "NAME",
            converter = Choices.Layouts.class,
            completionCandidates = Choices.Layouts.class,
            description = "replicated or sharded. Default: planned.")
    private Settings.@Nullable Layout layout;

    @Option(names = "--seed", paramLabel = "N", description = "Seed of the random start. Default: 0.")
    private @Nullable Long seed;

    Settings finish(Settings.Builder settings) {
        pass(method, settings::method);
        pass(schedule, settings::schedule);
        pass(localSteps, settings::localSteps);
        pass(step, settings::step);
        pass(tolerance, settings::tolerance);
        pass(maxRounds, settings::maxRounds);
        pass(rounds, settings::rounds);
        pass(groups, settings::groups);
        pass(layout, settings::layout);
        pass(seed, settings::seed);
        return settings.build();
    }
}
