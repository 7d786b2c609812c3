package org.eigenpeel.report;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Base64;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.eigenpeel.formats.model.StrictJson;
import org.eigenpeel.solver.result.RunFacts;
import org.eigenpeel.solver.result.Solution;
import org.eigenpeel.solver.settings.SolverSettings;
import org.jspecify.annotations.Nullable;

/** Builds {@code report.html}: one page that holds its scripts and its data, and needs no network. */
public final class Report {
    /** The components that scores and arrows are drawn for. */
    static final int AXES = 4;

    private static final String ECHARTS = "/META-INF/resources/webjars/echarts/5.3.1/dist/echarts.min.js";
    private static final List<String> SCRIPTS =
            List.of(ECHARTS, "widgets.js", "variance.js", "scores.js", "loadings.js", "run.js", "page.js");
    private static final int MOST_NOTICE_LETTERS = 2000;

    private Report() {}

    /**
     * The page, in UTF-8.
     *
     * @param inputs the paths of the input; their folders are kept out of the page
     * @param sample null when no rows are at hand
     */
    public static byte[] html(Solution solution, List<String> inputs, @Nullable Points sample) {
        // With no "<" in it, no user's text can end the script element.
        String data = StrictJson.compact(data(solution, new FileNames(inputs), sample))
                .replace("<", "\\u003c")
                .replace(">", "\\u003e");
        ByteArrayOutputStream page = new ByteArrayOutputStream(data.length() + 1_200_000);
        page.writeBytes(resource("page.html"));
        page.writeBytes(("<script id=\"report-data\" type=\"application/json\">" + data).getBytes(UTF_8));
        for (String script : SCRIPTS) {
            page.writeBytes("</script>\n<script>\n".getBytes(UTF_8));
            page.writeBytes(resource(script));
        }
        page.writeBytes("</script>\n".getBytes(UTF_8));
        return page.toByteArray();
    }

    private static Map<String, @Nullable Object> data(Solution solution, FileNames files, @Nullable Points sample) {
        RunFacts run = solution.run();
        SolverSettings settings = solution.settings();
        Scores scores = Scores.of(solution, sample);
        Map<String, Object> pictures = Pictures.of(solution);
        Map<String, @Nullable Object> data = new HashMap<>();
        data.put("input", files.title());
        data.put("matrix", settings.matrix());
        data.put(
                "which", settings.which() == null ? "largest" : settings.which().label());
        data.put("centred", settings.center());
        data.put("scaling", scaling(solution));
        data.put("method", method(settings));
        data.put(
                "outcome",
                settings.batch() != null ? "estimate" : solution.converged() ? "converged" : "not converged");
        data.put("shortfall", solution.shortfall() == null ? null : files.withoutFolders(solution.shortfall()));
        data.put("rows", solution.rows());
        data.put("columns", solution.columns());
        data.put("firstColumns", firstColumns(solution));
        data.put("eigenvalues", solution.eigenvalues());
        data.put("shares", solution.explainedVarianceRatio());
        data.put("residuals", solution.residuals());
        data.put("metricE", solution.metricE());
        data.put("sample", scores.describe(files));
        data.put("pictures", pictures);
        data.put("curves", pictures == null ? Curves.of(solution) : null);
        data.put("loadings", pictures == null ? Loadings.largest(solution) : List.of());
        data.put("arrows", pictures == null && !settings.matrix() ? Loadings.arrows(solution, scores) : List.of());
        data.put("exactCorrelations", Loadings.knowsVariances(solution));
        data.put("history", Convergence.of(run.history()));
        data.put("rounds", run.rounds());
        data.put("groups", run.groups());
        data.put("nodes", run.nodes());
        data.put("bytesSent", run.bytesSent());
        data.put("seconds", List.of(run.readSeconds(), run.solveSeconds(), run.totalSeconds()));
        data.put("plan", files.withoutFolders(run.plan()));
        List<String> notices = new ArrayList<>();
        for (String notice : run.notices()) {
            if (!notice.endsWith(run.plan()) || run.plan().isEmpty()) {
                notices.add(files.withoutFolders(shortened(notice, MOST_NOTICE_LETTERS)));
            }
        }
        data.put("notices", notices);
        return data;
    }

    /** How the columns were scaled: "unit", "other" for weights and allele frequencies, or "no". */
    private static String scaling(Solution solution) {
        for (double divisor : solution.scale()) {
            if (divisor != 1 && !solution.settings().scale()) {
                return "other";
            }
        }
        return solution.settings().scale() ? "unit" : "no";
    }

    private static List<String> firstColumns(Solution solution) {
        List<String> names = new ArrayList<>();
        for (int column = 0;
                column
                        < (solution.columnNames().size() > 16
                                ? 10
                                : solution.columnNames().size());
                column++) {
            names.add(Loadings.name(solution, column));
        }
        return names;
    }

    private static String method(SolverSettings settings) {
        String goal = settings.batch() != null
                ? "batches of " + settings.batch() + " rows"
                : "tolerance "
                        + String.valueOf(settings.tolerance())
                                .replace(".0E", "E")
                                .replace('E', 'e');
        return "Method " + settings.method().label() + ", "
                + settings.schedule().label() + " schedule, " + goal + ".";
    }

    static String shortened(String text, int most) {
        return text.length() <= most ? text : text.substring(0, most - 1) + "…";
    }

    /** Big-endian float64 in Base64, which is far quicker to write than decimal digits. */
    static String packed(double[] values) {
        ByteBuffer bytes = ByteBuffer.allocate(values.length * Double.BYTES);
        bytes.asDoubleBuffer().put(values);
        return Base64.getEncoder().encodeToString(bytes.array());
    }

    /** At most {@code most} of the numbers below {@code count}, evenly spaced from the first to the last. */
    static int[] spread(int count, int most) {
        int[] chosen = new int[Math.min(count, most)];
        for (int i = 1; i < chosen.length; i++) {
            chosen[i] = (int) ((long) i * (count - 1) / (chosen.length - 1));
        }
        return chosen;
    }

    private static byte[] resource(String name) {
        try (InputStream in = requireNonNull(Report.class.getResourceAsStream(name), name)) {
            return in.readAllBytes();
        } catch (IOException fault) {
            throw new UncheckedIOException(fault);
        }
    }
}
