package org.eigenpeel.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.eigenpeel.KnownRows.assertClose;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Locale;
import java.util.stream.IntStream;
import org.eigenpeel.KnownRows;
import org.eigenpeel.Model;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

@Timeout(120)
class FitCommandTest {
    @TempDir
    private Path folder;

    private Path rows;
    private Path model;

    @BeforeEach
    void writeRows() throws IOException {
        rows = Files.writeString(folder.resolve("rows.csv"), KnownRows.CSV);
        model = folder.resolve("model");
    }

    @Test
    void printsTheSameTableInEveryLocale() {
        Run run = Run.of("fit", rows).succeeded();
        assertThat(run.out().lines().limit(4).map(line -> line.substring(0, line.length() - 10)))
                .containsExactly(
                        "component      eigenvalue     share  cumulative",
                        "        1   40.0000000000  0.793651    0.793651",
                        "        2   10.0000000000  0.198413    0.992063",
                        "        3  0.400000000000  0.007937    1.000000");
        assertThat(Arrays.stream(run.column("residual"))).allMatch(residual -> residual < 1e-10);
        assertThat(run.out()).contains("6 rows, 3 columns. Converged");
        assertThat(run.err()).contains("name").doesNotContain("% [");

        Locale usual = Locale.getDefault();
        Locale.setDefault(Locale.forLanguageTag("ar-EG"));
        try {
            assertThat(Run.of("fit", rows).out()).isEqualTo(run.out());
        } finally {
            Locale.setDefault(usual);
        }
    }

    @Test
    void jsonIsTheFoldersOwn() throws IOException {
        Run run = Run.of("fit", rows, "-k", 2, "--json", "--out", model, "--method", "POWER", "--seed", 5)
                .succeeded();
        JsonNode json = new ObjectMapper().readTree(run.out());

        assertThat(json)
                .isEqualTo(
                        new ObjectMapper().readTree(model.resolve("model.json").toFile()));
        assertThat(json.get("method").asText()).isEqualTo("power");
        assertThat(json.at("/eigenvalues/1").asDouble()).isCloseTo(10, within(1e-9));
        assertThat(json.at("/seconds/total").asDouble())
                .isGreaterThan(json.at("/seconds/solve").asDouble());
        assertThat(model.toFile().list())
                .containsExactlyInAnyOrder(
                        "model.json",
                        "components.npy",
                        "mean.npy",
                        "scale.npy",
                        "history.csv",
                        "loadings.csv",
                        "report.html");
    }

    @Test
    void scoresComeFromFitAndFromTransformAndMapBack() throws IOException {
        Path scores = folder.resolve("scores.csv");
        Run.of("fit", rows, "--out", model, "--scores", scores).succeeded();
        Run.of("transform", model, rows, "--threads", 1, "--out", folder.resolve("again.csv"))
                .succeeded();
        Run.of("transform", model, scores, "--inverse", "--out", folder.resolve("back.csv"))
                .succeeded();

        assertThat(scores).content().startsWith("name,PC1,PC2,PC3");
        assertClose(numbers(scores), KnownRows.SCORES);
        assertThat(folder.resolve("again.csv")).hasSameTextualContentAs(scores);
        assertClose(numbers(folder.resolve("back.csv")), KnownRows.rows());
    }

    private static double[][] numbers(Path csv) throws IOException {
        return Files.readAllLines(csv).stream()
                .skip(1)
                .map(line -> Arrays.stream(line.split(","))
                        .skip(1)
                        .mapToDouble(Double::parseDouble)
                        .toArray())
                .toArray(double[][]::new);
    }

    @Test
    void readingOptionsReachTheReader() throws IOException {
        Path odd = Files.writeString(folder.resolve("odd.txt"), "\"a,b\";c;d\n1,5;7;1\n2,5;9;5\n3,5;8;2\n");

        assertThat(Run.of("fit", odd, "--delimiter", "semicolon", "--decimal", ",", "--header", "--columns", "\"a,b\"")
                        .succeeded()
                        .column("eigenvalue"))
                .containsExactly(1);
        assertThat(Run.of("fit", rows, "--exclude", "x", "--label", "y")
                        .succeeded()
                        .column("eigenvalue"))
                .containsExactly(0.4);
    }

    @Test
    void explainRunsNothing() {
        Run run = Run.of("fit", rows, "--explain", "--out", model).succeeded();

        assertThat(run.out()).containsIgnoringCase("covariance").doesNotContain("eigenvalue");
        assertThat(model).doesNotExist();
    }

    @Test
    void theDemoMeetsTheTruth() {
        Run run = Run.of("demo").succeeded();

        assertThat(run.column("eigenvalue"))
                .containsExactly(
                        IntStream.rangeClosed(1, 30)
                                .mapToDouble(i -> 1 / Math.sqrt(i))
                                .toArray(),
                        within(1e-11));
        assertThat(run.out()).doesNotContain("share");
        assertThat(run.error()).isLessThan(1e-6);
    }

    @Test
    void fallingShortExitsThreeWithAMarkedModelUnlessTheRoundsWereAskedFor() {
        Path matrix = folder.resolve("matrix.npy");
        Run.of("generate", "-d", 100, "--out", matrix).succeeded();
        Run run = Run.of("fit", matrix, "--matrix", "-k", 3, "--max-rounds", 2, "--out", model);

        assertThat(run.status()).as(run.err()).isEqualTo(3);
        assertThat(run.out()).contains("NOT CONVERGED");
        assertThat(run.err()).contains("eigenpeel: ");
        assertThat(Model.load(model).converged()).isFalse();
        assertThat(Run.of("fit", matrix, "--matrix", "-k", 3, "--rounds", 2)
                        .succeeded()
                        .out())
                .contains("Stopped after 2 rounds");
        assertThat(Run.of("fit", matrix, "--matrix", "-k", 3, "--warm-start", model)
                        .succeeded()
                        .column("eigenvalue"))
                .containsExactly(new double[] {1, Math.sqrt(0.5), Math.sqrt(1.0 / 3)}, within(1e-11));
    }

    @Test
    void aStreamsTableSaysThatItIsAnEstimate() {
        Path sample = folder.resolve("sample.npy");
        Path truth = folder.resolve("truth.npy");
        Run.of("generate", "-d", 8, "--rows", 20_000, "--out", sample, "--truth", truth, "-k", 2)
                .succeeded();
        Run run = Run.of("fit", sample, "--batch", 1000, "-k", 2, "--truth", truth)
                .succeeded();

        assertThat(run.out()).contains("An estimate").doesNotContain("  residual");
        assertThat(run.column("eigenvalue")).containsExactly(new double[] {1, Math.sqrt(0.5)}, within(0.05));
        assertThat(run.error()).isLessThan(0.2);
    }

    @Test
    void dataWithNoVarianceGivesZerosAndSaysSo() throws IOException {
        Run run = Run.of("fit", Files.writeString(rows, "a,b\n1,2\n1,2\n1,2\n"), "--out", model)
                .succeeded();

        assertThat(run.column("eigenvalue")).containsExactly(0, 0);
        assertThat(run.out()).doesNotContain("NaN");
        assertThat(run.err()).contains("no variance");
    }
}
