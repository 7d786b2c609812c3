package org.eigenpeel.cli;

import java.util.ArrayList;
import java.util.List;
import java.util.StringJoiner;
import java.util.function.IntFunction;
import org.eigenpeel.Model;
import org.eigenpeel.report.Loadings;

/** A model as text. It has no timings, so the same job always prints the same table. */
final class ResultTable {
    private static final int LISTED_COMPONENTS = 5;
    private static final int LISTED_LOADINGS = 5;
    private static final int LONGEST_NAME = 28;

    private ResultTable() {}

    static String render(Model model) {
        double[] eigenvalues = model.eigenvalues();
        int count = eigenvalues.length;
        List<List<String>> columns = new ArrayList<>();
        columns.add(column("component", count, k -> String.valueOf(k + 1)));
        columns.add(column("eigenvalue", count, k -> Decimals.general(eigenvalues[k], 12)));
        model.explainedVarianceRatio().ifPresent(shares -> {
            double[] cumulative = shares.clone();
            for (int k = 1; k < count; k++) {
                cumulative[k] += cumulative[k - 1];
            }
            columns.add(column("share", count, k -> Decimals.fixed(Math.max(0, shares[k]), 6)));
            columns.add(column("cumulative", count, k -> Decimals.fixed(cumulative[k], 6)));
        });
        model.residuals()
                .ifPresent(residuals ->
                        columns.add(column("residual", count, k -> Decimals.scientific(residuals[k], 1))));

        List<String> lines = new ArrayList<>();
        for (int row = 0; row <= count; row++) {
            StringJoiner line = new StringJoiner("  ");
            for (List<String> cells : columns) {
                line.add(cells.get(row));
            }
            lines.add(line.toString());
        }
        lines.add("");
        lines.add(counted(model.rows(), "row") + ", " + counted(model.columns(), "column") + ". " + outcome(model));
        model.metricE().ifPresent(error -> lines.add("Error against the truth: E = " + Decimals.scientific(error, 3)));
        return String.join(System.lineSeparator(), lines);
    }

    /** The first components' largest entries by name, as many as fit in {@code width}; no lines without names. */
    static List<String> strongestLoadings(Model model, int width) {
        List<String> names = model.columnNames();
        if (names.isEmpty()) {
            return List.of();
        }
        List<String> lines = new ArrayList<>(List.of("", "Strongest loadings:"));
        double[][] components = model.components();
        for (int k = 0; k < Math.min(LISTED_COMPONENTS, components.length); k++) {
            StringBuilder line = new StringBuilder("  PC" + (k + 1));
            for (int column : Loadings.largest(components[k], LISTED_LOADINGS)) {
                double loading = components[k][column];
                String entry = (loading < 0 ? "  -" : "  +") + Decimals.fixed(Math.abs(loading), 2) + " "
                        + printable(names.get(column));
                if (line.length() + entry.length() >= width) {
                    break;
                }
                line.append(entry);
            }
            lines.add(line.toString());
        }
        return lines;
    }

    /** A control character in a name would be a command to the terminal. */
    private static String printable(String name) {
        String plain = name.replaceAll("[\\p{Cc}\\p{Cf}]", " ");
        return plain.length() <= LONGEST_NAME ? plain : plain.substring(0, LONGEST_NAME - 3) + "...";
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
        List<String> cells = new ArrayList<>(List.of(heading));
        int width = heading.length();
        for (int k = 0; k < count; k++) {
            cells.add(cell.apply(k));
            width = Math.max(width, cells.get(k + 1).length());
        }
        for (int row = 0; row <= count; row++) {
            cells.set(row, " ".repeat(width - cells.get(row).length()) + cells.get(row));
        }
        return cells;
    }

    private static String counted(long count, String noun) {
        return count + " " + noun + (count == 1 ? "" : "s");
    }
}
