package org.eigenpeel.protocol.http;

import com.fasterxml.jackson.annotation.JsonCreator;
import com.fasterxml.jackson.annotation.JsonValue;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonMappingException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.MapperFeature;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.exc.InvalidFormatException;
import com.fasterxml.jackson.databind.exc.InvalidNullException;
import com.fasterxml.jackson.databind.node.BooleanNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.eigenpeel.solver.BadInputException;
import org.eigenpeel.solver.settings.Choice;
import org.eigenpeel.solver.settings.OptionsJson;
import org.eigenpeel.solver.settings.ReadOptions;
import org.eigenpeel.solver.settings.SolverSettings;
import org.jspecify.annotations.Nullable;

/**
 * A job as it is submitted and stored: one flat JSON object with its files and the fields of {@link OptionsJson}.
 *
 * @param inputs uploads by name, or {@code data:} paths
 * @param names what messages call each input
 * @param truth an upload or a {@code data:} path, as are {@code warmStart} and the files in {@code readOptions}
 */
public record JobRequest(
        List<String> inputs,
        List<String> names,
        @Nullable String truth,
        @Nullable String warmStart,
        SolverSettings settings,
        ReadOptions readOptions) {

    /** Marks an input that lies under the nodes' data root. */
    public static final String DATA = "data:";

    /** The options that a request spells otherwise than {@code model.json}. */
    private static final Map<String, String> SPELLINGS = Map.of("center", "no_center", "member", "sheet");

    private static final ObjectMapper MAPPER = OptionsJson.mapper()
            .enable(MapperFeature.ACCEPT_CASE_INSENSITIVE_ENUMS)
            .build();

    private static final ObjectNode DEFAULTS = new JobRequest(
                    List.of(), List.of(), null, null, SolverSettings.builder().build(), ReadOptions.DEFAULTS)
            .allFields();

    private record FileFields(
            @Nullable List<String> inputs,
            @Nullable List<String> inputNames,
            @Nullable String truth,
            @Nullable String warmStart) {}

    /** The names of all fields that a request may have, sorted. */
    public static List<String> fields() {
        return DEFAULTS.propertyStream().map(Map.Entry::getKey).sorted().toList();
    }

    /** Reads a request, and refuses one with an unknown field or with options that {@code fit} would refuse. */
    public static JobRequest parse(String text) {
        try {
            ObjectNode json = MAPPER.readValue(text, JsonNode.class) instanceof ObjectNode object ? object : null;
            if (json == null) {
                throw new BadInputException("A job must be one JSON object, and needs 'inputs'");
            }
            for (Map.Entry<String, JsonNode> field : json.properties()) {
                if (!DEFAULTS.has(field.getKey())) {
                    throw new BadInputException("A job has no field '" + field.getKey() + "'; its fields are "
                            + String.join(", ", fields()));
                }
            }
            return bind(json);
        } catch (JsonProcessingException fault) {
            throw new BadInputException(reason(fault), fault);
        }
    }

    @JsonCreator(mode = JsonCreator.Mode.DELEGATING)
    static JobRequest bind(ObjectNode json) throws JsonProcessingException {
        FileFields files = MAPPER.treeToValue(json, FileFields.class);
        List<String> inputs = files.inputs();
        if (inputs == null || inputs.isEmpty()) {
            throw new BadInputException("A job needs 'inputs': a list of uploads or data: paths");
        }
        List<String> names = files.inputNames() == null ? inputs : files.inputNames();
        if (names.size() != inputs.size()) {
            throw new BadInputException(
                    "'input_names' has " + names.size() + " names for " + inputs.size() + " inputs");
        }
        ObjectNode options = json.deepCopy();
        SPELLINGS.forEach((option, field) -> respell(options, field, option));
        return new JobRequest(
                inputs,
                names,
                files.truth(),
                files.warmStart(),
                OptionsJson.settings(MAPPER, options),
                OptionsJson.readOptions(MAPPER, options));
    }

    /** Leaves out the defaults, so that an older cluster refuses only a job that uses an option it lacks. */
    @JsonValue
    ObjectNode json() {
        ObjectNode json = allFields();
        json.properties().removeIf(field -> field.getValue().equals(DEFAULTS.get(field.getKey())));
        return json;
    }

    private ObjectNode allFields() {
        ObjectNode json = MAPPER.valueToTree(new FileFields(inputs, names, truth, warmStart));
        json.setAll(OptionsJson.write(MAPPER, settings, readOptions));
        SPELLINGS.forEach((option, field) -> respell(json, option, field));
        return json;
    }

    private static void respell(ObjectNode json, String from, String to) {
        JsonNode value = json.remove(from);
        if (value != null) {
            boolean negated = value.isBoolean() && from.startsWith("no_") != to.startsWith("no_");
            json.set(to, negated ? BooleanNode.valueOf(!value.booleanValue()) : value);
        }
    }

    private static String reason(JsonProcessingException fault) {
        if (!(fault instanceof JsonMappingException mapping)
                || mapping.getPath().isEmpty()) {
            return "A job must be one JSON object: " + fault.getOriginalMessage();
        }
        String option = mapping.getPath().get(0).getFieldName();
        String field = SPELLINGS.getOrDefault(option, option);
        if (fault instanceof InvalidFormatException wrong
                && wrong.getTargetType().getEnumConstants() instanceof Choice[] choices) {
            return field + " must be one of "
                    + Arrays.stream(choices).map(Choice::label).collect(Collectors.joining(", ")) + ", not '"
                    + wrong.getValue() + "'";
        }
        return fault instanceof InvalidNullException
                ? "The list '" + field + "' cannot hold null"
                : "The field '" + field + "' has a value of the wrong type or size";
    }
}
