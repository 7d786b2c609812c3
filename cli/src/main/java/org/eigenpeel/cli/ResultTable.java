package org.eigenpeel.cli;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.eigenpeel.Model;

/** A model as text. It has no timings, so the same job always prints the same table. */
final class ResultTable {
    private ResultTable() {}

    static String render(Model model) {
        double[] eigenvalues = model.eigenvalues();
        int count = eigenvalues.length;
        List<List<String>> columns = new ArrayList<>();
        columns.add(column("component", count, k -> String.valueOf(k + 1)));
        // Adding 0 turns −0 into 0.
        columns.add(column("eigenvalue", count, k -> format("%.12g", eigenvalues[k] + 0.0)));
        model.explainedVarianceRatio().ifPresent(shares -> {
            double[] cumulative = shares.clone();
            for (int k = 1; k < count; k++) {
                cumulative[k] += cumulative[k - 1];
            }
            columns.add(column("share", count, k -> format("%.6f", Math.max(0, shares[k]))));
            columns.add(column("cumulative", count, k -> format("%.6f", cumulative[k])));
        });
        model.residuals()
                .ifPresent(residuals -> columns.add(column("residual", count, k -> format("%.1e", residuals[k]))));

        List<String> lines = new ArrayList<>();
        for (int row = 0; row <= count; row++) {
            int line = row;
            lines.add(columns.stream().map(cells -> cells.get(line)).collect(Collectors.joining("  ")));
        }
        lines.add("");
        lines.add(counted(model.rows(), "row") + ", " + counted(model.columns(), "column") + ". " + outcome(model));
        model.metricE().ifPresent(error -> lines.add("Error against the truth: E = " + format("%.3e", error)));
        return String.join(System.lineSeparator(), lines);
    }

    private static String outcome(Model model) {
        String rounds = counted(model.rounds(), "round");
        if (model.shortfall().isPresent()) {
            return "NOT CONVERGED after " + rounds + ".";
        }
        if (model.residuals().isEmpty()) {
            return "An estimate from " + rounds + " of mini-batches.";
        }
        return model.converged()
                ? "Converged in " + rounds + "."
                : "Stopped after " + rounds + " as asked, not yet converged.";
    }

    /** The heading and the cells, aligned on the right. */
    private static List<String> column(String heading, int count, IntFunction<String> cell) {
        List<String> cells = Stream.concat(
                        Stream.of(heading), IntStream.range(0, count).mapToObj(cell))
                .toList();
        int width = cells.stream().mapToInt(String::length).max().orElseThrow();
        return cells.stream()
                .map(text -> " ".repeat(width - text.length()) + text)
                .toList();
    }

    private static String counted(long count, String noun) {
        return count + " " + noun + (count == 1 ? "" : "s");
    }

    @SuppressWarnings("AnnotateFormatMethod") // It takes exactly one number, not a format's arguments.
    private static String format(String pattern, double value) {
        return String.format(Locale.ROOT, pattern, value);
    }
}
