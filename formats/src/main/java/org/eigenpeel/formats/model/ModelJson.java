package org.eigenpeel.formats.model;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.eigenpeel.solver.result.RoundRecord;
import org.eigenpeel.solver.result.RunFacts;
import org.eigenpeel.solver.result.Solution;
import org.jspecify.annotations.Nullable;

/** {@code model.json}. Its field names are a promise, so they are spelled out here and follow no Java name. */
public final class ModelJson {
    static final int FORMAT_VERSION = 1;

    private ModelJson() {}

    /** The text of {@code model.json}, without its last line end. */
    public static String render(Solution solution) {
        RunFacts run = solution.run();
        Map<String, @Nullable Object> json = new LinkedHashMap<>();
        json.put("format_version", FORMAT_VERSION);
        json.put("rows", solution.rows());
        json.put("columns", solution.columns());
        json.put("column_names", solution.columnNames().isEmpty() ? null : solution.columnNames());
        json.put("image_shape", solution.imageShape().isEmpty() ? null : solution.imageShape());
        json.put("method", solution.settings().method());
        json.put("converged", solution.converged());
        json.put("estimate", solution.settings().batch() != null);
        json.put("shortfall", solution.shortfall());
        json.put("rounds", run.rounds());
        json.put("eigenvalues", solution.eigenvalues());
        json.put("explained_variance_ratio", solution.explainedVarianceRatio());
        json.put("total_variance", solution.totalVariance());
        json.put("residuals", solution.residuals());
        json.put("metric_m", solution.metricM());
        json.put("metric_e", solution.metricE());
        json.put("groups", run.groups());
        json.put("nodes", run.nodes());
        json.put("bytes_sent", run.bytesSent());
        Map<String, Double> seconds = new LinkedHashMap<>();
        seconds.put("read", run.readSeconds());
        seconds.put("solve", run.solveSeconds());
        seconds.put("total", run.totalSeconds());
        json.put("seconds", seconds);
        json.put("plan", run.plan());
        json.put("notices", run.notices());
        json.put("options", OptionsJson.fields(solution.settings(), solution.readOptions()));
        return StrictJson.readable(json);
    }

    /** Whether a file is the {@code model.json} of some release of Eigenpeel, and not another tool's. */
    static boolean isModel(Path file) {
        try {
            JsonFields json = JsonFields.parse(Files.readAllBytes(file));
            return json.has("format_version") && json.has("eigenvalues");
        } catch (IOException | Damage unreadable) {
            return false;
        }
    }

    static Solution solution(
            JsonFields json, double[][] components, double[] mean, double[] scale, List<RoundRecord> history) {
        List<String> names = json.texts("column_names");
        List<Integer> imageShape = json.integers("image_shape");
        double[] eigenvalues = json.numbers("eigenvalues");
        double[] residuals = json.optional("residuals", json::numbers);
        require(ModelArrays.finite(eigenvalues), "an eigenvalue that is not a number");
        require(
                names.isEmpty() || names.size() == mean.length,
                names.size() + " column_names for " + mean.length + " columns");
        require(
                imageShape.isEmpty()
                        || imageShape.stream()
                                        .mapToDouble(side -> Math.max(side, 0))
                                        .reduce(1, (a, b) -> a * b)
                                == mean.length,
                "an image_shape of " + imageShape + " for " + mean.length + " columns");
        require(residuals == null || residuals.length == eigenvalues.length, "not as many residuals as eigenvalues");
        JsonFields seconds = json.object("seconds");
        JsonFields options = json.object("options");
        return new Solution(
                json.wide("rows"),
                names,
                imageShape,
                eigenvalues,
                components,
                mean,
                scale,
                json.optional("total_variance", json::number),
                residuals,
                json.flag("converged"),
                json.optional("shortfall", json::text),
                json.has("metric_m") ? json.number("metric_m") : Double.NaN,
                json.optional("metric_e", json::number),
                new RunFacts(
                        json.integer("rounds"),
                        json.integer("groups"),
                        json.integer("nodes"),
                        json.wide("bytes_sent"),
                        0,
                        seconds.number("read"),
                        seconds.number("solve"),
                        seconds.number("total"),
                        json.text("plan"),
                        json.texts("notices"),
                        history),
                OptionsJson.settings(options),
                OptionsJson.readOptions(options));
    }

    private static void require(boolean sound, String otherwise) {
        if (!sound) {
            throw new Damage("model.json has " + otherwise);
        }
    }
}
