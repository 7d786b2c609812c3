package org.eigenpeel.synthetic;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.eigenpeel.formats.model.Destination;
import org.eigenpeel.formats.model.RowWriter;
import org.eigenpeel.solver.BadInputException;
import org.eigenpeel.solver.rows.DenseRows;
import org.eigenpeel.solver.rows.Share;

/** Σ = QΛQᵀ for a spectrum Λ and a seeded random orthogonal Q. Only {@link #matrix} needs memory beyond O(d). */
public final class Problem {
    /** As a row count: until the reader of the pipe stops. */
    public static final long ENDLESS = Long.MAX_VALUE;

    private static final int MOST_COLUMNS = 1 << 26;

    private final int size;
    private final double[] eigenvalues;
    private final double[] deviations;
    private final RandomRotation rotation;
    private final long rowSeed;

    /** The same three arguments give the same matrix, the same truth and the same rows. */
    public Problem(Spectrum spectrum, int size, long seed) {
        if (size < 1 || size > MOST_COLUMNS) {
            throw new BadInputException("the number of columns must be from 1 to " + MOST_COLUMNS + ", not " + size);
        }
        this.size = size;
        eigenvalues =
                IntStream.rangeClosed(1, size).mapToDouble(spectrum::eigenvalue).toArray();
        deviations = Arrays.stream(eigenvalues).map(Math::sqrt).toArray();
        // Split, so that a solver that starts from the same seed draws unrelated numbers.
        SplittableRandom random = new SplittableRandom(seed).split();
        rotation = new RandomRotation(size, random);
        rowSeed = random.nextLong();
    }

    /** The top {@code count} eigenvalues, falling. */
    public double[] eigenvalues(int count) {
        return Arrays.copyOf(eigenvalues, checked(count));
    }

    /** The top {@code count} eigenvectors, one a row, each with its largest entry positive. */
    public double[][] truth(int count) {
        double[][] vectors = new double[checked(count)][size];
        double[] spare = new double[size];
        for (int k = 0; k < count; k++) {
            double[] vector = vectors[k];
            vector[k] = 1;
            rotation.apply(vector, spare);
            double largest = Arrays.stream(vector).reduce(0, (a, b) -> Math.abs(b) > Math.abs(a) ? b : a);
            Arrays.setAll(vector, j -> Math.signum(largest) * vector[j]);
        }
        return vectors;
    }

    private int checked(int count) {
        if (count < 1 || count > size) {
            throw new BadInputException("-k must be from 1 to the " + size + " columns, not " + count);
        }
        return count;
    }

    /** Σ itself, exactly symmetric. */
    public double[][] matrix() {
        double[][] matrix = new double[size][size];
        double[] spare = new double[size];
        for (int i = 0; i < size; i++) {
            matrixRow(i, matrix[i], spare);
            for (int j = 0; j < i; j++) {
                matrix[j][i] = matrix[i][j];
            }
        }
        return matrix;
    }

    public void writeTruth(Destination to, int count) {
        double[][] truth = truth(count);
        write(to, count, (index, row, spare) -> System.arraycopy(truth[(int) index], 0, row, 0, size));
    }

    /** Writes Σ a row at a time, so it is symmetric only to rounding. */
    public void writeMatrix(Destination to) {
        write(to, size, this::matrixRow);
    }

    /** Writes independent rows from N(0, Σ); {@code count} may be {@link #ENDLESS} for CSV on a stream. */
    public void writeRows(Destination to, long count) {
        if (count < 1) {
            throw new BadInputException("--rows must be at least 1, not " + count);
        }
        Path file = to.file();
        if (count == ENDLESS && file != null && (Files.isRegularFile(file) || !Files.exists(file))) {
            throw new BadInputException("endless rows would fill the disk; give a row count, or write to a pipe");
        }
        write(to, count, this::gaussianRow);
    }

    /** Gaussian rows from number {@code first} on, row-major: the very rows that {@link #writeRows} writes. */
    public double[] rows(long first, int count) {
        return fill(new double[Math.multiplyExact(count, size)], first, count, this::gaussianRow);
    }

    private interface Recipe {
        void make(long index, double[] row, double[] spare);
    }

    private void matrixRow(long index, double[] row, double[] spare) {
        Arrays.fill(row, 0);
        row[(int) index] = 1;
        rotation.applyTransposed(row, spare);
        for (int j = 0; j < size; j++) {
            row[j] *= eigenvalues[j];
        }
        rotation.apply(row, spare);
    }

    /** Each row has a generator of its own, so that threads and block sizes change nothing. */
    private void gaussianRow(long index, double[] row, double[] spare) {
        SplittableRandom random = new SplittableRandom(rowSeed + index).split();
        for (int j = 0; j < size; j++) {
            row[j] = deviations[j] * random.nextGaussian();
        }
        rotation.apply(row, spare);
    }

    private double[] fill(double[] block, long first, int count, Recipe recipe) {
        int parts = Math.min(count, Runtime.getRuntime().availableProcessors());
        IntStream.range(0, parts).parallel().forEach(part -> {
            double[] row = new double[size];
            double[] spare = new double[size];
            Share share = new Share(part, parts);
            for (int i = (int) share.from(count); i < share.to(count); i++) {
                recipe.make(first + i, row, spare);
                System.arraycopy(row, 0, block, i * size, size);
            }
        });
        return block;
    }

    private void write(Destination to, long count, Recipe recipe) {
        int blockRows = (int) Math.min(count, DenseRows.blockRows(size));
        double[] block = new double[blockRows * size];
        try (RowWriter out = new RowWriter(to, List.of(), size, count == ENDLESS ? RowWriter.UNKNOWN_ROWS : count)) {
            for (long first = 0; first < count; first += blockRows) {
                int rows = (int) Math.min(blockRows, count - first);
                out.append(fill(block, first, rows, recipe), rows);
            }
            out.commit();
        } catch (RowWriter.PipeClosed enough) {
            // The reader has all that it wants.
        }
    }
}
