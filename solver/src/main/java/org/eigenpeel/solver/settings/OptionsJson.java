package org.eigenpeel.solver.settings;

import com.fasterxml.jackson.annotation.JsonAutoDetect.Visibility;
import com.fasterxml.jackson.annotation.JsonSetter;
import com.fasterxml.jackson.annotation.JsonValue;
import com.fasterxml.jackson.annotation.Nulls;
import com.fasterxml.jackson.annotation.PropertyAccessor;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.StreamReadFeature;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.MapperFeature;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.PropertyNamingStrategies;
import com.fasterxml.jackson.databind.json.JsonMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.Map;

/**
 * {@link SolverSettings} and {@link ReadOptions} as one flat JSON object, with a field in snake case for each of their
 * components. Reading fills the builders' fields, so whatever is absent or null keeps its default.
 */
public final class OptionsJson {
    private static final Map<String, String> SHORT_NAMES = Map.of("components", "k", "tolerance", "tol");

    private OptionsJson() {}

    /** The rules that the other methods need of their mapper. It converts no text to numbers, and no fraction to a count. */
    public static JsonMapper.Builder mapper() {
        return JsonMapper.builder()
                .propertyNamingStrategy(new Names())
                .addMixIn(Choice.class, ByLabel.class)
                .visibility(PropertyAccessor.GETTER, Visibility.NONE)
                .visibility(PropertyAccessor.IS_GETTER, Visibility.NONE)
                .visibility(PropertyAccessor.FIELD, Visibility.ANY)
                .defaultSetterInfo(JsonSetter.Value.forContentNulls(Nulls.FAIL))
                .disable(MapperFeature.ALLOW_COERCION_OF_SCALARS)
                .disable(DeserializationFeature.ACCEPT_FLOAT_AS_INT, DeserializationFeature.FAIL_ON_UNKNOWN_PROPERTIES)
                .enable(DeserializationFeature.FAIL_ON_NUMBERS_FOR_ENUMS)
                .enable(DeserializationFeature.FAIL_ON_NULL_FOR_PRIMITIVES)
                .enable(DeserializationFeature.FAIL_ON_TRAILING_TOKENS)
                .enable(StreamReadFeature.STRICT_DUPLICATE_DETECTION);
    }

    /** Every option, with null for those not given. */
    public static ObjectNode write(ObjectMapper mapper, SolverSettings settings, ReadOptions readOptions) {
        return mapper.<ObjectNode>valueToTree(settings).setAll(mapper.<ObjectNode>valueToTree(readOptions));
    }

    public static SolverSettings settings(ObjectMapper mapper, ObjectNode json) throws JsonProcessingException {
        return mapper.treeToValue(given(json), SolverSettings.Builder.class).build();
    }

    public static ReadOptions readOptions(ObjectMapper mapper, ObjectNode json) throws JsonProcessingException {
        return mapper.treeToValue(given(json), ReadOptions.Builder.class).build();
    }

    private static ObjectNode given(ObjectNode json) {
        return json.deepCopy().removeIf(JsonNode::isNull);
    }

    private interface ByLabel {
        @JsonValue
        @SuppressWarnings("UnusedMethod") // Jackson copies the annotation to Choice.
        String label();
    }

    private static final class Names extends PropertyNamingStrategies.SnakeCaseStrategy {
        private static final long serialVersionUID = 1L;

        @Override
        public String translate(String name) {
            return SHORT_NAMES.getOrDefault(name, super.translate(name));
        }
    }
}
