package org.eigenpeel.benchmarks.paper;

import static java.util.Objects.requireNonNull;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import org.eigenpeel.coordinator.job.Job;
import org.eigenpeel.solver.settings.Method;
import org.eigenpeel.solver.settings.ReadOptions;
import org.eigenpeel.solver.settings.SolverSettings;
import org.jspecify.annotations.Nullable;

/**
 * One run from one random start.
 *
 * @param result the file to write its errors to
 * @param input what {@link Subject#named} makes its input from
 * @param gain with {@code anchor} j, the step size is gain / λⱼ, for the true λⱼ; null leaves it to the solver
 */
record Trial(
        Path result,
        String input,
        SolverSettings.Builder settings,
        @Nullable Double gain,
        int anchor) {

    /** From tab-separated fields, where an empty one is an option that is not given. */
    static Trial parse(String line) {
        String[] field = line.split("\t", -1);
        SolverSettings.Builder settings = SolverSettings.builder()
                .method(Method.valueOf(field[2].toUpperCase(Locale.ROOT).replace('-', '_')))
                .components(Integer.valueOf(field[3]))
                .localSteps(Integer.parseInt(field[4]))
                .rounds(field[5].isEmpty() ? null : Integer.valueOf(field[5]))
                .batch(field[6].isEmpty() ? null : Integer.valueOf(field[6]))
                .seed(Long.parseLong(field[9]));
        Double gain = field[7].isEmpty() ? null : Double.valueOf(field[7]);
        return new Trial(Path.of(field[0]), field[1], settings, gain, Integer.parseInt(field[8]));
    }

    Job on(Subject subject) {
        SolverSettings chosen = settings.matrix(subject.isMatrix())
                .step(gain == null ? null : gain / subject.truth().values()[anchor - 1])
                .build();
        double[][] truth = Arrays.copyOf(subject.truth().vectors(), requireNonNull(chosen.components()));
        return new Job("paper", List.of(), ReadOptions.DEFAULTS, chosen, truth, null);
    }
}
