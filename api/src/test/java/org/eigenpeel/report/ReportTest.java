package org.eigenpeel.report;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import java.util.zip.GZIPOutputStream;
import org.eigenpeel.formats.Table;
import org.eigenpeel.formats.Tables;
import org.eigenpeel.formats.model.Destination;
import org.eigenpeel.formats.model.RowWriter;
import org.eigenpeel.scores.Handmade;
import org.eigenpeel.solver.result.Solution;
import org.eigenpeel.solver.settings.ReadOptions;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ReportTest {
    @TempDir
    Path temp;

    private static JsonNode data(String html) throws IOException {
        int start = html.indexOf('{', html.indexOf("id=\"report-data\""));
        return new ObjectMapper().readTree(html.substring(start, html.indexOf("</script>", start)));
    }

    @Test
    void usersTextIsNeverMarkupAndArrivesIntact() throws IOException {
        String html = Pages.hostile(temp);
        assertThat(html).doesNotContain("<img src=x", "<b>kind", "<script src");
        JsonNode data = data(html);
        assertThat(data.at("/notices/0").asText()).isEqualTo(Pages.HOSTILE);
        JsonNode label =
                data.at("/sample/labels").get(data.at("/sample/chosenLabel").asInt());
        assertThat(label.get("name").asText()).isEqualTo("<b>kind");
        assertThat(label.at("/values/0").asText()).isEqualTo(Pages.HOSTILE);
        assertThat(data.at("/sample/description").asText()).isEqualTo("All 60 rows.");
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
            assertThat(Loadings.of(solution).get(k).get("values")).isEqualTo(sorted.subList(0, 15));
        }
    }

    /** Each row's score is its number, so the points show where the sample came from. */
    @ParameterizedTest
    @CsvSource({"rows.npy, spread over, 95000", "rows.csv, spread over, 95000", "rows.csv.gz, The first 2000 rows, 1999"
    })
    void theSampleIsBoundedAndSaysWhereItCameFrom(String name, String description, double reach) throws IOException {
        Path plain = temp.resolve(name.replace(".gz", ""));
        try (RowWriter out = new RowWriter(Destination.file(plain), List.of("a", "b"), 2, 100_000)) {
            out.append(IntStream.range(0, 200_000).mapToDouble(cell -> cell / 2).toArray(), 100_000);
            out.commit();
        }
        if (name.endsWith(".gz")) {
            try (OutputStream packed = new GZIPOutputStream(Files.newOutputStream(temp.resolve(name)))) {
                Files.copy(plain, packed);
            }
        }
        Handmade model = new Handmade(new double[] {1}, new double[][] {{1, 0}});
        model.rows = 100_000;
        try (Table table = Tables.open(List.of(temp.resolve(name).toString()), ReadOptions.DEFAULTS)) {
            JsonNode sample = data(Report.html(model.build(), table)).get("sample");
            JsonNode points = sample.get("points");
            assertThat(sample.get("description").asText()).contains(description);
            assertThat(points.size()).isBetween(1500, 2000);
            assertThat(points.get(points.size() - 1).get(0).asDouble()).isGreaterThanOrEqualTo(reach);
        }
    }
}
