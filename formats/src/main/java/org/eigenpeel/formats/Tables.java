package org.eigenpeel.formats;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.function.IntFunction;
import org.eigenpeel.formats.binary.JavaArrayTable;
import org.eigenpeel.formats.binary.NdArrayTable;
import org.eigenpeel.formats.source.Faults;
import org.eigenpeel.formats.source.Source;
import org.eigenpeel.formats.source.SpoolingSource;
import org.eigenpeel.solver.BadInputException;
import org.eigenpeel.solver.settings.Missing;
import org.eigenpeel.solver.settings.ReadOptions;
import org.nd4j.linalg.api.ndarray.INDArray;

/** Opens inputs. Whoever opens a table closes it. */
public final class Tables {
    private Tables() {}

    /** One table of all the inputs, each a file, a folder of parts, or "-" for standard input. */
    public static Table open(List<String> inputs, ReadOptions options) {
        List<String> files = InputPaths.expand(inputs);
        if (files.size() == 1) {
            boolean twoPasses = options.missingPolicy() == Missing.MEAN && !options.transpose();
            FileTable table = FileTable.open(InputPaths.source(files.get(0)), options, twoPasses);
            return prepared(table, table.columnsChosen(), options);
        }
        String name = inputs.get(0) + (inputs.size() > 1 ? " and " + (inputs.size() - 1) + " more" : "");
        PartsTable table = new PartsTable(name, files, options);
        return prepared(table, table.columnsChosen(), options);
    }

    /** The files that {@link #open} would read for one input, in order: a folder's parts, or else the input itself. */
    public static List<String> files(String input) {
        return InputPaths.expand(List.of(input));
    }

    /** The caller's rows, which are never changed. */
    public static Table of(double[][] rows, ReadOptions options) {
        return prepared(new JavaArrayTable(rows), false, options);
    }

    /** The caller's array, which is never changed. Blocks may be views of it: keep the table while they are in use. */
    public static Table of(INDArray rows, ReadOptions options) {
        return prepared(new NdArrayTable(rows), false, options);
    }

    /** The bytes of a file. A copy that it spools is removed when the JVM stops. */
    public static Source source(Path file) {
        try {
            return SpoolingSource.of(file);
        } catch (IOException e) {
            throw Faults.unreadable(file.toString(), e);
        }
    }

    /** Applies what holds for all formats, in this order: the choice of columns, transposing, and the check for gaps. */
    private static Table prepared(Table raw, boolean columnsChosen, ReadOptions options) {
        try {
            if (raw.shape().columns() == 0) {
                throw new BadInputException(raw.name() + " has no numeric columns.");
            }
            Table chosen = columnsChosen ? raw : NumberedColumns.choose(raw, options);
            Table table = options.transpose() ? new TransposedTable(chosen, options.label()) : chosen;
            IntFunction<String> names = table instanceof NumberedColumns some ? some::nameOf : table.shape()::nameOf;
            return new CheckedTable(table, options.missingPolicy(), names);
        } catch (RuntimeException e) {
            raw.close();
            throw e;
        }
    }
}
