package org.eigenpeel.solver.result;

import java.util.Arrays;
import java.util.List;
import org.eigenpeel.solver.settings.ReadOptions;
import org.eigenpeel.solver.settings.SolverSettings;
import org.jspecify.annotations.Nullable;

/**
 * A finished job: everything that the model folder holds. Nobody changes its arrays.
 *
 * @param rows the rows used; for a matrix, its size
 * @param columnNames empty when the input names no columns
 * @param imageShape the shape of one row when rows are pictures, such as [28, 28]; otherwise empty
 * @param components K × d, unit rows in the order of {@code eigenvalues}, each with its largest entry positive
 * @param mean what was subtracted from each column; zeros when nothing was
 * @param scale what each column was divided by; ones when it was not
 * @param totalVariance the covariance's trace; null for a matrix. It is 0 for data with no variance.
 * @param residuals each ‖Σv − λv‖; null for a stream, which measures none
 * @param converged whether every residual met its goal
 * @param shortfall why the tolerance was not reached, and by which components; null unless the run counts as falling short
 * @param variances each column's variance after scaling; empty when that is not known, as in a model folder
 */
public record Solution(
        long rows,
        List<String> columnNames,
        List<Integer> imageShape,
        double[] eigenvalues,
        double[][] components,
        double[] mean,
        double[] scale,
        @Nullable Double totalVariance,
        double @Nullable [] residuals,
        boolean converged,
        @Nullable String shortfall,
        double metricM,
        @Nullable Double metricE,
        RunFacts run,
        SolverSettings settings,
        ReadOptions readOptions,
        double[] variances) {

    public int columns() {
        return mean.length;
    }

    public Solution withRun(RunFacts facts) {
        return new Solution(
                rows,
                columnNames,
                imageShape,
                eigenvalues,
                components,
                mean,
                scale,
                totalVariance,
                residuals,
                converged,
                shortfall,
                metricM,
                metricE,
                facts,
                settings,
                readOptions,
                variances);
    }

    /** Each eigenvalue's share of the whole trace, or null where that has no meaning. */
    public double @Nullable [] explainedVarianceRatio() {
        if (totalVariance == null || totalVariance == 0) {
            return null;
        }
        double trace = totalVariance;
        return Arrays.stream(eigenvalues).map(value -> value / trace).toArray();
    }
}
