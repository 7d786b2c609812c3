package org.eigenpeel;

import java.io.UncheckedIOException;
import java.lang.ref.SoftReference;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.UnaryOperator;
import org.eigenpeel.formats.Input;
import org.eigenpeel.formats.RowSample;
import org.eigenpeel.formats.RowSample.Row;
import org.eigenpeel.formats.SampledTable;
import org.eigenpeel.formats.Table;
import org.eigenpeel.scores.NeededColumns;
import org.eigenpeel.solver.BadInputException;
import org.eigenpeel.solver.result.Solution;
import org.eigenpeel.solver.rows.RowBlock;
import org.eigenpeel.solver.settings.ReadOptions;
import org.jspecify.annotations.Nullable;

/**
 * What a model remembers of its input, for the report.
 *
 * @param kept the rows that were sampled during the fit; soft, since a program may hold many models
 */
record FittedRows(List<String> names, ReadOptions options, SoftReference<@Nullable RowSample> kept) {
    static final FittedRows UNKNOWN = new FittedRows(List.of(), ReadOptions.DEFAULTS, new SoftReference<>(null));

    /** The input for a fit. Rows from a file or a pipe are sampled as they pass. */
    static Input sampling(Data data, Input input, boolean matrix) {
        return input instanceof Table table && !matrix && !data.names().isEmpty() ? new SampledTable(table) : input;
    }

    /** After a fit of what {@link #sampling} returned. */
    static FittedRows of(Data data, Input input, Solution solution) {
        RowSample sample = input instanceof SampledTable table ? table.sample(solution.rows()) : null;
        return new FittedRows(data.names(), data.options(), new SoftReference<>(sample));
    }

    /** A sample of {@code data} in the model's columns, or null if none can be had. */
    @Nullable
    RowSample sample(Data data, Solution solution) {
        RowSample sample = kept.get();
        if (sample != null && names.equals(data.names()) && Objects.equals(options, data.options())) {
            return sample;
        }
        if (data.isPipe() || solution.settings().matrix()) {
            return null;
        }
        try (Table table = data.openRows()) {
            UnaryOperator<RowBlock> arrangement = NeededColumns.ofRows(solution).arrangement(table);
            RowSample read = RowSample.read(table);
            List<Row> rows = new ArrayList<>();
            for (Row row : read.rows()) {
                rows.add(new Row(arrangement.apply(row.cells()), row.labels(), row.place()));
            }
            return new RowSample(read.labelNames(), rows, read.coverage());
        } catch (BadInputException | UncheckedIOException unreadable) {
            // The model is worth saving even if its input has since gone.
            return null;
        }
    }
}
