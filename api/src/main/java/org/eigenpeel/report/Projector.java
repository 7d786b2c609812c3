package org.eigenpeel.report;

import java.util.Arrays;
import org.eigenpeel.solver.result.Solution;
import org.eigenpeel.solver.rows.RowBlock;
import org.eigenpeel.solver.rows.SparseRows;

/** One row's scores on the first four components, all in one loop. */
final class Projector {
    private final double[] mean;
    private final double[] cells;

    /** What a missing cell counts as. */
    private final double[] fill;

    /** v / scale, with the four components of a column side by side; zeros for components that the model lacks. */
    private final double[] weights;

    /** The scores of a row of zeros, to which a sparse row's entries add. */
    private final double[] origin;

    Projector(Solution solution, double[] fill) {
        this.fill = fill;
        mean = solution.mean();
        cells = new double[mean.length];
        weights = new double[Report.AXES * mean.length];
        double[] scale = solution.scale();
        for (int k = 0; k < Math.min(Report.AXES, solution.components().length); k++) {
            double[] component = solution.components()[k];
            for (int j = 0; j < component.length; j++) {
                weights[Report.AXES * j + k] = component[j] / scale[j];
            }
        }
        origin = dense();
    }

    double[] scores(RowBlock row) {
        if (row instanceof SparseRows sparse) {
            return sparse(sparse.column(), sparse.value());
        }
        row.copyRow(0, cells);
        double[] scores = dense();
        // Looking for gaps in every row would take longer than the products.
        if (Double.isNaN(scores[0])) {
            Arrays.setAll(cells, j -> Double.isNaN(cells[j]) ? fill[j] : cells[j]);
            return dense();
        }
        return scores;
    }

    private double[] dense() {
        double first = 0;
        double second = 0;
        double third = 0;
        double fourth = 0;
        for (int j = 0; j < cells.length; j++) {
            double centred = cells[j] - mean[j];
            first += centred * weights[4 * j];
            second += centred * weights[4 * j + 1];
            third += centred * weights[4 * j + 2];
            fourth += centred * weights[4 * j + 3];
        }
        return new double[] {first, second, third, fourth};
    }

    private double[] sparse(int[] columns, double[] values) {
        double[] scores = origin.clone();
        for (int entry = 0; entry < values.length; entry++) {
            int j = columns[entry];
            double value = Double.isNaN(values[entry]) ? fill[j] : values[entry];
            for (int k = 0; k < Report.AXES; k++) {
                scores[k] += value * weights[Report.AXES * j + k];
            }
        }
        return scores;
    }
}
