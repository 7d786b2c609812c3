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
import org.eigenpeel.report.Points;
import org.eigenpeel.scores.NeededColumns;
import org.eigenpeel.solver.BadInputException;
import org.eigenpeel.solver.result.RowScores;
import org.eigenpeel.solver.result.Solution;
import org.eigenpeel.solver.rows.RowBlock;
import org.eigenpeel.solver.settings.ReadOptions;
import org.jspecify.annotations.Nullable;

/**
 * What a model remembers of its input, for the report.
 *
 * @param kept the rows that were sampled during the fit; soft, since a program may hold many models
 * @param scored the rows whose scores the fit itself found
 */
record FittedRows(
        List<String> names,
        ReadOptions options,
        SoftReference<@Nullable RowSample> kept,
        @Nullable Points scored) {
    static final FittedRows UNKNOWN = new FittedRows(List.of(), ReadOptions.DEFAULTS, new SoftReference<>(null), null);

    /** The input for a fit. Rows from a file or a pipe are sampled as they pass. */
    static Input sampling(Data data, Input input, boolean matrix) {
        return input instanceof Table table && !matrix && !data.names().isEmpty() ? new SampledTable(table) : input;
    }

    /** After a fit of what {@link #sampling} returned. */
    static FittedRows of(Data data, Input input, Solution solution, @Nullable RowScores scores) {
        RowSample sample = null;
        Points scored = null;
        if (input instanceof SampledTable table) {
            sample = table.sample(solution.rows());
            scored = scores == null ? null : Points.of(solution, scores, table.labelNames(), table::labelsOf);
        }
        return new FittedRows(data.names(), data.options(), new SoftReference<>(sample), scored);
    }

    /** Rows of {@code data} for the score plot, or null if none can be had. */
    @Nullable
    Points points(Data data, Solution solution) {
        boolean same = names.equals(data.names()) && Objects.equals(options, data.options());
        if (same && scored != null) {
            return scored;
        }
        RowSample sample = same ? kept.get() : null;
        sample = sample == null ? read(data, solution) : sample;
        return sample == null ? null : Points.of(solution, sample);
    }

    /** A sample in the model's columns. */
    private static @Nullable RowSample read(Data data, Solution solution) {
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
