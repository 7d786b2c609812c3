package org.eigenpeel.report;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import org.eigenpeel.solver.result.Solution;

/** The columns that matter most to the first components. */
public final class Loadings {
    private static final int ENTRIES = 15;
    private static final int ARROWS = 10;
    private static final int MOST_COMPONENTS = 50;
    private static final int MOST_CELLS = 1_000_000;

    private Loadings() {}

    /** For each component, the names and values of its entries of largest size. */
    static List<Map<String, Object>> largest(Solution solution) {
        int affordable = Math.max(Report.AXES, Math.min(MOST_COMPONENTS, MOST_CELLS / solution.columns()));
        List<Map<String, Object>> loadings = new ArrayList<>();
        for (int k = 0; k < Math.min(affordable, solution.components().length); k++) {
            double[] component = solution.components()[k];
            List<String> names = new ArrayList<>();
            List<Double> values = new ArrayList<>();
            for (int column : largest(component, ENTRIES)) {
                names.add(name(solution, column));
                values.add(component[column]);
            }
            loadings.add(Map.of("names", names, "values", values));
        }
        return loadings;
    }

    /** The columns with the longest arrows in any plane of two components. An arrow's coordinates are v·√λ. */
    static List<Map<String, Object>> arrows(Solution solution, Scores scores) {
        int axes = scores.byAxis().length;
        BitSet shown = new BitSet();
        double[] squaredLength = new double[solution.columns()];
        for (int a = 0; a < axes; a++) {
            for (int b = 0; b < a; b++) {
                squaredLengths(solution, a, b, squaredLength);
                for (int column : largest(squaredLength, ARROWS)) {
                    shown.set(column);
                }
            }
        }
        List<Map<String, Object>> arrows = new ArrayList<>();
        for (int column = shown.nextSetBit(0); column >= 0; column = shown.nextSetBit(column + 1)) {
            double[] coordinates = new double[axes];
            for (int k = 0; k < axes; k++) {
                coordinates[k] = solution.components()[k][column] * Math.sqrt(Math.max(0, solution.eigenvalues()[k]));
            }
            arrows.add(Map.of(
                    "name",
                    name(solution, column),
                    "coordinates",
                    coordinates,
                    "correlations",
                    knowsVariances(solution)
                            ? correlations(coordinates, solution.variances()[column])
                            : scores.correlations(column)));
        }
        return arrows;
    }

    /** Whether correlations follow from the model. A stream's components, and those read from a folder, need the sample. */
    static boolean knowsVariances(Solution solution) {
        return solution.variances().length > 0 && solution.settings().batch() == null;
    }

    /** NaN for a constant column. */
    private static double[] correlations(double[] coordinates, double variance) {
        double[] correlations = new double[coordinates.length];
        for (int k = 0; k < coordinates.length; k++) {
            correlations[k] =
                    variance > 0 ? Math.max(-1, Math.min(1, coordinates[k] / Math.sqrt(variance))) : Double.NaN;
        }
        return correlations;
    }

    private static void squaredLengths(Solution solution, int a, int b, double[] into) {
        double[] x = solution.components()[a];
        double[] y = solution.components()[b];
        double varianceX = solution.eigenvalues()[a];
        double varianceY = solution.eigenvalues()[b];
        for (int j = 0; j < into.length; j++) {
            into[j] = varianceX * x[j] * x[j] + varianceY * y[j] * y[j];
        }
    }

    /** The places of the {@code most} entries of largest size, largest first. It takes one pass, and no full sort. */
    public static int[] largest(double[] values, int most) {
        int[] top = new int[Math.min(most, values.length)];
        double smallestKept = -1;
        for (int column = 0; column < values.length; column++) {
            double size = Math.abs(values[column]);
            if (size > smallestKept) {
                int place = Math.min(column, top.length - 1);
                for (; place > 0 && Math.abs(values[top[place - 1]]) < size; place--) {
                    top[place] = top[place - 1];
                }
                top[place] = column;
                smallestKept = column + 1 < top.length ? -1 : Math.abs(values[top[top.length - 1]]);
            }
        }
        return top;
    }

    static String name(Solution solution, int column) {
        return solution.columnNames().isEmpty()
                ? "column " + (column + 1)
                : Report.shortened(solution.columnNames().get(column), 120);
    }
}
