package org.eigenpeel.formats;

import java.io.IOException;
import java.nio.file.Path;
import java.util.BitSet;
import java.util.List;
import java.util.function.UnaryOperator;
import org.eigenpeel.formats.binary.JavaArrayTable;
import org.eigenpeel.formats.binary.NdArrayTable;
import org.eigenpeel.formats.source.Faults;
import org.eigenpeel.formats.source.Source;
import org.eigenpeel.formats.source.SpoolingSource;
import org.eigenpeel.solver.rows.RowBlock;
import org.eigenpeel.solver.rows.Shape;
import org.eigenpeel.solver.settings.Missing;
import org.eigenpeel.solver.settings.ReadOptions;
import org.nd4j.linalg.api.ndarray.INDArray;

/** Opens inputs. Whoever opens a table closes it. */
public final class Tables {
    private Tables() {}

    /** One table of all the inputs, each a file, a folder of parts, or "-" for standard input. */
    public static Table open(List<String> inputs, ReadOptions options) {
        List<String> files = InputPaths.expand(inputs);
        ReadOptions forFormat = PreparedTable.forFormat(options);
        if (files.size() == 1) {
            boolean twoPasses = options.missingPolicy() == Missing.MEAN && !options.transpose();
            FileTable table = FileTable.open(InputPaths.source(files.get(0)), forFormat, twoPasses);
            return PreparedTable.of(table, table.columnsChosen(), options);
        }
        String name = inputs.get(0) + (inputs.size() > 1 ? " and " + (inputs.size() - 1) + " more" : "");
        PartsTable table = new PartsTable(name, files, forFormat);
        return PreparedTable.of(table, table.columnsChosen(), options);
    }

    /**
     * Every file that {@link #open} would read for one input, in order: a folder's parts or the input itself, and their
     * companions, such as PLINK's .bim and .fam or a Delta table's log.
     */
    public static List<String> files(String input) {
        return InputPaths.needed(input);
    }

    /** The caller's rows, which are never changed. */
    public static Table of(double[][] rows, ReadOptions options) {
        return PreparedTable.of(new JavaArrayTable(rows), false, options);
    }

    /** The caller's array, which is never changed. Blocks may be views of it: keep the table while they are in use. */
    public static Table of(INDArray rows, ReadOptions options) {
        return PreparedTable.of(new NdArrayTable(rows), false, options);
    }

    /** The bytes of a file. A copy that it spools is removed when the JVM stops. */
    public static Source source(Path file) {
        try {
            return SpoolingSource.of(file);
        } catch (IOException e) {
            throw Faults.unreadable(file.toString(), e);
        }
    }

    /**
     * The rows of an opened table as a model scores them: rows of weight 0 stay in. Close the opened table, or the result.
     *
     * @param columns the table's columns that the model uses, in the model's order
     * @param unused the model's columns that have no weight, where a missing cell does no harm
     */
    public static Table forScores(Table opened, int[] columns, BitSet unused) {
        return ((PreparedTable) opened).forScores(columns, unused);
    }

    /** What takes the given columns, in their order, from the blocks of a table of this shape. */
    public static UnaryOperator<RowBlock> picker(Shape shape, int[] columns) {
        return Cells.picker(shape, columns);
    }
}
