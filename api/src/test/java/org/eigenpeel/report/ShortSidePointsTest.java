package org.eigenpeel.report;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.DoubleBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.eigenpeel.Data;
import org.eigenpeel.Eigenpeel;
import org.eigenpeel.Model;
import org.eigenpeel.ReadSettings;
import org.eigenpeel.Settings;
import org.eigenpeel.coordinator.plan.Planner;
import org.eigenpeel.formats.model.NpyWriter;
import org.eigenpeel.solver.Reference;
import org.eigenpeel.solver.result.RowScores;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The score plot of a fit that read by columns, which takes its points from the short side's vectors. */
class ShortSidePointsTest {
    private static final Eigenpeel ENGINE = Eigenpeel.local();

    @TempDir
    Path temp;

    @AfterEach
    void freeThePlan() {
        System.clearProperty(Planner.FORCED_ROUTE);
    }

    @AfterAll
    static void stop() {
        ENGINE.close();
    }

    /** Rows of rank 8 about an offset, whose singular values fall by {@code ratio} from one to the next. */
    private static double[][] rows(int count, int columns, double ratio) {
        double[][] rows = new double[count][columns];
        for (int i = 0; i < count; i++) {
            for (int j = 0; j < columns; j++) {
                rows[i][j] = 5;
                for (int k = 1; k <= 8; k++) {
                    rows[i][j] += Math.pow(ratio, k)
                            * Math.cos(Math.PI * k * (i + 0.5) / count)
                            * Math.cos(Math.PI * k * (j + 0.5) / columns);
                }
            }
        }
        return rows;
    }

    /** Fits, and holds the points to (x − mean) / scale · v. The file is gone by then, so no sample can be read. */
    private JsonNode plotted(double[][] rows, String route, Settings.Builder settings, ReadSettings reading)
            throws IOException {
        Path file = temp.resolve("rows.npy");
        NpyWriter.write(file, rows);
        Data data = Data.of(file).with(reading);
        System.setProperty(Planner.FORCED_ROUTE, route);
        Model model = ENGINE.fit(data, settings.build());
        Files.delete(file);
        model.save(temp.resolve("model"), data);

        JsonNode sample = ReportTest.data(Files.readString(temp.resolve("model/report.html")))
                .get("sample");
        double[] mean = model.mean();
        double[] scale = model.scale();
        double[][] components = model.components();
        assertThat(sample.get("scores")).hasSize(Math.min(Report.AXES, components.length));
        for (int k = 0; k < sample.get("scores").size(); k++) {
            DoubleBuffer scores =
                    ByteBuffer.wrap(sample.get("scores").get(k).binaryValue()).asDoubleBuffer();
            assertThat(scores.limit()).isEqualTo(Math.min(rows.length, RowScores.MOST_ROWS));
            for (int point = 0; point < scores.limit(); point++) {
                double[] row = rows[rowOf(sample, point)];
                double[] standard = IntStream.range(0, row.length)
                        .mapToDouble(j -> (row[j] - mean[j]) / scale[j])
                        .toArray();
                assertThat(scores.get(point))
                        .isCloseTo(
                                Reference.dot(standard, components[k]),
                                within(1e-7 * Math.sqrt(model.eigenvalues()[0])));
            }
        }
        return sample;
    }

    private static int rowOf(JsonNode sample, int point) {
        return Integer.parseInt(sample.get("places").get(point).asText().replace("row ", "")) - 1;
    }

    /** A ratio of 1 gives equal eigenvalues, and one of 0.1 a spectrum too steep to take u as it is. */
    @ParameterizedTest
    @CsvSource({
        "gram+whole, 0.8, 6, true, false",
        "gram+plain, 1, 8, true, false",
        "gram+whole, 0.1, 10, true, false",
        "gram+plain, 0.8, 2, false, true",
        "short-side+plain, 1, 8, true, false",
        "short-side+lanczos+4, 0.8, 5, true, true",
        "short-side+filter, 0.1, 6, false, false"
    })
    void thePointsAreTheRowsScores(String route, double ratio, int count, boolean center, boolean scale)
            throws IOException {
        double[][] rows = rows(60, 300, ratio);
        double[][] noise = Reference.gaussian(60, 300, 1);
        Arrays.setAll(rows, i -> Reference.plus(rows[i], 1e-7, noise[i]));
        Settings.Builder settings =
                Settings.builder().components(count).center(center).scale(scale);
        assertThat(plotted(rows, route, settings, ReadSettings.builder().build())
                        .get("coverage")
                        .asText())
                .isEqualTo("all");
    }

    @Test
    void manyRowsAreThinnedAndKeepTheirLabels() throws IOException {
        int count = RowScores.MOST_ROWS + 100;
        Path labels = Files.write(
                temp.resolve("labels.csv"),
                IntStream.range(0, count).mapToObj(i -> "r" + i).toList());
        JsonNode sample = plotted(
                rows(count, count + 1, 0.5),
                "short-side",
                Settings.builder().components(1),
                ReadSettings.builder().labels(labels).build());

        assertThat(sample.get("coverage").asText()).isEqualTo("spread");
        assertThat(rowOf(sample, RowScores.MOST_ROWS - 1)).isGreaterThan(count - 3);
        assertThat(IntStream.range(0, RowScores.MOST_ROWS))
                .allMatch(
                        point -> sample.at("/labels/0/values/" + point).asText().equals("r" + rowOf(sample, point)));
    }
}
