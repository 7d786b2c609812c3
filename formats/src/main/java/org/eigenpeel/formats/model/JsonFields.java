package org.eigenpeel.formats.model;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Path;

/** The earlier way into {@link ModelJson#parse}. */
record JsonFields(JsonNode json) {
    static JsonFields parse(byte[] text) throws IOException {
        try {
            return new JsonFields(StrictJson.MAPPER.readTree(text));
        } catch (JsonProcessingException fault) {
            throw new Damage("model.json is not valid JSON");
        }
    }

    int integer(String name) {
        return json.path(name).intValue();
    }

    double[] numbers(String name) {
        return json.path(name).valueStream().mapToDouble(JsonNode::doubleValue).toArray();
    }

    ModelJson.Fields bound() throws IOException {
        return ModelJson.parse(Path.of(""), StrictJson.MAPPER.writeValueAsBytes(json));
    }
}
