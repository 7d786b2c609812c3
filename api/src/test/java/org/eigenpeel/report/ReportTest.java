package org.eigenpeel.report;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.DoubleBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import java.util.zip.GZIPOutputStream;
import org.eigenpeel.Data;
import org.eigenpeel.Eigenpeel;
import org.eigenpeel.Settings;
import org.eigenpeel.formats.RowSample;
import org.eigenpeel.formats.Table;
import org.eigenpeel.formats.Tables;
import org.eigenpeel.formats.model.Destination;
import org.eigenpeel.formats.model.RowWriter;
import org.eigenpeel.scores.Handmade;
import org.eigenpeel.solver.result.Solution;
import org.eigenpeel.solver.rows.DenseRows;
import org.eigenpeel.solver.rows.SparseRows;
import org.eigenpeel.solver.settings.Missing;
import org.eigenpeel.solver.settings.ReadOptions;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ReportTest {
    @TempDir
    Path temp;

    static JsonNode data(String html) throws IOException {
        int start = html.indexOf('{', html.indexOf("id=\"report-data\""));
        return new ObjectMapper().readTree(html.substring(start, html.indexOf("</script>", start)));
    }

    @Test
    void usersTextIsNeverMarkupAndArrivesIntact() throws IOException {
        String html = Pages.hostile(temp);
        assertThat(html).doesNotContain("<img src=x", "<b>kind", "<script src");
        JsonNode data = data(html);
        assertThat(data.at("/notices/0").asText()).isEqualTo(Pages.HOSTILE);
        JsonNode label = data.at("/sample/labels/1");
        assertThat(label.get("name").asText()).isEqualTo("<b>kind");
        assertThat(label.get("chosen").asBoolean()).isTrue();
        assertThat(label.at("/values/1").asText()).isEqualTo("__proto__");
        assertThat(data.at("/firstColumns/0").asText()).isEqualTo(Pages.HOSTILE);
        assertThat(data.at("/sample/coverage").asText()).isEqualTo("all");
        assertThat(data.at("/sample/places/59").asText()).isEqualTo("line 61");
    }

    @ParameterizedTest
    @ValueSource(strings = {"many", "wide"})
    void thePageStaysSmall(String kind) {
        assertThat(Pages.of(kind).length()).isLessThan(1_600_000);
    }

    @Test
    void thinningKeepsTheEnds() throws IOException {
        JsonNode history = data(Pages.of("many")).get("history");
        assertThat(history.get("rounds").toString()).startsWith("[1,").endsWith(",20000]");
        assertThat(history.get("owners").toString()).startsWith("[1,").endsWith(",500]");
    }

    @Test
    void loadingsAreTheLargestBySize() {
        Solution solution = Pages.model(3, 100, 1).build();
        for (int k = 0; k < 3; k++) {
            List<Double> sorted = Arrays.stream(solution.components()[k])
                    .boxed()
                    .sorted(Comparator.comparingDouble(entry -> -Math.abs(entry)))
                    .toList();
            assertThat(Loadings.largest(solution).get(k).get("values")).isEqualTo(sorted.subList(0, 15));
        }
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
            /home/a b/work/x.csv | /home/a b/work/x.csv, line 3: skipped | x.csv, line 3: skipped
            /home/a b/parts/     | /home/a b/parts/y=1/p.csv is odd      | p.csv is odd
            x.csv                | Read (/srv/lab/weights) as asked      | Read (weights) as asked
            x.csv                | C:\\lab\\w.txt and lab/ids.txt         | w.txt and ids.txt
            x.csv                | 'km/h.max', mg/dl and 1/2.5 stay      | 'km/h.max', mg/dl and 1/2.5 stay
            """)
    void noFolderIsNamed(String input, String notice, String shown) throws IOException {
        Handmade model = Pages.model(1, 2, 1);
        model.notices = List.of(notice);
        JsonNode data = data(Pages.html(model, input, null));
        assertThat(data.at("/notices/0").asText()).isEqualTo(shown);
        assertThat(data.toString()).doesNotContain("home", "a b");
    }

    @Test
    void scoresAreThoseOfTheFormulaForDenseAndSparseRowsWithGaps() {
        Handmade model = new Handmade(new double[] {4, 1}, new double[][] {{0.6, 0.8, 0}, {0, 0, 1}});
        model.mean = new double[] {10, 20, 30};
        model.scale = new double[] {1, 2, 4};
        Projector projector = new Projector(model.build(), model.mean);
        double[] expected = {0.6 * 5 + 0.8 * -10, 0, 0, 0};
        assertThat(projector.scores(DenseRows.of(1, 3, new double[] {15, 0, Double.NaN})))
                .containsExactly(expected, within(1e-12));
        assertThat(projector.scores(
                        new SparseRows(3, new int[] {0, 2}, new int[] {0, 2}, new double[] {15, Double.NaN})))
                .containsExactly(expected, within(1e-12));
    }

    @Test
    void aGapIsPlottedAtItsColumnsMeanAlsoWithoutCentring() {
        Handmade model = new Handmade(new double[] {4}, new double[][] {{0.6, 0.8}});
        model.settings.center(false);
        model.reading.missing(Missing.MEAN);
        Table rows = Tables.of(new double[][] {{1, 10}, {2, Double.NaN}, {3, 30}}, model.reading.build());
        assertThat(Points.of(model.build(), RowSample.read(rows)).byAxis()[0])
                .containsExactly(new double[] {8.6, 17.2, 25.8}, within(1e-12));
    }

    /** The columns are a + b and 3(a − b), where a = ±2 and b = ±1 are the scores and uncorrelated. */
    @Test
    void theCircleHasPearsonsCorrelations() throws IOException {
        double half = Math.sqrt(0.5);
        Handmade model = new Handmade(new double[] {32 / 3.0, 8 / 3.0}, new double[][] {{half, half}, {half, -half}});
        model.scale = new double[] {1, 3};
        Table rows = Tables.of(new double[][] {{3, 3}, {1, 9}, {-1, -9}, {-3, -3}}, ReadOptions.DEFAULTS);
        JsonNode arrow = data(Pages.html(model, "rows", RowSample.read(rows))).at("/arrows/1");
        assertThat(arrow.at("/correlations/0").asDouble()).isCloseTo(2 / Math.sqrt(5), within(1e-12));
        assertThat(arrow.at("/correlations/1").asDouble()).isCloseTo(-1 / Math.sqrt(5), within(1e-12));
        assertThat(arrow.at("/coordinates/0").asDouble()).isCloseTo(Math.sqrt(16 / 3.0), within(1e-12));

        model.variances = new double[] {20 / 3.0, 20 / 3.0};
        JsonNode withoutRows = data(Pages.html(model, "rows", null));
        assertThat(withoutRows.get("exactCorrelations").asBoolean()).isTrue();
        assertThat(withoutRows.at("/arrows/1/correlations/1").asDouble()).isCloseTo(-1 / Math.sqrt(5), within(1e-12));
    }

    @ParameterizedTest
    @CsvSource({"'', 400, curves", "nm, 400, curves", "gene, 1, loadings", "pixel, 1, pictures"})
    void theNamesOfTheColumnsTellHowToDrawAComponent(String prefix, int first, String drawn) throws IOException {
        Handmade model = Pages.model(2, 64, 1);
        model.names = IntStream.range(first, first + 64)
                .mapToObj(number -> prefix + number)
                .toList();
        JsonNode data = data(Pages.html(model, "rows", null));
        assertThat(Stream.of("pictures", "curves", "loadings")
                        .filter(card -> !data.path(card).isEmpty())
                        .findFirst())
                .contains(drawn);
    }

    /** Each row's score is its number, so the points show where the sample came from. */
    @ParameterizedTest
    @ValueSource(strings = {"rows.npy", "rows.csv"})
    void aSavedModelPlotsRowsFromAllOverItsInput(String name) throws IOException {
        Path plain = temp.resolve(name.replace(".gz", ""));
        try (RowWriter out = new RowWriter(Destination.file(plain), List.of("a", "b"), 2, 100_000)) {
            out.append(
                    IntStream.range(0, 200_000)
                            .mapToDouble(cell -> cell % 2 * (cell / 2))
                            .toArray(),
                    100_000);
            out.commit();
        }
        if (name.endsWith(".gz")) {
            try (OutputStream packed = new GZIPOutputStream(Files.newOutputStream(temp.resolve(name)))) {
                Files.copy(plain, packed);
            }
        }
        Data rows = Data.of(temp.resolve(name));
        try (Eigenpeel eigenpeel = Eigenpeel.local()) {
            eigenpeel.fit(rows, Settings.builder().components(1).build()).save(temp.resolve("model"), rows);
        }
        String html = Files.readString(temp.resolve("model/report.html"));
        assertThat(html).doesNotContain(temp.getFileName().toString());
        JsonNode sample = data(html).get("sample");
        DoubleBuffer scores =
                ByteBuffer.wrap(sample.at("/scores/0").binaryValue()).asDoubleBuffer();
        assertThat(sample.get("coverage").asText()).isEqualTo("spread");
        assertThat(scores.limit()).isBetween(1800, 2000);
        assertThat(scores.get(0)).isLessThan(-48_000);
        assertThat(scores.get(scores.limit() - 1)).isGreaterThan(48_000);
    }
}
