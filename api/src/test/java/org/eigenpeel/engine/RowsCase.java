package org.eigenpeel.engine;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.IntToDoubleFunction;
import java.util.function.UnaryOperator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.eigenpeel.solver.Reference;
import org.eigenpeel.solver.settings.Missing;
import org.eigenpeel.solver.settings.ReadOptions;
import org.eigenpeel.solver.settings.SolverSettings;

/** Rows, how they are stored and analysed, and LAPACK's answer for a covariance made by plain loops. */
final class RowsCase {
    private static final int K = 9;

    private final String name;
    private final String type;
    private double[][] rows;
    final SolverSettings.Builder settings = SolverSettings.builder().components(K);
    private double[] rowWeights;
    private double[] columnWeights;
    private Missing missing;
    private double[][] stored;
    private Reference.Eigen expected;

    /** {@code type} is NumPy's name for it, "text" or "sparse". */
    RowsCase(String name, String type, double[][] rows) {
        this.name = name;
        this.type = type;
        this.rows = type.equals("<f4") ? Reference.map(rows, cell -> (float) cell) : rows;
        stored = this.rows;
    }

    RowsCase with(Consumer<SolverSettings.Builder> options) {
        options.accept(settings);
        return this;
    }

    /** Every seventh row has no weight. */
    RowsCase weighingRows() {
        rowWeights =
                IntStream.range(0, rows.length).mapToDouble(i -> i % 7 * 1.7e5).toArray();
        return this;
    }

    RowsCase weighingColumns() {
        columnWeights =
                IntStream.range(0, rows[0].length).mapToDouble(j -> 0.2 + j % 5).toArray();
        return this;
    }

    /** Every fifth row lacks a cell. */
    RowsCase withGaps(Missing policy) {
        missing = policy;
        stored = Reference.map(rows, cell -> cell);
        for (int i = 0; i < rows.length; i += 5) {
            stored[i][i % 3] = Double.NaN;
        }
        double[] means = IntStream.range(0, 3)
                .mapToDouble(j -> Arrays.stream(stored)
                        .mapToDouble(row -> row[j])
                        .filter(Double::isFinite)
                        .average()
                        .orElseThrow())
                .toArray();
        rows = Arrays.stream(stored)
                .filter(row -> policy == Missing.MEAN || Arrays.stream(row).allMatch(Double::isFinite))
                .map(row -> IntStream.range(0, row.length)
                        .mapToDouble(j -> Double.isNaN(row[j]) ? means[j] : row[j])
                        .toArray())
                .toArray(double[][]::new);
        return this;
    }

    /** Every third column, and a long run of them, is missing in all rows. */
    RowsCase withLand(Missing policy) {
        missing = policy;
        stored = Reference.map(rows, cell -> cell);
        rows = Reference.map(rows, cell -> cell);
        for (int i = 0; i < rows.length; i++) {
            for (int j = 0; j < rows[i].length; j++) {
                if (j % 3 == 1 || j < rows[i].length / 4) {
                    stored[i][j] = Double.NaN;
                    rows[i][j] = 0;
                }
            }
        }
        return this;
    }

    List<Way> ways() {
        return Way.forRows(rows.length < rows[0].length, type.equals("sparse"));
    }

    Path write(Path folder) throws IOException {
        return switch (type) {
            case "sparse" -> Files.writeString(folder.resolve("rows.mtx"), Forms.matrixMarket(stored));
            case "text" -> Files.writeString(folder.resolve("rows.csv"), Forms.csv(stored));
            default -> Files.write(folder.resolve("rows.npy"), Forms.npy(stored, type));
        };
    }

    ReadOptions reading(Path folder) throws IOException {
        return ReadOptions.builder()
                .missing(missing)
                .weights(write(folder.resolve("weights.txt"), rowWeights))
                .columnWeights(write(folder.resolve("column-weights.txt"), columnWeights))
                .build();
    }

    private static String write(Path file, double[] numbers) throws IOException {
        return numbers == null
                ? null
                : Files.write(
                                file,
                                Arrays.stream(numbers)
                                        .mapToObj(Double::toString)
                                        .toList())
                        .toString();
    }

    /** As many eigenvalues as the job asks for. */
    int count() {
        Double share = settings.build().variance();
        double[] values = expected().values();
        return share == null
                ? settings.build().components()
                : IntStream.rangeClosed(1, values.length)
                        .filter(count -> Arrays.stream(values, 0, count).sum()
                                > share * Arrays.stream(values).sum())
                        .findFirst()
                        .orElseThrow();
    }

    Reference.Eigen expected() {
        if (expected == null) {
            double[][] columns = IntStream.range(0, rows[0].length)
                    .mapToObj(this::standardised)
                    .toArray(double[][]::new);
            expected = Reference.lapack(Arrays.stream(columns)
                    .map(column -> Reference.times(columns, column))
                    .toArray(double[][]::new));
        }
        return expected;
    }

    /** Σx, without forming Σ. */
    UnaryOperator<double[]> product() {
        double[][] columns =
                IntStream.range(0, rows[0].length).mapToObj(this::standardised).toArray(double[][]::new);
        double[][] byRow = IntStream.range(0, rows.length)
                .mapToObj(i ->
                        Arrays.stream(columns).mapToDouble(column -> column[i]).toArray())
                .toArray(double[][]::new);
        return x -> Reference.times(columns, Reference.times(byRow, x));
    }

    /** Σ's eigenvalues from the short side. */
    double[] valuesByGram() {
        double[][] gram = new double[rows.length][rows.length];
        for (int j = 0; j < rows[0].length; j++) {
            double[] column = standardised(j);
            for (int i = 0; i < column.length; i++) {
                for (int other = 0; other <= i; other++) {
                    gram[i][other] += column[i] * column[other];
                }
            }
        }
        return Reference.lapack(gram).values();
    }

    /** Column j, such that the products of columns are Σ's entries. */
    private double[] standardised(int j) {
        SolverSettings options = settings.build();
        double[] weights = rowWeights == null
                ? DoubleStream.generate(() -> 1).limit(rows.length).toArray()
                : rowWeights;
        double mass = Arrays.stream(weights).sum();
        double count = Arrays.stream(weights).filter(weight -> weight > 0).count();
        // Less the first cell, which takes a large offset out exactly.
        double[] cells =
                Arrays.stream(rows).mapToDouble(row -> row[j] - rows[0][j]).toArray();
        double rest = Reference.dot(cells, weights) / mass;
        double mean = rows[0][j] + rest;
        IntToDoubleFunction root = i -> Math.sqrt(weights[i] / mass * count / (count - 1));
        double[] centred = IntStream.range(0, rows.length)
                .mapToDouble(i -> (cells[i] - rest) * root.applyAsDouble(i))
                .toArray();
        double variance =
                options.genotypeScale() ? mean * (1 - mean / 2) : options.scale() ? Reference.dot(centred, centred) : 1;
        double factor = variance == 0 ? 0 : Math.sqrt((columnWeights == null ? 1 : columnWeights[j]) / variance);
        return IntStream.range(0, rows.length)
                .mapToDouble(i -> factor * (options.center() ? centred[i] : rows[i][j] * root.applyAsDouble(i)))
                .toArray();
    }

    @Override
    public String toString() {
        return name + " " + type + " " + rows.length + "x" + rows[0].length;
    }
}
