package org.eigenpeel.report;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import org.eigenpeel.formats.Table;
import org.eigenpeel.formats.model.StrictJson;
import org.eigenpeel.solver.result.RunFacts;
import org.eigenpeel.solver.result.Solution;
import org.eigenpeel.solver.settings.SolverSettings;
import org.eigenpeel.solver.settings.Which;
import org.jspecify.annotations.Nullable;

/** Builds {@code report.html}: one page that holds its scripts and its data, and needs no network. */
public final class Report {
    private static final String ECHARTS = "/META-INF/resources/webjars/echarts/5.3.1/dist/echarts.min.js";
    private static final int MOST_NOTICE_LETTERS = 2000;

    private Report() {}

    /** The page for a solution, with the scores of some of {@code rowsToSample} if they can be read again. */
    public static String html(Solution solution, @Nullable Table rowsToSample) {
        // Unpacking the library takes about as long as sampling the rows, so the two overlap.
        CompletableFuture<String> scripts =
                CompletableFuture.supplyAsync(Report::scripts, task -> new Thread(task, "eigenpeel-report").start());
        // With no "<" in it, no user's text can end the script element.
        String data = StrictJson.compact(data(solution, rowsToSample))
                .replace("<", "\\u003c")
                .replace(">", "\\u003e");
        String dataElement = "<script id=\"report-data\" type=\"application/json\">" + data + "</script>";
        return new String(resource("page.html"), StandardCharsets.UTF_8)
                .replace("<!--scripts-->", dataElement + scripts.join());
    }

    private static String scripts() {
        StringBuilder scripts = new StringBuilder();
        for (String name : List.of(ECHARTS, "widgets.js", "result.js", "run.js")) {
            scripts.append("\n<script>\n").append(script(name)).append("\n</script>");
        }
        return scripts.toString();
    }

    private static Map<String, @Nullable Object> data(Solution solution, @Nullable Table table) {
        RunFacts run = solution.run();
        Map<String, @Nullable Object> data = new LinkedHashMap<>();
        data.put("input", table == null ? null : lastName(table.name()));
        data.put("description", description(solution.settings()));
        data.put("outcome", outcome(solution));
        data.put("warnings", warnings(solution));
        data.put("matrix", solution.settings().matrix());
        data.put("rows", solution.rows());
        data.put("columns", solution.columns());
        data.put("eigenvalues", solution.eigenvalues());
        data.put("shares", solution.explainedVarianceRatio());
        data.put("residuals", solution.residuals());
        data.put("metricE", solution.metricE());
        data.put("sample", ScoreSample.of(solution, table));
        data.put("loadings", Loadings.of(solution));
        data.put("pictures", Pictures.of(solution));
        data.put("history", Convergence.of(run.history()));
        data.put("rounds", run.rounds());
        data.put("groups", run.groups());
        data.put("nodes", run.nodes());
        data.put("bytesSent", run.bytesSent());
        data.put("seconds", List.of(run.readSeconds(), run.solveSeconds(), run.totalSeconds()));
        data.put("plan", run.plan());
        List<String> notices = new ArrayList<>();
        for (String notice : run.notices()) {
            if (!notice.endsWith(run.plan()) || run.plan().isEmpty()) {
                notices.add(shortened(notice, MOST_NOTICE_LETTERS));
            }
        }
        data.put("notices", notices);
        return data;
    }

    private static String lastName(String path) {
        return path.substring(Math.max(path.lastIndexOf('/', path.length() - 2), path.lastIndexOf('\\')) + 1);
    }

    private static String description(SolverSettings settings) {
        String input = settings.matrix()
                ? "A symmetric matrix, by " + (settings.which() == Which.MAGNITUDE ? "magnitude" : "value")
                : (settings.center() ? "Centred" : "Not centred")
                        + (settings.scale() ? ", scaled to unit variance" : ", not scaled");
        String goal = settings.batch() != null
                ? "batches of " + settings.batch() + " rows"
                : "tolerance "
                        + String.valueOf(settings.tolerance())
                                .replace(".0E", "E")
                                .replace('E', 'e');
        return input + ". Method " + settings.method().label() + ", "
                + settings.schedule().label() + " schedule, " + goal + ".";
    }

    private static String outcome(Solution solution) {
        if (solution.settings().batch() != null) {
            return "estimate";
        }
        return solution.converged() ? "converged" : "not converged";
    }

    private static List<String> warnings(Solution solution) {
        List<String> warnings = new ArrayList<>();
        if (solution.shortfall() != null) {
            warnings.add(solution.shortfall());
        }
        if (solution.settings().batch() != null) {
            warnings.add(
                    "This is an estimate from mini-batches, and no residual was measured. Fit without --batch for the exact answer.");
        }
        if (Double.valueOf(0).equals(solution.totalVariance())) {
            warnings.add("The data has no variance, so these directions are arbitrary and have no shares.");
        }
        return warnings;
    }

    static String shortened(String text, int most) {
        return text.length() <= most ? text : text.substring(0, most - 1) + "…";
    }

    /**
     * A script with all that is not ASCII escaped. One such letter would widen the megabyte-long page to UTF-16, and
     * turn each later copy of it into a slow loop.
     */
    private static String script(String name) {
        byte[] bytes = resource(name);
        StringBuilder ascii = new StringBuilder(bytes.length + 8192);
        for (int from = 0; from < bytes.length; ) {
            int wide = endOfRun(bytes, from, true);
            int end = endOfRun(bytes, wide, false);
            ascii.append(new String(bytes, from, wide - from, StandardCharsets.ISO_8859_1));
            String letters = new String(bytes, wide, end - wide, StandardCharsets.UTF_8);
            for (int at = 0; at < letters.length(); at++) {
                ascii.append("\\u").append(HexFormat.of().toHexDigits(letters.charAt(at)));
            }
            from = end;
        }
        return ascii.toString();
    }

    private static int endOfRun(byte[] bytes, int from, boolean ascii) {
        int end = from;
        while (end < bytes.length && (bytes[end] >= 0) == ascii) {
            end++;
        }
        return end;
    }

    private static byte[] resource(String name) {
        try (InputStream in = requireNonNull(Report.class.getResourceAsStream(name), name)) {
            return in.readAllBytes();
        } catch (IOException fault) {
            throw new UncheckedIOException(fault);
        }
    }
}
