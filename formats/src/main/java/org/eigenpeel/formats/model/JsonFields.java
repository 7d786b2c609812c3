package org.eigenpeel.formats.model;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.eigenpeel.solver.settings.Choice;
import org.jspecify.annotations.Nullable;

/**
 * An object of {@code model.json}, whose getters report a field of the wrong type as {@link Damage}. It is built from
 * Jackson's tokens, since loading its data binding would cost a short command a fifth of a second.
 */
final class JsonFields {
    private final Map<String, Object> fields = new HashMap<>();

    private JsonFields() {}

    static JsonFields parse(byte[] json) throws IOException {
        try (JsonParser in = new JsonFactory().createParser(json)) {
            in.enable(JsonParser.Feature.STRICT_DUPLICATE_DETECTION);
            if (in.nextToken() == JsonToken.START_OBJECT
                    && value(in) instanceof JsonFields object
                    && in.nextToken() == null) {
                return object;
            }
            throw new Damage("model.json is not one JSON object");
        } catch (JsonProcessingException fault) {
            throw new Damage("model.json is not valid JSON"
                    + (fault.getLocation() == null
                            ? ""
                            : " at line " + fault.getLocation().getLineNr()));
        }
    }

    private static Object value(JsonParser in) throws IOException {
        return switch (in.currentToken()) {
            case START_OBJECT -> {
                JsonFields object = new JsonFields();
                for (String name = in.nextFieldName(); name != null; name = in.nextFieldName()) {
                    if (in.nextToken() != JsonToken.VALUE_NULL) {
                        object.fields.put(name, value(in));
                    }
                }
                yield object;
            }
            case START_ARRAY -> {
                List<Object> items = new ArrayList<>();
                while (in.nextToken() != JsonToken.END_ARRAY) {
                    items.add(value(in));
                }
                yield items;
            }
            case VALUE_NUMBER_INT, VALUE_NUMBER_FLOAT -> in.getNumberValue();
            case VALUE_TRUE, VALUE_FALSE -> in.getBooleanValue();
            case VALUE_NULL -> Double.NaN; // in an array: a figure that could not be measured
            default -> in.getText();
        };
    }

    boolean has(String name) {
        return fields.containsKey(name);
    }

    /** Null for a field that is null or absent; otherwise what the getter gives. */
    <T> @Nullable T optional(String name, Function<String, T> getter) {
        return has(name) ? getter.apply(name) : null;
    }

    JsonFields object(String name) {
        return cast(name, fields.get(name), JsonFields.class, "an object");
    }

    String text(String name) {
        return cast(name, fields.get(name), String.class, "text");
    }

    char letter(String name) {
        String text = text(name);
        return cast(name, text.length() == 1 ? text : null, String.class, "one character")
                .charAt(0);
    }

    boolean flag(String name) {
        return cast(name, fields.get(name), Boolean.class, "true or false");
    }

    int integer(String name) {
        return cast(name, fields.get(name), Integer.class, "a whole number");
    }

    long wide(String name) {
        return fields.get(name) instanceof Long value ? value : integer(name);
    }

    double number(String name) {
        return cast(name, fields.get(name), Number.class, "a number").doubleValue();
    }

    double[] numbers(String name) {
        return list(name, Number.class, "a list of numbers").stream()
                .mapToDouble(Number::doubleValue)
                .toArray();
    }

    /** Empty when the field is null. */
    List<String> texts(String name) {
        return has(name) ? list(name, String.class, "a list of text") : List.of();
    }

    /** Empty when the field is null. */
    List<Integer> integers(String name) {
        return has(name) ? list(name, Integer.class, "a list of whole numbers") : List.of();
    }

    <T extends Choice> T choice(String name, T[] choices) {
        String label = text(name);
        for (T choice : choices) {
            if (choice.label().equals(label)) {
                return choice;
            }
        }
        throw new Damage("'" + name + "' in model.json is '" + label + "', which this release does not know");
    }

    private <T> List<T> list(String name, Class<T> type, String kind) {
        List<?> items = cast(name, fields.get(name), List.class, kind);
        return items.stream().map(item -> cast(name, item, type, kind)).toList();
    }

    private static <T> T cast(String name, @Nullable Object value, Class<T> type, String kind) {
        if (value == null || !type.isInstance(value)) {
            throw new Damage("'" + name + "' in model.json must be " + kind);
        }
        return type.cast(value);
    }
}
