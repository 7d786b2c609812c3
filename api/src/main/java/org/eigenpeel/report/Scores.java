package org.eigenpeel.report;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.eigenpeel.formats.RowSample.Coverage;
import org.eigenpeel.solver.result.RowScores;
import org.eigenpeel.solver.result.Solution;
import org.eigenpeel.solver.rows.DenseRows;
import org.eigenpeel.solver.rows.RowBlock;
import org.eigenpeel.solver.rows.SparseRows;
import org.jspecify.annotations.Nullable;

/**
 * The points of the score plot: a sample of rows on the first components or, for a matrix, entries of its eigenvectors.
 *
 * @param byAxis for each component, the points' scores
 */
record Scores(Solution solution, @Nullable Points sample, double[][] byAxis) {
    private static final int MOST_LABELS = 12;
    private static final int MOST_LABEL_LETTERS = 60;

    static Scores of(Solution solution, @Nullable Points sample) {
        int axes = Math.min(Report.AXES, solution.components().length);
        if (solution.settings().matrix()) {
            int[] entries = Report.spread(solution.columns(), RowScores.MOST_ROWS);
            double[][] byAxis = new double[axes][entries.length];
            for (int k = 0; k < axes; k++) {
                for (int i = 0; i < entries.length; i++) {
                    byAxis[k][i] = solution.components()[k][entries[i]];
                }
            }
            return new Scores(solution, null, byAxis);
        }
        return new Scores(solution, sample, sample == null ? new double[axes][0] : sample.byAxis());
    }

    Map<String, Object> describe(FileNames files) {
        List<String> packed = new ArrayList<>();
        for (double[] scores : byAxis) {
            packed.add(Report.packed(scores));
        }
        List<Map<String, Object>> labels = new ArrayList<>();
        List<String> places = new ArrayList<>();
        Coverage coverage = byAxis[0].length == solution.columns() ? Coverage.ALL : Coverage.SPREAD;
        if (sample != null) {
            coverage = sample.coverage();
            labels = labels(sample, files);
            sample.places().forEach(place -> places.add(files.withoutFolders(place)));
        } else if (solution.settings().matrix()) {
            for (int entry : Report.spread(solution.columns(), RowScores.MOST_ROWS)) {
                places.add(
                        solution.columnNames().isEmpty() ? String.valueOf(entry + 1) : Loadings.name(solution, entry));
            }
        }
        return Map.of(
                "coverage",
                coverage.name().toLowerCase(Locale.ROOT),
                "scores",
                packed,
                "labels",
                labels,
                "places",
                places);
    }

    private List<Map<String, Object>> labels(Points rows, FileNames files) {
        List<String> names = rows.labelNames();
        String asked = solution.readOptions().label();
        // The column of --labels FILE comes last.
        int chosen =
                asked != null ? names.indexOf(asked) : solution.readOptions().labels() != null ? names.size() - 1 : -1;
        List<Map<String, Object>> labels = new ArrayList<>();
        for (int column = 0; column < names.size(); column++) {
            chosen = chosen < 0 && names.get(column).equalsIgnoreCase(asked) ? column : chosen;
            if (column < MOST_LABELS || column == chosen) {
                List<String> values = new ArrayList<>();
                for (List<String> row : rows.labels()) {
                    values.add(Report.shortened(files.withoutInputFolders(row.get(column)), MOST_LABEL_LETTERS));
                }
                String name = Report.shortened(names.get(column), MOST_LABEL_LETTERS);
                labels.add(Map.of("name", name, "values", values, "chosen", column == chosen));
            }
        }
        return labels;
    }

    /** The correlation in the sample of a column with each component's scores; NaN where it is not defined. */
    double[] correlations(int column) {
        List<RowBlock> rows = sample == null ? List.of() : sample.cells();
        double[] cells = new double[rows.size()];
        for (int i = 0; i < cells.length; i++) {
            double cell = cell(rows.get(i), column);
            cells[i] = Double.isNaN(cell) ? solution.mean()[column] : cell;
        }
        double[] unit = standardised(cells);
        double[] correlations = new double[byAxis.length];
        for (int k = 0; k < byAxis.length; k++) {
            double[] scores = standardised(byAxis[k]);
            correlations[k] = cells.length < 3 ? Double.NaN : 0;
            for (int i = 0; i < cells.length; i++) {
                correlations[k] += unit[i] * scores[i];
            }
        }
        return correlations;
    }

    private static double cell(RowBlock row, int column) {
        if (row instanceof SparseRows sparse) {
            int entry = Arrays.binarySearch(sparse.column(), column);
            return entry < 0 ? 0 : sparse.value()[entry];
        }
        double[] cell = new double[1];
        ((DenseRows) row).copyCells(0, column, 1, cell);
        return cell[0];
    }

    /** Centred, and of length 1. */
    private static double[] standardised(double[] values) {
        double mean = 0;
        for (double value : values) {
            mean += (value - values[0]) / values.length;
        }
        double[] centred = new double[values.length];
        double squares = 0;
        for (int i = 0; i < values.length; i++) {
            centred[i] = values[i] - values[0] - mean;
            squares += centred[i] * centred[i];
        }
        for (int i = 0; i < values.length; i++) {
            centred[i] /= Math.sqrt(squares);
        }
        return centred;
    }
}
