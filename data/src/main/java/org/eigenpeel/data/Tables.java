package org.eigenpeel.data;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.eigenpeel.data.binary.JavaArrayTable;
import org.eigenpeel.data.binary.NdArrayTable;
import org.eigenpeel.data.format.Faults;
import org.eigenpeel.data.format.Source;
import org.eigenpeel.data.format.SpoolingSource;
import org.eigenpeel.solver.BadInputException;
import org.eigenpeel.solver.settings.ReadOptions;
import org.nd4j.linalg.api.ndarray.INDArray;

/** Opens inputs. Whoever opens a table closes it. */
public final class Tables {
    private Tables() {}

    /** One table of all the inputs, each a file, a folder of parts, or "-" for standard input. */
    public static Table open(List<String> inputs, ReadOptions options) {
        if (inputs.size() != 1) {
            throw new BadInputException("Give one input.");
        }
        String input = inputs.get(0);
        try {
            SpoolingSource source =
                    input.equals("-") ? SpoolingSource.standardInput() : SpoolingSource.of(Path.of(input));
            return prepared(FileTable.open(source, options), options);
        } catch (IOException e) {
            throw Faults.unreadable(input, e);
        }
    }

    /** The caller's rows, which are never changed. */
    public static Table of(double[][] rows, ReadOptions options) {
        return prepared(new JavaArrayTable(rows), options);
    }

    /** The caller's array, which is never changed. Blocks may be views of it: keep the table while they are in use. */
    public static Table of(INDArray rows, ReadOptions options) {
        return prepared(new NdArrayTable(rows), options);
    }

    /** The bytes of a file. A copy that it spools is removed when the JVM stops. */
    public static Source source(Path file) {
        try {
            return SpoolingSource.of(file);
        } catch (IOException e) {
            throw Faults.unreadable(file.toString(), e);
        }
    }

    private static Table prepared(Table table, ReadOptions options) {
        return new CheckedTable(table, options.missing(), table.shape()::nameOf);
    }
}
