package org.eigenpeel.report;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.eigenpeel.solver.result.Solution;

/** The entries of largest size in each of the first components, with their columns' names. */
final class Loadings {
    private static final int ENTRIES = 15;
    private static final int MOST_COMPONENTS = 50;
    private static final int MOST_CELLS = 10_000_000;

    private Loadings() {}

    static List<Map<String, Object>> of(Solution solution) {
        int affordable = Math.max(4, Math.min(MOST_COMPONENTS, MOST_CELLS / solution.columns()));
        List<Map<String, Object>> loadings = new ArrayList<>();
        for (int k = 0; k < Math.min(affordable, solution.components().length); k++) {
            double[] component = solution.components()[k];
            List<String> names = new ArrayList<>();
            List<Double> values = new ArrayList<>();
            for (int column : largest(component)) {
                names.add(name(solution, column));
                values.add(component[column]);
            }
            loadings.add(Map.of("names", names, "values", values));
        }
        return loadings;
    }

    /** One pass that keeps a short sorted list, since a component may have a million entries. */
    private static int[] largest(double[] component) {
        int[] top = new int[Math.min(ENTRIES, component.length)];
        double smallestKept = -1;
        for (int column = 0; column < component.length; column++) {
            double size = Math.abs(component[column]);
            if (size > smallestKept) {
                int place = Math.min(column, top.length - 1);
                for (; place > 0 && Math.abs(component[top[place - 1]]) < size; place--) {
                    top[place] = top[place - 1];
                }
                top[place] = column;
                smallestKept = column + 1 < top.length ? -1 : Math.abs(component[top[top.length - 1]]);
            }
        }
        return top;
    }

    private static String name(Solution solution, int column) {
        return solution.columnNames().isEmpty()
                ? "column " + (column + 1)
                : Report.shortened(solution.columnNames().get(column), 120);
    }
}
