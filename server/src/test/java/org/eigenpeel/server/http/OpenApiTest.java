package org.eigenpeel.server.http;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.introspect.BeanPropertyDefinition;
import com.fasterxml.jackson.dataformat.yaml.YAMLMapper;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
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
    void itHasEveryRouteAndNoOther() {
        List<String> described = new ArrayList<>();
        for (Map.Entry<String, JsonNode> path : document.get("paths").properties()) {
            for (Map.Entry<String, JsonNode> operation : path.getValue().properties()) {
                if (!operation.getKey().equals("parameters")) {
                    described.add(operation.getKey().toUpperCase(Locale.ROOT) + " " + path.getKey() + " "
                            + operation.getValue().has("security"));
                }
            }
        }

        assertThat(described)
                .containsExactlyInAnyOrderElementsOf(Api.ROUTES.stream()
                        .map(route -> route.method() + " " + route.path() + " " + route.open())
                        .toList());
    }

    @ParameterizedTest
    @ValueSource(
            classes = {
                JobRequest.class,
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
                .containsExactlyInAnyOrderElementsOf(ModelFolder.REQUIRED);
    }

    @Test
    void itsReferencesLeadSomewhere() {
        assertThat(document.findValuesAsText("$ref"))
                .isNotEmpty()
                .allMatch(reference -> document.at(reference.substring(1)).isObject());
    }
}
