package org.eigenpeel.formats.model;

import static java.util.Objects.requireNonNullElse;
import static org.eigenpeel.formats.model.StrictJson.MAPPER;

import com.fasterxml.jackson.annotation.JsonSetter;
import com.fasterxml.jackson.annotation.Nulls;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonMappingException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.exc.InvalidFormatException;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import org.eigenpeel.solver.BadInputException;
import org.eigenpeel.solver.result.RoundRecord;
import org.eigenpeel.solver.result.RunFacts;
import org.eigenpeel.solver.result.Solution;
import org.eigenpeel.solver.settings.Missing;
import org.eigenpeel.solver.settings.OptionsJson;
import org.eigenpeel.solver.settings.ReadOptions;
import org.eigenpeel.solver.settings.SolverSettings;
import org.jspecify.annotations.Nullable;

/** {@code model.json}. */
public final class ModelJson {
    static final int FORMAT_VERSION = 1;

    /** Every release has written these options, so a model without one is damaged. Later options may be absent. */
    private static final String ALWAYS_WRITTEN =
            "matrix which center scale method schedule local_steps tol epochs seed missing transpose";

    private ModelJson() {}

    /** The file's fields, in order. Their names in snake case are a promise to users. */
    record Fields(
            int formatVersion,
            long rows,
            int columns,
            @Nullable List<String> columnNames,
            @Nullable List<Integer> imageShape,
            @Nullable String method,
            boolean converged,
            @Nullable Boolean estimate,
            @Nullable String shortfall,
            int rounds,

            @JsonSetter(nulls = Nulls.FAIL, contentNulls = Nulls.SET)
            List<@Nullable Double> eigenvalues,

            @JsonSetter(contentNulls = Nulls.SET) @Nullable List<@Nullable Double> explainedVarianceRatio,
            @Nullable Double totalVariance,
            @JsonSetter(contentNulls = Nulls.SET) @Nullable List<@Nullable Double> residuals,
            @Nullable Double metricM,
            @Nullable Double metricE,
            int groups,
            int nodes,
            long bytesSent,
            @Nullable Long bytesSentMax,
            @JsonSetter(nulls = Nulls.FAIL) Seconds seconds,
            @JsonSetter(nulls = Nulls.FAIL) String plan,
            @Nullable List<String> notices,
            @JsonSetter(nulls = Nulls.FAIL) ObjectNode options) {}

    record Seconds(double read, double solve, double total) {}

    /** Starts Jackson's binding on a thread of its own, for a command that will soon write a model. */
    public static void warmUp() {
        Thread thread = new Thread(
                () -> {
                    StrictJson.readable(options(SolverSettings.builder().build(), ReadOptions.DEFAULTS));
                    MAPPER.writerFor(Fields.class);
                },
                "eigenpeel-json");
        thread.setDaemon(true);
        thread.start();
    }

    /** The text of {@code model.json}, without its last line end. */
    public static String render(Solution solution) {
        RunFacts run = solution.run();
        double[] shares = solution.explainedVarianceRatio();
        double[] residuals = solution.residuals();
        return StrictJson.readable(new Fields(
                FORMAT_VERSION,
                solution.rows(),
                solution.columns(),
                solution.columnNames().isEmpty() ? null : solution.columnNames(),
                solution.imageShape().isEmpty() ? null : solution.imageShape(),
                solution.settings().method().label(),
                solution.converged(),
                solution.settings().batch() != null,
                solution.shortfall(),
                run.rounds(),
                boxed(solution.eigenvalues()),
                shares == null ? null : boxed(shares),
                solution.totalVariance(),
                residuals == null ? null : boxed(residuals),
                solution.metricM(),
                solution.metricE(),
                run.groups(),
                run.nodes(),
                run.bytesSent(),
                // A model that was read without bytes_sent_max has 0 here, which means unknown.
                run.bytesSent() > 0 && run.bytesSentMax() == 0 ? null : run.bytesSentMax(),
                new Seconds(run.readSeconds(), run.solveSeconds(), run.totalSeconds()),
                run.plan(),
                run.notices(),
                options(solution.settings(), solution.readOptions())));
    }

    private static ObjectNode options(SolverSettings settings, ReadOptions reading) {
        return OptionsJson.write(MAPPER, settings, reading)
                .put("missing", reading.missingPolicy().label());
    }

    /** Whether a file is the {@code model.json} of some release of Eigenpeel, and not another tool's. */
    static boolean isModel(Path file) {
        try {
            JsonNode json = MAPPER.readTree(Files.readAllBytes(file));
            return json.hasNonNull("format_version") && json.hasNonNull("eigenvalues");
        } catch (IOException unreadable) {
            return false;
        }
    }

    /** Reads the {@code model.json} of {@code folder}, and refuses one of a later release. */
    static Fields parse(Path folder, byte[] text) throws IOException {
        try {
            JsonNode json = MAPPER.readTree(text);
            if (!json.isObject()) {
                throw new DamagedModelException("model.json is not one JSON object");
            }
            int version = json.path("format_version").intValue();
            if (version > FORMAT_VERSION) {
                throw new BadInputException("the model in " + folder + " has format_version " + version
                        + ", and this release reads up to " + FORMAT_VERSION + "; upgrade Eigenpeel");
            }
            Fields fields = MAPPER.treeToValue(json, Fields.class);
            int count = fields.eigenvalues.size();
            require(
                    version >= 1 && count >= 1 && count <= fields.columns,
                    "format_version " + version + " and " + count + " eigenvalues for " + fields.columns + " columns");
            return fields;
        } catch (JsonProcessingException fault) {
            throw damage(fault);
        }
    }

    static Solution solution(
            Fields json, double[][] components, double[] mean, double[] scale, List<RoundRecord> history) {
        List<String> names = requireNonNullElse(json.columnNames, List.of());
        List<Integer> imageShape = requireNonNullElse(json.imageShape, List.of());
        double[] eigenvalues = unboxed(json.eigenvalues);
        double[] residuals = json.residuals == null ? null : unboxed(json.residuals);
        require(ModelArrays.finite(eigenvalues), "an eigenvalue that is not a number");
        require(
                names.isEmpty() || names.size() == mean.length,
                names.size() + " column_names for " + mean.length + " columns");
        double pixels =
                imageShape.stream().mapToDouble(side -> Math.max(side, 0)).reduce(1, (a, b) -> a * b);
        require(
                imageShape.isEmpty() || pixels == mean.length,
                "an image_shape of " + imageShape + " for " + mean.length + " columns");
        require(residuals == null || residuals.length == eigenvalues.length, "not as many residuals as eigenvalues");
        for (String option : ALWAYS_WRITTEN.split(" ", -1)) {
            require(json.options.hasNonNull(option), "no '" + option + "' among its options");
        }
        try {
            ReadOptions reading = OptionsJson.readOptions(MAPPER, json.options);
            return new Solution(
                    json.rows,
                    List.copyOf(names),
                    List.copyOf(imageShape),
                    eigenvalues,
                    components,
                    mean,
                    scale,
                    json.totalVariance,
                    residuals,
                    json.converged,
                    json.shortfall,
                    requireNonNullElse(json.metricM, Double.NaN),
                    json.metricE,
                    new RunFacts(
                            json.rounds,
                            json.groups,
                            json.nodes,
                            json.bytesSent,
                            requireNonNullElse(json.bytesSentMax, 0L),
                            json.seconds.read,
                            json.seconds.solve,
                            json.seconds.total,
                            json.plan,
                            json.notices == null ? List.of() : List.copyOf(json.notices),
                            history),
                    OptionsJson.settings(MAPPER, json.options),
                    // "error" is how the file spells a policy that was not given.
                    reading.missing() == Missing.ERROR
                            ? reading.toBuilder().missing(null).build()
                            : reading,
                    new double[0]);
        } catch (JsonProcessingException fault) {
            throw damage(fault);
        } catch (BadInputException refused) {
            throw new DamagedModelException("the options in model.json make no sense (" + refused.getMessage() + ")");
        }
    }

    private static DamagedModelException damage(JsonProcessingException fault) {
        String field = fault instanceof JsonMappingException mapping
                ? mapping.getPath().stream()
                        .map(JsonMappingException.Reference::getFieldName)
                        .filter(Objects::nonNull)
                        .reduce((outer, inner) -> inner)
                        .orElse(null)
                : null;
        if (field == null) {
            return new DamagedModelException("model.json is not valid JSON"
                    + (fault.getLocation() == null
                            ? ""
                            : " at line " + fault.getLocation().getLineNr()));
        }
        return new DamagedModelException("'" + field + "' in model.json "
                + (fault instanceof InvalidFormatException wrong
                                && wrong.getTargetType().isEnum()
                        ? "is '" + wrong.getValue() + "', which this release does not know"
                        : "is missing, or has a value of the wrong type or size"));
    }

    private static List<@Nullable Double> boxed(double[] numbers) {
        return Arrays.stream(numbers).boxed().toList();
    }

    /** Null stands for a figure that could not be measured. */
    private static double[] unboxed(List<@Nullable Double> numbers) {
        return numbers.stream()
                .mapToDouble(number -> requireNonNullElse(number, Double.NaN))
                .toArray();
    }

    private static void require(boolean sound, String otherwise) {
        if (!sound) {
            throw new DamagedModelException("model.json has " + otherwise);
        }
    }
}
