package org.eigenpeel.client;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.eigenpeel.coordinator.job.Job;
import org.eigenpeel.formats.model.NpyWriter;
import org.eigenpeel.solver.result.Solution;
import org.eigenpeel.solver.settings.ReadOptions;
import org.eigenpeel.solver.settings.SolverSettings;

/** Problems whose answers have a closed form. */
public final class Known {
    private Known() {}

    /** Vector k of the orthonormal cosine basis; all but the first sum to 0. */
    public static double[] cosine(int k, int size) {
        return IntStream.range(0, size)
                .mapToDouble(j -> Math.sqrt(2.0 / size) * Math.cos(Math.PI * k * (j + 0.5) / size))
                .toArray();
    }

    /** Rows whose covariance has the eigenvalue 1/√k along cosine k, for k up to {@code rank}; every column has mean 3. */
    public static double[][] rows(int rows, int columns, int rank) {
        double[][] data = new double[rows][columns];
        Arrays.stream(data).forEach(row -> Arrays.fill(row, 3));
        for (int k = 1; k <= rank; k++) {
            double[] scores = cosine(k, rows);
            double[] component = cosine(k, columns);
            double size = Math.sqrt((rows - 1) / Math.sqrt(k));
            for (int i = 0; i < rows; i++) {
                for (int j = 0; j < columns; j++) {
                    data[i][j] += size * scores[i] * component[j];
                }
            }
        }
        return data;
    }

    public static Path write(Path file, int rows, int columns, int rank) throws IOException {
        Files.createDirectories(file.getParent());
        NpyWriter.write(file, rows(rows, columns, rank));
        return file;
    }

    /** Checks the top {@code count} components of such rows. */
    public static void check(Solution found, int count) {
        assertThat(found.eigenvalues())
                .containsExactly(
                        IntStream.rangeClosed(1, count)
                                .mapToDouble(k -> 1 / Math.sqrt(k))
                                .toArray(),
                        within(1e-10));
        for (int k = 1; k <= count; k++) {
            double[] component = found.components()[k - 1];
            double[] truth = cosine(k, component.length);
            double sign = Math.signum(component[0]);
            assertThat(Math.sqrt(IntStream.range(0, truth.length)
                            .mapToDouble(j -> Math.pow(sign * component[j] - truth[j], 2))
                            .sum()))
                    .as("distance of component %d from the truth", k)
                    .isLessThan(1e-6);
        }
    }

    public static Job job(SolverSettings.Builder settings, Object... inputs) {
        return new Job(
                "",
                Arrays.stream(inputs).map(String::valueOf).toList(),
                ReadOptions.DEFAULTS,
                settings.build(),
                null,
                null);
    }

    public static SolverSettings.Builder top(int count) {
        return SolverSettings.builder().components(count);
    }
}
