package org.eigenpeel.formats.model;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.util.DefaultIndenter;
import com.fasterxml.jackson.core.util.DefaultPrettyPrinter;
import com.fasterxml.jackson.core.util.Separators;
import java.io.IOException;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.eigenpeel.solver.settings.Choice;
import org.jspecify.annotations.Nullable;

/**
 * Writes maps, lists, {@code double[]}, text, numbers and choices as JSON, with null for NaN and infinity. The output is
 * ASCII, so it survives any terminal's character set.
 */
public final class StrictJson {
    private StrictJson() {}

    /** One field a line, and each array on its field's line. */
    static String readable(Map<String, ?> object) {
        Separators separators = Separators.createDefaultInstance()
                .withObjectFieldValueSpacing(Separators.Spacing.AFTER)
                .withArrayValueSpacing(Separators.Spacing.AFTER)
                .withArrayEmptySeparator("");
        return render(
                object,
                new DefaultPrettyPrinter(separators)
                        .withObjectIndenter(new DefaultIndenter("  ", "\n"))
                        .withArrayIndenter(DefaultPrettyPrinter.NopIndenter.instance));
    }

    public static String compact(Map<String, ?> object) {
        return render(object, null);
    }

    private static String render(Map<String, ?> object, @Nullable DefaultPrettyPrinter layout) {
        StringWriter text = new StringWriter();
        try (JsonGenerator out = new JsonFactory().createGenerator(text)) {
            write(out.setPrettyPrinter(layout).setHighestNonEscapedChar(127), object);
        } catch (IOException fault) {
            throw new UncheckedIOException(fault);
        }
        return text.toString();
    }

    private static void write(JsonGenerator out, @Nullable Object value) throws IOException {
        if (value == null) {
            out.writeNull();
        } else if (value instanceof Map<?, ?> object) {
            out.writeStartObject();
            for (Map.Entry<?, ?> field : object.entrySet()) {
                out.writeFieldName(field.getKey().toString());
                write(out, field.getValue());
            }
            out.writeEndObject();
        } else if (value instanceof List<?> items) {
            out.writeStartArray();
            for (Object item : items) {
                write(out, item);
            }
            out.writeEndArray();
        } else if (value instanceof double[] numbers) {
            write(out, Arrays.stream(numbers).boxed().toList());
        } else if (value instanceof Double number) {
            out.writeRawValue(Double.isFinite(number) ? CsvCells.number(number) : "null");
        } else if (value instanceof Integer || value instanceof Long || value instanceof Boolean) {
            out.writeRawValue(value.toString());
        } else {
            out.writeString(value instanceof Choice choice ? choice.label() : value.toString());
        }
    }
}
