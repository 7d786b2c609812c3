package org.eigenpeel.server.http;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.introspect.BeanPropertyDefinition;
import com.fasterxml.jackson.dataformat.yaml.YAMLMapper;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.eigenpeel.formats.model.ModelFolder;
import org.eigenpeel.protocol.http.JobRequest;
import org.eigenpeel.protocol.http.JobState;
import org.eigenpeel.protocol.http.JobStatus;
import org.eigenpeel.protocol.http.Json;
import org.eigenpeel.protocol.http.Limits;
import org.eigenpeel.protocol.http.NodeStatus;
import org.eigenpeel.solver.settings.Choice;
import org.eigenpeel.solver.settings.Layout;
import org.eigenpeel.solver.settings.Method;
import org.eigenpeel.solver.settings.Missing;
import org.eigenpeel.solver.settings.Schedule;
import org.eigenpeel.solver.settings.Which;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Holds docs/openapi.yaml and the code together. */
class OpenApiTest {
    private final JsonNode document = new YAMLMapper()
            .readTree(Path.of(System.getProperty("project.root"), "docs/openapi.yaml")
                    .toFile());

    OpenApiTest() throws IOException {}

    @Test
    void itHasEveryOptionAndNoOther() {
        assertThat(document.at("/components/schemas/JobRequest/properties").fieldNames())
                .toIterable()
                .containsExactlyInAnyOrderElementsOf(JobRequest.fields());
    }

    @ParameterizedTest
    @ValueSource(
            classes = {
                JobStatus.Owners.class,
                JobStatus.Residual.class,
                JobStatus.class,
                JobStatus.Progress.class,
                JobStatus.Reading.class,
                JobStatus.Solving.class,
                JobStatus.Summary.class,
                NodeStatus.class,
                Limits.class
            })
    void itHasEveryFieldAndNoOther(Class<?> type) {
        List<BeanPropertyDefinition> written = Json.MAPPER
                .getSerializationConfig()
                .introspect(Json.MAPPER.constructType(type))
                .findProperties();

        assertThat(document.at("/components/schemas/" + type.getSimpleName() + "/properties")
                        .fieldNames())
                .toIterable()
                .containsExactlyInAnyOrderElementsOf(
                        written.stream().map(BeanPropertyDefinition::getName).toList());
    }

    @Test
    void itHasEveryChoice() {
        Map.of(
                        "JobState",
                        JobState.values(),
                        "JobRequest/properties/method",
                        Method.values(),
                        "JobRequest/properties/schedule",
                        Schedule.values(),
                        "JobRequest/properties/layout",
                        Layout.values(),
                        "JobRequest/properties/which",
                        Which.values(),
                        "JobRequest/properties/missing",
                        Missing.values())
                .forEach((schema, choices) -> assertThat(document.at("/components/schemas/" + schema + "/enum"))
                        .extracting(JsonNode::asText)
                        .containsExactlyElementsOf(Arrays.stream((Choice[]) choices)
                                .map(Choice::label)
                                .toList()));
        assertThat(document.at("/paths/~1v1~1jobs~1{id}~1result~1{file}/parameters/1/schema/enum"))
                .extracting(JsonNode::asText)
                .containsExactlyInAnyOrderElementsOf(
                        Stream.concat(ModelFolder.REQUIRED.stream(), Stream.of("report.html"))
                                .toList());
    }

    @Test
    void itsReferencesLeadSomewhere() {
        assertThat(document.findValuesAsText("$ref"))
                .isNotEmpty()
                .allMatch(reference -> document.at(reference.substring(1)).isObject());
    }
}
