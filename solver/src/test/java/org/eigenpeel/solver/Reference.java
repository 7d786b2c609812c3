package org.eigenpeel.solver;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.bytedeco.openblas.global.openblas.LAPACKE_dsyevd;
import static org.bytedeco.openblas.global.openblas.LAPACK_ROW_MAJOR;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.DoubleUnaryOperator;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.eigenpeel.solver.linalg.Natives;
import org.eigenpeel.solver.result.Solution;

/** Problems with known answers, and LAPACK's answers, by plain loops that share nothing with the solver. */
public final class Reference {
    private Reference() {}

    /** A matrix with its eigenvalues, falling, and its eigenvectors as rows. */
    public record Eigen(double[][] matrix, double[] values, double[][] vectors) {}

    /** The given eigenvalues, with the eigenvectors of a random symmetric matrix. */
    public static Eigen withSpectrum(int size, IntToDoubleFunction eigenvalue) {
        double[] values = IntStream.rangeClosed(1, size).mapToDouble(eigenvalue).toArray();
        double[][] noise = gaussian(size, size, size);
        double[][] vectors = lapack(noise).vectors();
        double[][] matrix = new double[size][size];
        for (int k = 0; k < size; k++) {
            for (int i = 0; i < size; i++) {
                double factor = values[k] * vectors[k][i];
                for (int j = 0; j <= i; j++) {
                    matrix[i][j] += factor * vectors[k][j];
                }
            }
        }
        return new Eigen(mirrored(matrix), values, vectors);
    }

    /** Reads only the lower triangle. */
    public static Eigen lapack(double[][] matrix) {
        int size = matrix.length;
        double[] cells = Arrays.stream(matrix).flatMapToDouble(Arrays::stream).toArray();
        double[] rising = new double[size];
        try (Natives natives = Natives.hold()) {
            natives.awaitAll();
            assertThat(LAPACKE_dsyevd(LAPACK_ROW_MAJOR, (byte) 'V', (byte) 'L', size, cells, size, rising))
                    .isZero();
        }
        double[][] vectors = new double[size][size];
        double[] values = new double[size];
        for (int k = 0; k < size; k++) {
            values[k] = rising[size - 1 - k];
            for (int i = 0; i < size; i++) {
                vectors[k][i] = cells[i * size + size - 1 - k];
            }
        }
        return new Eigen(matrix, values, vectors);
    }

    public static double[][] gaussian(int rows, int columns, long seed) {
        Random random = new Random(seed);
        double[][] data = new double[rows][columns];
        for (double[] row : data) {
            Arrays.setAll(row, j -> random.nextGaussian());
        }
        return data;
    }

    /** Gaussian rows whose column j has a spread of 1/√(j + 1). */
    public static double[][] graded(int rows, int columns, long seed) {
        double[][] data = gaussian(rows, columns, seed);
        for (double[] row : data) {
            Arrays.setAll(row, j -> row[j] / Math.sqrt(j + 1.0));
        }
        return data;
    }

    public static double[][] map(double[][] data, DoubleUnaryOperator cell) {
        return Arrays.stream(data)
                .map(row -> Arrays.stream(row).map(cell).toArray())
                .toArray(double[][]::new);
    }

    /** By the two-pass formula, with n − 1 in the divisor. */
    public static double[][] covariance(double[][] data, boolean center, boolean scale) {
        int size = data[0].length;
        double[] mean = new double[size];
        double[] spread = new double[size];
        for (int j = 0; j < size; j++) {
            int column = j;
            double centre = Arrays.stream(data)
                    .mapToDouble(row -> row[column])
                    .average()
                    .orElseThrow();
            double squares = Arrays.stream(data)
                    .mapToDouble(row -> Math.pow(row[column] - centre, 2))
                    .sum();
            mean[j] = center ? centre : 0;
            spread[j] = scale ? Math.sqrt(squares / (data.length - 1)) : 1;
        }
        return mirrored(scatter(Arrays.asList(data), mean, spread, data.length - 1));
    }

    /** Sums by halves, or its own rounding over many rows would exceed the solver's. */
    private static double[][] scatter(List<double[]> rows, double[] mean, double[] spread, int divisor) {
        int size = mean.length;
        if (rows.size() > 256) {
            double[][] first = scatter(rows.subList(0, rows.size() / 2), mean, spread, divisor);
            double[][] second = scatter(rows.subList(rows.size() / 2, rows.size()), mean, spread, divisor);
            Arrays.setAll(first, i -> plus(first[i], 1, second[i]));
            return first;
        }
        double[][] lower = new double[size][size];
        double[] y = new double[size];
        for (double[] row : rows) {
            Arrays.setAll(y, j -> (row[j] - mean[j]) / spread[j]);
            for (int i = 0; i < size; i++) {
                double factor = y[i] / divisor;
                for (int j = 0; j <= i; j++) {
                    lower[i][j] += factor * y[j];
                }
            }
        }
        return lower;
    }

    public static Eigen pca(double[][] data) {
        return lapack(covariance(data, true, false));
    }

    private static double[][] mirrored(double[][] lower) {
        for (int i = 0; i < lower.length; i++) {
            for (int j = 0; j < i; j++) {
                lower[j][i] = lower[i][j];
            }
        }
        return lower;
    }

    public static double dot(double[] x, double[] y) {
        return IntStream.range(0, x.length).mapToDouble(i -> x[i] * y[i]).sum();
    }

    public static double[] times(double[][] matrix, double[] x) {
        return Arrays.stream(matrix).mapToDouble(row -> dot(row, x)).toArray();
    }

    public static double[] plus(double[] x, double alpha, double[] y) {
        return IntStream.range(0, x.length)
                .mapToDouble(i -> x[i] + alpha * y[i])
                .toArray();
    }

    public static double[] unit(double[] x) {
        double length = Math.sqrt(dot(x, x));
        return Arrays.stream(x).map(entry -> entry / length).toArray();
    }

    /** The paper's E. */
    public static double error(double[][] truth, double[][] found) {
        double sum = 0;
        for (int k = 0; k < found.length; k++) {
            double[] less = plus(truth[k], -1, found[k]);
            double[] more = plus(truth[k], 1, found[k]);
            sum += Math.min(dot(less, less), dot(more, more));
        }
        return Math.sqrt(sum / found.length);
    }

    /** Holds a solution to the eigenvalues, and recomputes its residuals and orthogonality from the matrix. */
    public static void assertSolves(Solution solution, double[][] matrix, double[] eigenvalues) {
        double norm = Arrays.stream(eigenvalues).map(Math::abs).max().orElseThrow();
        assertThat(solution.shortfall()).isNull();
        assertThat(solution.converged()).isTrue();
        double[][] found = solution.components();
        for (int k = 0; k < found.length; k++) {
            double value = solution.eigenvalues()[k];
            assertThat(value).isCloseTo(eigenvalues[k], within(1e-12 * norm));
            double[] left = plus(times(matrix, found[k]), -value, found[k]);
            double residual = Arrays.stream(left).reduce(0, Math::hypot);
            assertThat(residual).isLessThanOrEqualTo(Math.max(1e-8 * Math.abs(value), 5e-14 * norm) * 1.01);
            assertThat(solution.residuals()[k]).isCloseTo(residual, within(5e-14 * norm));
            for (int j = 0; j <= k; j++) {
                assertThat(dot(found[j], found[k])).isCloseTo(j == k ? 1 : 0, within(1e-12));
            }
        }
    }
}
