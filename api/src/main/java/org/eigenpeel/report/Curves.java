package org.eigenpeel.report;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.eigenpeel.solver.result.Solution;
import org.jspecify.annotations.Nullable;

/** The first components as curves, when the columns lie along a line, as wavelengths or times do. */
final class Curves {
    private static final int FEWEST_COLUMNS = 12;
    private static final int MOST_POINTS = 1000;

    private Curves() {}

    /** Null unless the first component is smooth from column to column, or the names are evenly spaced measurements. */
    static @Nullable Map<String, Object> of(Solution solution) {
        if (solution.columns() < FEWEST_COLUMNS || solution.settings().matrix()) {
            return null;
        }
        int[] columns = Report.spread(solution.columns(), MOST_POINTS);
        double[] named = positions(solution.columnNames(), columns);
        boolean ordered = named != null || solution.columnNames().isEmpty();
        if (!(ordered && isSmooth(solution.components()[0])) && !(named != null && isGrid(named, columns))) {
            return null;
        }
        double[] numbers = new double[columns.length];
        for (int i = 0; i < columns.length; i++) {
            numbers[i] = columns[i] + 1;
        }
        List<String> components = new ArrayList<>();
        for (int k = 0; k < Math.min(Report.AXES, solution.components().length); k++) {
            components.add(packed(solution.components()[k], columns));
        }
        return Map.of(
                "positions",
                Report.packed(named == null ? numbers : named),
                "components",
                components,
                "mean",
                solution.settings().center() ? packed(solution.mean(), columns) : "");
    }

    /** The numbers in names such as 400.5, X400 or "400 nm"; null unless they only rise or only fall. */
    private static double @Nullable [] positions(List<String> names, int[] columns) {
        if (names.isEmpty()) {
            return null;
        }
        Pattern numbered = Pattern.compile("([^\\d-]*)(-?\\d+(?:[.,]\\d+)?)(\\D*|\\s*cm-1)");
        double[] positions = new double[columns.length];
        String prefix = null;
        for (int i = 0; i < columns.length; i++) {
            Matcher name = numbered.matcher(names.get(columns[i]));
            if (!name.matches() || (prefix != null && !prefix.equals(name.group(1)))) {
                return null;
            }
            prefix = name.group(1);
            positions[i] = Double.parseDouble(name.group(2).replace(',', '.'));
            if (i > 1 && (positions[i] - positions[i - 1]) * (positions[1] - positions[0]) <= 0) {
                return null;
            }
        }
        return positions;
    }

    /** Steps of one size, to 10%. Names that count from 0 or 1, such as gene1 and gene2, measure nothing. */
    private static boolean isGrid(double[] positions, int[] columns) {
        int last = columns.length - 1;
        double step = (positions[last] - positions[0]) / columns[last];
        for (int i = 1; i <= last; i++) {
            if (Math.abs((positions[i] - positions[i - 1]) / (columns[i] - columns[i - 1]) / step - 1) > 0.1) {
                return false;
            }
        }
        return step != 1 || positions[0] > 1;
    }

    /** Whether neighbouring entries have a correlation above 0.8. */
    private static boolean isSmooth(double[] unitVector) {
        double sum = unitVector[0];
        double squaredSteps = 0;
        for (int j = 1; j < unitVector.length; j++) {
            double step = unitVector[j] - unitVector[j - 1];
            sum += unitVector[j];
            squaredSteps += step * step;
        }
        return squaredSteps < 0.4 * (1 - sum * sum / unitVector.length);
    }

    private static String packed(double[] vector, int[] columns) {
        double[] values = new double[columns.length];
        for (int i = 0; i < columns.length; i++) {
            values[i] = vector[columns[i]];
        }
        return Report.packed(values);
    }
}
