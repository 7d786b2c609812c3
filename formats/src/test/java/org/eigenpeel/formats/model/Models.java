package org.eigenpeel.formats.model;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.DoubleStream;
import org.eigenpeel.solver.result.RoundRecord;
import org.eigenpeel.solver.result.RunFacts;
import org.eigenpeel.solver.result.Solution;
import org.eigenpeel.solver.settings.Layout;
import org.eigenpeel.solver.settings.Method;
import org.eigenpeel.solver.settings.Missing;
import org.eigenpeel.solver.settings.ReadOptions;
import org.eigenpeel.solver.settings.Schedule;
import org.eigenpeel.solver.settings.SolverSettings;

/** Solutions with every field in use. */
final class Models {
    /** What {@link #full} is written as, with no report. */
    static final List<String> FILES =
            List.of("components.npy", "history.csv", "loadings.csv", "mean.npy", "model.json", "scale.npy");

    private Models() {}

    /** A run that fell short, on named columns. {@code mark} tells one such model from another in every file. */
    static Solution full(int mark) {
        double cos = StrictMath.cos(mark);
        double sin = StrictMath.sin(mark);
        List<RoundRecord> history = List.of(
                new RoundRecord(1, 0.25, 4, new double[] {mark}, 3.5, 0.5),
                new RoundRecord(2, 0.5, 5_000_000_000L, new double[] {1e-300, 0.125}, 5, null));
        return new Solution(
                5_000_000_000L,
                List.of("a \"b\"", "größe", "</script>", "=1+1"),
                List.of(2, 2),
                new double[] {4, 2},
                new double[][] {{cos, sin, 0, 0}, {0, 0, 0.6, 0.8}},
                new double[] {mark, 1e9, -1e-100, 0.1},
                new double[] {1, 2, 3, mark},
                8.0,
                new double[] {1e-300, 0.125},
                false,
                "Component 2 did not reach the tolerance.",
                5,
                0.25,
                new RunFacts(
                        2,
                        2,
                        3,
                        6_000_000_000L,
                        0,
                        0.5,
                        1.5,
                        mark,
                        "covariance, 2 groups",
                        List.of("one\ntwo"),
                        history),
                SolverSettings.builder()
                        .components(2)
                        .scale(true)
                        .method(Method.EIGENGAME_MU)
                        .schedule(Schedule.ASYNC)
                        .localSteps(5)
                        .step(0.5)
                        .tolerance(1e-9)
                        .maxRounds(2)
                        .groups(2)
                        .layout(Layout.REPLICATED)
                        .seed(Long.MIN_VALUE)
                        .build(),
                ReadOptions.builder()
                        .columns(List.of("größe"))
                        .exclude(List.of("id"))
                        .missing(Missing.MEAN)
                        .transpose(true)
                        .label("kind")
                        .delimiter('\t')
                        .decimal(',')
                        .header(true)
                        .encoding("UTF-16")
                        .member("Sheet 1")
                        .features(4)
                        .firstIndex(0)
                        .build(),
                new double[0]);
    }

    /** A stream without variance, whose metric could not be measured. */
    static Solution bare(int columns) {
        double[] axis = new double[columns];
        axis[0] = 1;
        List<RoundRecord> history = List.of(new RoundRecord(1, 0, 1, new double[0], Double.NaN, null));
        return new Solution(
                2,
                List.of(),
                List.of(),
                new double[] {0},
                new double[][] {axis},
                new double[columns],
                DoubleStream.generate(() -> 1).limit(columns).toArray(),
                0.0,
                null,
                false,
                null,
                Double.NaN,
                null,
                new RunFacts(1, 1, 1, 0, 0, 0, 0, 0, "stream", List.of(), history),
                SolverSettings.builder()
                        .batch(2)
                        .epochs(3)
                        .rounds(1)
                        .center(false)
                        .build(),
                ReadOptions.DEFAULTS,
                new double[0]);
    }

    static void assertHolds(Path folder, Solution expected) {
        assertThat(ModelFolder.read(folder))
                .usingRecursiveComparison()
                .withComparatorForType(Double::compare, Double.class)
                .isEqualTo(expected);
    }

    static List<String> names(Path folder) throws IOException {
        return Draft.entries(folder).stream()
                .map(entry -> entry.getFileName().toString())
                .toList();
    }
}
