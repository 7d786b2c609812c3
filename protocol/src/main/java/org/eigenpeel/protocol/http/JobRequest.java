package org.eigenpeel.protocol.http;

import com.fasterxml.jackson.annotation.JsonInclude;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonMappingException;
import com.fasterxml.jackson.databind.exc.UnrecognizedPropertyException;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.eigenpeel.solver.BadInputException;
import org.eigenpeel.solver.settings.Choice;
import org.eigenpeel.solver.settings.Layout;
import org.eigenpeel.solver.settings.Method;
import org.eigenpeel.solver.settings.Missing;
import org.eigenpeel.solver.settings.ReadOptions;
import org.eigenpeel.solver.settings.Schedule;
import org.eigenpeel.solver.settings.SolverSettings;
import org.eigenpeel.solver.settings.Which;
import org.jspecify.annotations.Nullable;

/**
 * A job as it is submitted and stored. The fields follow the options of {@code fit}; null stands for its default.
 *
 * @param inputs uploads by name, or {@code data:} paths
 * @param inputNames what messages call each input
 * @param sheet the sheet of a workbook, or the array of an archive
 * @param truth an upload or a {@code data:} path, as is {@code warmStart}
 */
@JsonInclude(JsonInclude.Include.NON_NULL)
public record JobRequest(
        List<String> inputs,
        @Nullable List<String> inputNames,
        @Nullable String truth,
        @Nullable String warmStart,
        @Nullable Integer k,
        @Nullable Double variance,
        @Nullable Boolean matrix,
        @Nullable String which,
        @Nullable Boolean noCenter,
        @Nullable Boolean scale,
        @Nullable String method,
        @Nullable String schedule,
        @Nullable Integer localSteps,
        @Nullable Double step,
        @Nullable Double tol,
        @Nullable Integer maxRounds,
        @Nullable Integer rounds,
        @Nullable Integer batch,
        @Nullable Integer epochs,
        @Nullable Integer groups,
        @Nullable String layout,
        @Nullable Long seed,
        @Nullable List<String> columns,
        @Nullable List<String> exclude,
        @Nullable String missing,
        @Nullable Boolean transpose,
        @Nullable String label,
        @Nullable Character delimiter,
        @Nullable Character decimal,
        @Nullable Boolean header,
        @Nullable String encoding,
        @Nullable String sheet,
        @Nullable Integer features,
        @Nullable Integer firstIndex) {

    /** Marks an input that lies under the nodes' data root. */
    public static final String DATA = "data:";

    public static JobRequest of(
            List<String> inputs,
            List<String> inputNames,
            @Nullable String truth,
            @Nullable String warmStart,
            SolverSettings settings,
            ReadOptions read) {
        Layout layout = settings.layout();
        return new JobRequest(
                inputs,
                inputNames,
                truth,
                warmStart,
                settings.components(),
                settings.variance(),
                settings.matrix(),
                settings.which().label(),
                !settings.center(),
                settings.scale(),
                settings.method().label(),
                settings.schedule().label(),
                settings.localSteps(),
                settings.step(),
                settings.tolerance(),
                settings.maxRounds(),
                settings.rounds(),
                settings.batch(),
                settings.epochs(),
                settings.groups(),
                layout == null ? null : layout.label(),
                settings.seed(),
                read.columns(),
                read.exclude(),
                read.missingPolicy().label(),
                read.transpose(),
                read.label(),
                read.delimiter(),
                read.decimal(),
                read.header(),
                read.encoding(),
                read.member(),
                read.features(),
                read.firstIndex());
    }

    /** Reads a request, and refuses one with an unknown field or with options that {@code fit} would refuse. */
    public static JobRequest parse(String json) {
        JobRequest request;
        try {
            request = Json.MAPPER
                    .readerFor(JobRequest.class)
                    .with(DeserializationFeature.FAIL_ON_UNKNOWN_PROPERTIES)
                    .readValue(json);
        } catch (UnrecognizedPropertyException e) {
            throw new BadInputException(
                    "A job has no field '" + e.getPropertyName() + "'; its fields are "
                            + e.getKnownPropertyIds().stream()
                                    .map(Object::toString)
                                    .sorted()
                                    .collect(Collectors.joining(", ")),
                    e);
        } catch (JsonProcessingException e) {
            if (e instanceof JsonMappingException mapping && !mapping.getPath().isEmpty()) {
                throw new BadInputException(
                        "The field '" + mapping.getPath().get(0).getFieldName()
                                + "' has a value of the wrong type or size",
                        e);
            }
            throw new BadInputException("A job must be one JSON object: " + e.getOriginalMessage(), e);
        }
        if (request == null || request.inputs == null || request.inputs.isEmpty()) {
            throw new BadInputException("A job needs 'inputs': a list of uploads or data: paths");
        }
        request.check();
        return request;
    }

    private void check() {
        if (Stream.of(inputs, inputNames, columns, exclude).anyMatch(list -> list != null && list.contains(null))) {
            throw new BadInputException("A list of inputs or columns cannot hold null");
        }
        if (names().size() != inputs.size()) {
            throw new BadInputException(
                    "'input_names' has " + names().size() + " names for " + inputs.size() + " inputs");
        }
        settings();
        readOptions();
    }

    /** What messages call each input. */
    public List<String> names() {
        return inputNames == null ? inputs : inputNames;
    }

    public SolverSettings settings() {
        SolverSettings.Builder settings = SolverSettings.builder()
                .components(k)
                .variance(variance)
                .step(step)
                .maxRounds(maxRounds)
                .rounds(rounds)
                .batch(batch)
                .groups(groups);
        given(matrix, settings::matrix);
        given(noCenter, value -> settings.center(!value));
        given(scale, settings::scale);
        given(localSteps, settings::localSteps);
        given(tol, settings::tolerance);
        given(epochs, settings::epochs);
        given(seed, settings::seed);
        given(which, value -> settings.which(Choice.parse(Which.class, "which", value)));
        given(method, value -> settings.method(Choice.parse(Method.class, "method", value)));
        given(schedule, value -> settings.schedule(Choice.parse(Schedule.class, "schedule", value)));
        given(layout, value -> settings.layout(Choice.parse(Layout.class, "layout", value)));
        return settings.build();
    }

    public ReadOptions readOptions() {
        ReadOptions.Builder read = ReadOptions.builder()
                .label(label)
                .delimiter(delimiter)
                .decimal(decimal)
                .header(header)
                .encoding(encoding)
                .member(sheet)
                .features(features)
                .firstIndex(firstIndex);
        given(columns, read::columns);
        given(exclude, read::exclude);
        given(transpose, read::transpose);
        given(missing, value -> read.missing(Choice.parse(Missing.class, "missing", value)));
        return read.build();
    }

    private static <T> void given(@Nullable T value, Consumer<T> use) {
        if (value != null) {
            use.accept(value);
        }
    }
}
