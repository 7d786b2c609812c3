package org.eigenpeel.formats.model;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.eigenpeel.solver.result.Solution;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ModelJsonTest {
    private final String released = Files.readString(Path.of(
            System.getProperty("project.root"),
            "formats/src/test/resources/org/eigenpeel/formats/model/version-1/model.json"));

    ModelJsonTest() throws IOException {}

    private static Solution read(String json) throws IOException {
        return ModelJson.solution(
                ModelJson.parse(Path.of("m"), json.getBytes(UTF_8)),
                new double[2][4],
                new double[4],
                new double[4],
                List.of());
    }

    private static List<String> lines(String json) {
        return json.lines().map(line -> line.replaceAll(",$", "")).toList();
    }

    @Test
    void everyLineOfTheFirstReleaseIsStillWritten() throws IOException {
        assertThat(lines(ModelJson.render(read(released))))
                .containsAll(lines(released))
                .contains("  \"bytes_sent_max\": null");
    }

    @Test
    void laterFieldsAreKeptAndUnknownOnesPassedOver() throws IOException {
        Solution solution = read(released.replace("\"nodes\"", "\"bytes_sent_max\": 5000000001, \"new\": [], \"nodes\"")
                .replace("\"missing\": \"mean\"", "\"missing\": \"error\", \"header_rows\": 2, \"new\": 1"));

        assertThat(solution.run().bytesSentMax()).isEqualTo(5_000_000_001L);
        assertThat(solution.readOptions().missing()).isNull();
        assertThat(ModelJson.render(solution))
                .contains("\"bytes_sent_max\": 5000000001", "\"missing\": \"error\"", "\"header_rows\": 2");
    }

    @Test
    void whatIsNotFiniteIsWrittenAsNull() {
        assertThat(StrictJson.compact(Map.of("é", List.of(new double[] {0.1, Double.NaN}, Double.POSITIVE_INFINITY))))
                .isEqualTo("{\"\\u00E9\":[[0.1,null],null]}");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            "nodes": 3,          |                        | 'nodes'
            "nodes": 3           | "nodes": 3.5           | 'nodes'
            "nodes": 3           | "nodes": "3"           | 'nodes'
            "nodes": 3           | "nodes": 3, "nodes": 4 | not valid JSON at line 19
            "converged": false   | "converged": 0         | 'converged'
            "converged": false   | "converged": null      | 'converged'
            "plan"               | "other"                | 'plan'
            "options"            | "other"                | 'options'
            "solve": 1.5,        |                        | 'solve'
            "=1+1"               | null                   | 'column_names'
            "=1+1"               | 2                      | 'column_names'
            "center": true,      |                        | 'center'
            "label": "kind"      | "label": 1             | 'label'
            "decimal": ","       | "decimal": ",,"        | 'decimal'
            "schedule": "async"  | "schedule": "lazy"     | 'schedule' in model.json is 'lazy'
            "format_version": 1  | "format_version": 0    | format_version 0
            """)
    void damageIsNamed(String original, String edited, String message) {
        assertThatThrownBy(() -> read(released.replace(original, edited == null ? "" : edited)))
                .hasMessageContaining(message);
    }
}
