package org.eigenpeel;

import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.Supplier;
import org.eigenpeel.formats.model.ModelFolder;
import org.eigenpeel.formats.model.ModelJson;
import org.eigenpeel.report.Report;
import org.eigenpeel.solver.BadInputException;
import org.eigenpeel.solver.result.Solution;

/**
 * The result of a fit: K components in d columns. It is immutable, so every array that it returns is a copy, and it needs
 * no open {@link Eigenpeel}. Variances have n − 1 in the divisor.
 */
public final class Model {
    private final Solution solution;
    private final FittedRows fitted;
    private final boolean verbatim;
    private final Mapping toScores;
    private final Mapping fromScores;

    Model(Solution solution) {
        this(solution, FittedRows.UNKNOWN);
    }

    Model(Solution solution, FittedRows fitted) {
        this(solution, fitted, false);
    }

    private Model(Solution solution, FittedRows fitted, boolean verbatim) {
        this.solution = solution;
        this.fitted = fitted;
        this.verbatim = verbatim;
        toScores = toScores(false);
        fromScores = fromScores(false);
    }

    /**
     * Reads a model folder.
     *
     * @throws InputException if it is missing, damaged, or from a newer release
     */
    public static Model load(Path folder) {
        return InputException.from(() -> new Model(ModelFolder.read(folder)));
    }

    /**
     * Writes the model folder. An earlier model there is replaced whole or not at all.
     *
     * @throws InputException if the folder holds anything else, or cannot be written
     * @throws UncheckedIOException if writing fails, as on a full disk
     */
    public void save(Path folder) {
        write(folder, () -> Report.html(solution, fitted.names(), null));
    }

    /** As {@link #save(Path)}, with a report that also holds the scores and labels of a sample of these rows. */
    public void save(Path folder, Data rows) {
        write(folder, () -> Report.html(solution, rows.names(), fitted.points(rows, solution)));
    }

    private void write(Path folder, Supplier<byte[]> report) {
        try {
            ModelFolder.write(folder, solution, report, verbatim);
        } catch (BadInputException fault) {
            throw InputException.of(fault);
        }
    }

    /**
     * The same model, writing names and labels to CSV files unchanged. Otherwise text that a spreadsheet would run as a
     * formula, such as {@code +/+}, gets a leading apostrophe.
     */
    public Model verbatim() {
        return new Model(solution, fitted, true);
    }

    /** The K scores of each row of d values. */
    public double[][] transform(double[][] rows) {
        return toScores.apply(rows);
    }

    /** The row of d values that each row of K scores stands for. */
    public double[][] inverse(double[][] scores) {
        return fromScores.apply(scores);
    }

    /** The map from rows to scores. Whitened scores have unit variance, or are 0 beyond the numerical rank. */
    public Mapping toScores(boolean whiten) {
        return new Mapping(solution, whiten, false, verbatim);
    }

    /** The map from scores, whitened or not, back to rows. */
    public Mapping fromScores(boolean whitened) {
        return new Mapping(solution, whitened, true, verbatim);
    }

    /** The K eigenvalues, falling unless {@link Settings.Builder#which} says otherwise. For rows of data they are the components' variances. */
    public double[] eigenvalues() {
        return solution.eigenvalues().clone();
    }

    /** K unit vectors of length d, each with its entry of largest size positive. */
    public double[][] components() {
        return Rows.copy(solution.components());
    }

    /** Each eigenvalue's share of the whole variance; empty for a matrix, and for data with no variance. */
    public Optional<double[]> explainedVarianceRatio() {
        return Optional.ofNullable(solution.explainedVarianceRatio());
    }

    /** Each ‖Σv − λv‖; empty for an estimate from mini-batches, which measures none. */
    public Optional<double[]> residuals() {
        return Optional.ofNullable(solution.residuals()).map(double[]::clone);
    }

    /** What is subtracted from each column; zeros when nothing is. */
    public double[] mean() {
        return solution.mean().clone();
    }

    /** What each column is divided by; ones when it is not. */
    public double[] scale() {
        return solution.scale().clone();
    }

    /** The names of the d columns; empty when the data has none. */
    public List<String> columnNames() {
        return List.copyOf(solution.columnNames());
    }

    /** The number of rows used. */
    public long rows() {
        return solution.rows();
    }

    /** The number of columns used, d. */
    public int columns() {
        return solution.columns();
    }

    /** The number of rounds run. */
    public int rounds() {
        return solution.run().rounds();
    }

    /** Whether every residual met its goal. */
    public boolean converged() {
        return solution.converged();
    }

    /** Which components missed the tolerance, and why; empty when none did, or the fit did not aim at one. */
    public Optional<String> shortfall() {
        return Optional.ofNullable(solution.shortfall());
    }

    /** The paper's metric M, which needs no truth. */
    public double metricM() {
        return solution.metricM();
    }

    /** The paper's error E, if the fit was given the true eigenvectors. */
    public OptionalDouble metricE() {
        Double error = solution.metricE();
        return error == null ? OptionalDouble.empty() : OptionalDouble.of(error);
    }

    /** The text of the folder's {@code model.json}, which also has the options used and the timings. */
    public String toJson() {
        return ModelJson.render(solution);
    }
}
