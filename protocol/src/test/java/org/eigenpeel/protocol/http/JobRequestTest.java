package org.eigenpeel.protocol.http;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.lang.reflect.Field;
import java.lang.reflect.RecordComponent;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.eigenpeel.solver.BadInputException;
import org.eigenpeel.solver.settings.Layout;
import org.eigenpeel.solver.settings.Method;
import org.eigenpeel.solver.settings.Missing;
import org.eigenpeel.solver.settings.ReadOptions;
import org.eigenpeel.solver.settings.Schedule;
import org.eigenpeel.solver.settings.SolverSettings;
import org.eigenpeel.solver.settings.Which;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

class JobRequestTest {
    @Test
    void whatIsLeftOutHasTheDefaultsOfFit() {
        JobRequest request = JobRequest.parse("{\"inputs\": [\"a.csv\"], \"k\": null}");

        assertThat(request.settings()).isEqualTo(SolverSettings.builder().build());
        assertThat(request.readOptions()).isEqualTo(ReadOptions.DEFAULTS);
        assertThat(request.names()).containsExactly("a.csv");
    }

    static Stream<SolverSettings> settings() {
        return Stream.of(
                SolverSettings.builder()
                        .components(3)
                        .matrix(true)
                        .which(Which.MAGNITUDE)
                        .schedule(Schedule.ASYNC)
                        .tolerance(1e-5)
                        .maxRounds(7)
                        .groups(2)
                        .layout(Layout.SHARDED)
                        .seed(Long.MIN_VALUE)
                        .build(),
                SolverSettings.builder()
                        .method(Method.EIGENGAME_MU)
                        .localSteps(5)
                        .step(0.1)
                        .rounds(9)
                        .batch(64)
                        .epochs(4)
                        .scale(true)
                        .build(),
                SolverSettings.builder().variance(0.9).center(false).build());
    }

    @ParameterizedTest
    @MethodSource("settings")
    void everyOptionSurvivesTheWire(SolverSettings settings) {
        ReadOptions read = ReadOptions.builder()
                .columns(List.of("a", "é"))
                .missing(Missing.ERROR)
                .transpose(true)
                .delimiter('\t')
                .header(false)
                .member("Sheet 2")
                .firstIndex(0)
                .missingValues(List.of("-999"))
                .columnWeights("data:area.csv")
                .build();
        JobRequest sent = new JobRequest(List.of("x"), List.of("../x"), "t.npy", "w.npy", settings, read);

        JobRequest received = JobRequest.parse(Json.write(sent));

        assertThat(received).isEqualTo(sent);
        assertThat(received.settings()).isEqualTo(settings);
        assertThat(received.readOptions()).isEqualTo(read);
    }

    @Test
    void theReleasedSpellingsAreReadAndWritten() throws IOException {
        String json = """
                {"inputs": ["a"], "input_names": ["b"], "warm_start": "w", "k": 2, "tol": 0.5, "no_center": true,
                 "method": "eigengame-mu", "max_rounds": 3, "sheet": "2024", "first_index": 1, "missing": "error"}""";

        JobRequest request = JobRequest.parse(json);

        assertThat(request.settings())
                .isEqualTo(SolverSettings.builder()
                        .components(2)
                        .tolerance(0.5)
                        .center(false)
                        .method(Method.EIGENGAME_MU)
                        .maxRounds(3)
                        .build());
        assertThat(request.readOptions())
                .isEqualTo(ReadOptions.builder()
                        .member("2024")
                        .firstIndex(1)
                        .missing(Missing.ERROR)
                        .build());
        assertThat(Json.MAPPER.readTree(Json.write(request))).isEqualTo(Json.MAPPER.readTree(json));
        assertThat(Json.MAPPER.readValue(json, JobRequest.class)).isEqualTo(request);
        assertThat(JobRequest.parse(json.replace("eigengame-mu", "EigenGame-MU").replace("\"2024\"", "2024")))
                .isEqualTo(request);
    }

    /** A component without a builder's field of the same name would be accepted and then ignored. */
    @Test
    void everyComponentHasAFieldInItsBuilder() {
        Map.of(SolverSettings.class, SolverSettings.Builder.class, ReadOptions.class, ReadOptions.Builder.class)
                .forEach((options, builder) -> assertThat(builder.getDeclaredFields())
                        .extracting(Field::getName)
                        .containsExactlyInAnyOrderElementsOf(Stream.of(options.getRecordComponents())
                                .map(RecordComponent::getName)
                                .toList()));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            {"inputs": ["a"], "components": 3}         | no field 'components'
            {"inputs": ["a"], "center": false}         | no field 'center'
            {"inputs": ["a"], "member": null}          | no field 'member'
            {"inputs": ["a"], "no_center": "yes"}      | 'no_center' has a value of the wrong type
            {"inputs": ["a"], "sheet": []}             | 'sheet' has a value of the wrong type
            {"inputs": ["a"], "method": 1}             | method must be one of davidson
            {"inputs": ["a"], "columns": [null]}       | cannot hold null
            {"inputs": ["a"], "k": 2.5}                | 'k' has a value of the wrong type
            {"inputs": ["a"], "k": "2"}                | 'k' has a value of the wrong type
            {"inputs": ["a"], "k": 99999999999}        | 'k' has a value of the wrong type
            {"inputs": ["a"], "scale": 1}              | 'scale' has a value of the wrong type
            {"inputs": ["a"], "delimiter": "ab"}       | 'delimiter' has a value of the wrong type
            {"inputs": "a"}                            | 'inputs' has a value of the wrong type
            {"inputs": ["a"], "k": 0}                  | -k must be at least 1, not 0
            {"inputs": ["a"], "method": "qr"}          | method must be one of davidson
            {"inputs": ["a"], "k": 1, "k": 2}          | Duplicate field 'k'
            {"inputs": ["a"], "input_names": []}       | 0 names for 1 inputs
            {"inputs": [null]}                         | cannot hold null
            {"inputs": []}                             | needs 'inputs'
            {}                                         | needs 'inputs'
            null                                       | needs 'inputs'
            {"inputs": ["a"]} {}                       | one JSON object
            ``                                         | one JSON object
            """)
    void aBadRequestIsRefusedWithItsCause(String json, String cause) {
        assertThatThrownBy(() -> JobRequest.parse(json))
                .isInstanceOf(BadInputException.class)
                .hasMessageContaining(cause);
    }
}
