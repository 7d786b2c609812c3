package org.eigenpeel;

import static java.util.Objects.requireNonNull;

import java.io.File;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import org.eigenpeel.formats.Input;
import org.eigenpeel.formats.Table;
import org.eigenpeel.formats.Tables;
import org.eigenpeel.formats.model.NpyWriter;
import org.eigenpeel.solver.BadInputException;
import org.eigenpeel.solver.settings.Missing;
import org.eigenpeel.solver.settings.ReadOptions;
import org.nd4j.linalg.api.ndarray.INDArray;

/**
 * What a fit runs on: rows of samples or, under {@link Settings.Builder#matrix}, a symmetric matrix.
 *
 * <p>Arrays are neither copied nor changed, so leave them alone until the fit is over. NaN in one is a missing cell.
 */
public final class Data {
    private final List<String> names;
    private final Function<ReadOptions, Input> opener;
    private final ReadOptions options;

    private Data(List<String> names, Function<ReadOptions, Input> opener, ReadOptions options) {
        this.names = names;
        this.opener = opener;
        this.options = options;
    }

    /** One sample in each row. */
    public static Data of(double[][] rows) {
        requireNonNull(rows, "rows");
        return new Data(List.of(), options -> Tables.of(rows, options), ReadOptions.DEFAULTS);
    }

    /** One sample along the first axis, in any real type and order. */
    public static Data of(INDArray rows) {
        requireNonNull(rows, "rows");
        return new Data(List.of(), options -> Tables.of(rows, options), ReadOptions.DEFAULTS);
    }

    /** Files, or folders of parts, as one data set. The format is found from the content. */
    public static Data of(Path... paths) {
        return named(Arrays.stream(paths)
                .map(Path::toString)
                .map(name -> name.equals("-") || name.startsWith("data:") ? "./" + name : name)
                .toList());
    }

    /**
     * Inputs as the command line names them: files, folders, {@code -} for standard input and, on a cluster,
     * {@code data:PATH} for a file under the nodes' data root.
     */
    public static Data named(List<String> inputs) {
        List<String> names = List.copyOf(inputs);
        if (names.isEmpty() || names.contains("")) {
            throw InputException.of(new BadInputException("an input has no name; give a file or a folder"));
        }
        return new Data(names, options -> Tables.open(names, options), ReadOptions.DEFAULTS);
    }

    /**
     * A symmetric matrix Σ that is known only by its products, for a local fit under {@link Settings.Builder#matrix}.
     *
     * @param size the d of Σ's d × d
     * @param product given b vectors of length d, returns Σx for each; calls never overlap
     */
    public static Data operator(int size, UnaryOperator<double[][]> product) {
        if (size < 1) {
            throw InputException.of(new BadInputException("an operator's size must be at least 1, not " + size));
        }
        Input products = new Products(size, requireNonNull(product, "product"));
        return new Data(List.of(), options -> products, ReadOptions.DEFAULTS);
    }

    /** The same data, read in another way. */
    public Data with(ReadSettings reading) {
        return new Data(names, opener, reading.options());
    }

    /** Whether the rows come through a pipe, so that they can be read only once. */
    public boolean isPipe() {
        return names.stream().anyMatch(Data::isPipe);
    }

    private static boolean isPipe(String name) {
        // File, unlike Path, takes any name at all.
        File file = new File(name);
        return name.equals("-") || (file.exists() && !file.isFile() && !file.isDirectory());
    }

    /** Empty for data in memory. */
    List<String> names() {
        return names;
    }

    ReadOptions options() {
        return options;
    }

    Input open() {
        return opener.apply(options);
    }

    Table openRows() {
        return rows(options);
    }

    private Table rows(ReadOptions reading) {
        if (opener.apply(reading) instanceof Table table) {
            return table;
        }
        throw new BadInputException("an operator has no rows to read or send; give an array or a file");
    }

    /** Writes the cells with none of the options applied, missing ones included. */
    void writeRaw(Path npyFile) throws IOException {
        try (Table table = rows(ReadOptions.builder().missing(Missing.MEAN).build());
                NpyWriter out = NpyWriter.toFile(npyFile, table.shape().columns())) {
            Rows.forEach(table, row -> out.append(row, 1));
        }
    }

    private record Products(int size, UnaryOperator<double[][]> product) implements Input.Products {
        @Override
        public double[][] multiply(double[][] vectors) {
            return product.apply(vectors);
        }
    }
}
