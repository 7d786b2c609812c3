package org.eigenpeel.scores;

import java.nio.DoubleBuffer;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.eigenpeel.solver.BadInputException;
import org.eigenpeel.solver.result.Solution;
import org.eigenpeel.solver.rows.DenseRows;
import org.eigenpeel.solver.rows.RowBlock;
import org.eigenpeel.solver.rows.SparseRows;
import org.jspecify.annotations.Nullable;

/** A model's map from rows to scores, and back. Any number of threads may share one. */
public final class Projection {
    private static final double EPSILON = Math.ulp(1.0);

    private final Solution model;
    private final boolean whiten;
    private final int count;
    private final int columns;
    private final double[] inverseScale;
    private final double variance;
    private final double[] units;
    private final Basis basis;
    private final DenseProjector dense;
    private @Nullable SparseProjector sparse;

    /** With {@code whiten}, scores have unit variance, or are 0 on components that hold only rounding error. */
    public Projection(Solution model, boolean whiten) {
        this.model = model;
        this.whiten = whiten;
        count = model.components().length;
        columns = model.columns();
        inverseScale = new double[columns];
        for (int j = 0; j < columns; j++) {
            inverseScale[j] = 1 / model.scale()[j];
        }
        Double trace = model.totalVariance();
        double largest = Arrays.stream(model.eigenvalues()).map(Math::abs).max().orElse(0);
        variance = trace == null ? largest : Math.max(trace, largest);
        units = new double[count];
        Arrays.setAll(units, k -> whiten ? deviation(k) : 1);
        basis = new Basis(model.components());
        dense = new DenseProjector(model.components(), model.mean(), inverseScale);
    }

    /** √λ_k, or 0 when λ_k is no more than the rounding of the covariance and of the cells themselves. */
    private double deviation(int k) {
        double floor = 100 * EPSILON * variance;
        for (int j = 0; j < columns; j++) {
            double rounding = EPSILON * model.mean()[j] * inverseScale[j] * model.components()[k][j];
            floor += rounding * rounding;
        }
        double eigenvalue = model.eigenvalues()[k];
        if (eigenvalue < -floor && model.settings().matrix()) {
            throw new BadInputException("--whiten divides by the root of each eigenvalue, and that of component "
                    + (k + 1) + " is " + eigenvalue + "; leave --whiten out, or fit fewer components");
        }
        return eigenvalue > floor ? Math.sqrt(eigenvalue) : 0;
    }

    /** The components, from 1, that whitening sets to 0 as beyond the numerical rank. */
    public List<Integer> beyondRank() {
        return IntStream.range(0, count)
                .filter(k -> units[k] == 0)
                .mapToObj(k -> k + 1)
                .toList();
    }

    /** One row of K scores for each row of d values. */
    public double[][] transform(double[][] rows) {
        return inBlocks(rows, columns, "columns", count, blocks -> scores(blocks, rows.length));
    }

    /** One row of d values for each row of K scores. */
    public double[][] inverse(double[][] scores) {
        return inBlocks(scores, count, "components", columns, blocks -> rows(blocks, scores.length));
    }

    private double[][] inBlocks(
            double[][] rows, int width, String unit, int outWidth, Function<List<RowBlock>, double[]> map) {
        double[][] result = new double[rows.length][];
        int step = DenseRows.blockRows(columns);
        for (int first = 0; first < rows.length; first += step) {
            int size = Math.min(step, rows.length - first);
            double[] cells = new double[size * width];
            for (int i = 0; i < size; i++) {
                System.arraycopy(checked(rows[first + i], first + i + 1, width, unit), 0, cells, i * width, width);
            }
            double[] mapped = map.apply(List.of(DenseRows.of(size, width, cells)));
            for (int i = 0; i < size; i++) {
                result[first + i] = Arrays.copyOfRange(mapped, i * outWidth, (i + 1) * outWidth);
            }
            int start = first;
            refuseOverflow(mapped, outWidth, row -> "row " + (start + row + 1));
        }
        return result;
    }

    private static double[] checked(double[] row, int number, int width, String unit) {
        if (row.length != width) {
            throw new BadInputException(
                    "row " + number + " has " + row.length + " values, but the model has " + width + " " + unit);
        }
        for (int j = 0; j < width; j++) {
            if (!Double.isFinite(row[j])) {
                throw new BadInputException(
                        "row " + number + ", column " + (j + 1) + " is " + row[j] + "; drop the row, or fill the cell");
            }
        }
        return row;
    }

    static void refuseOverflow(double[] mapped, int width, IntFunction<String> locate) {
        for (int cell = 0; cell < mapped.length; cell++) {
            if (!Double.isFinite(mapped[cell])) {
                throw new BadInputException(locate.apply(cell / width)
                        + ": the result is too large for float64; check the row's values against the training data");
            }
        }
    }

    /**
     * The row-major scores of blocks whose columns are the model's, one below another.
     *
     * @param rowsInAll about how many will be mapped, with these. Only speed and the last bits depend on it.
     */
    double[] scores(List<RowBlock> blocks, long rowsInAll) {
        double[] scores = project(blocks, rowsInAll);
        for (int first = 0; whiten && first < scores.length; first += count) {
            for (int k = 0; k < count; k++) {
                scores[first + k] = units[k] == 0 ? 0 : scores[first + k] / units[k];
            }
        }
        return scores;
    }

    private double[] project(List<RowBlock> blocks, long rowsInAll) {
        if (blocks.stream().allMatch(DenseRows.class::isInstance)) {
            return dense.project(blocks.stream().map(DenseRows.class::cast).toList(), rowsInAll);
        }
        if (blocks.size() == 1) {
            return sparse().project((SparseRows) blocks.get(0));
        }
        DoubleBuffer scores = DoubleBuffer.allocate(rowsIn(blocks) * count);
        blocks.forEach(block -> scores.put(project(List.of(block), rowsInAll)));
        return scores.array();
    }

    private static int rowsIn(List<RowBlock> blocks) {
        return blocks.stream().mapToInt(RowBlock::rows).sum();
    }

    private synchronized SparseProjector sparse() {
        if (sparse == null) {
            sparse = new SparseProjector(model.components(), model.mean(), inverseScale, Math.sqrt(variance));
        }
        return sparse;
    }

    /** The row-major rows that blocks of scores stand for. */
    double[] rows(List<RowBlock> blocks, long rowsInAll) {
        double[] weights = new double[rowsIn(blocks) * count];
        double[] row = new double[count];
        int at = 0;
        for (RowBlock scores : blocks) {
            for (int i = 0; i < scores.rows(); i++) {
                scores.copyRow(i, row);
                for (int k = 0; k < count; k++) {
                    weights[at++] = row[k] * units[k];
                }
            }
        }
        double[] cells = basis.combine(weights, rowsIn(blocks), rowsInAll);
        for (int first = 0; first < cells.length; first += columns) {
            for (int j = 0; j < columns; j++) {
                cells[first + j] = cells[first + j] * model.scale()[j] + model.mean()[j];
            }
        }
        return cells;
    }
}
