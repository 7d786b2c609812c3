package org.eigenpeel.formats;

import java.util.BitSet;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.eigenpeel.solver.BadInputException;
import org.eigenpeel.solver.rows.ColumnReader;
import org.eigenpeel.solver.rows.Shape;
import org.eigenpeel.solver.rows.Share;
import org.eigenpeel.solver.settings.Missing;
import org.eigenpeel.solver.settings.ReadOptions;
import org.jspecify.annotations.Nullable;

/** A format's table with the reading options applied, as a fit reads it. A matrix and scores have rules of their own. */
final class PreparedTable extends ForwardingTable {
    /** The samples, before any rule for summaries, weights of 0 or missing cells. */
    private final Table samples;

    private final boolean weighted;
    private final Missing missing;
    private final UnaryOperator<Table> withoutSummaries;
    private final double @Nullable [] columnWeights;

    private PreparedTable(Table samples, ReadOptions options, Missing missing, UnaryOperator<Table> withoutSummaries) {
        super(new OddValues(forFit(withoutSummaries.apply(samples), options.weights() != null, missing)));
        this.samples = samples;
        weighted = options.weights() != null;
        this.missing = missing;
        this.withoutSummaries = withoutSummaries;
        String file = options.columnWeights();
        columnWeights = file == null ? null : SideFile.read(file, true).forColumns(samples);
    }

    /** The options that a format sees. It may take weights from its own columns, but not under transpose. */
    static ReadOptions forFormat(ReadOptions options) {
        String weights = options.weights();
        return weights != null && (options.transpose() || Weights.isFile(weights))
                ? options.toBuilder().weights(null).build()
                : options;
    }

    /** Takes over {@code raw}, and closes it on a fault. The format may have applied the choice of columns already. */
    static Table of(Table raw, boolean columnsChosen, ReadOptions options) {
        Table table = raw;
        try {
            if (raw.shape().columns() == 0) {
                throw new BadInputException(raw.name() + " has no numeric columns.");
            }
            if ((options.range() != null || options.headerRows() != null)
                    && !(raw.hasLines() || (columnsChosen && raw instanceof PartsTable))) {
                throw new BadInputException("--range and --header-rows apply to text tables and sheets, and "
                        + raw.name() + " is neither. Use --columns and --exclude-rows.");
            }
            if (!options.missingValues().isEmpty()) {
                table = MissingCodes.apply(table, options.missingValues());
            }
            String weights = options.weights();
            boolean byColumn = weights != null && !Weights.isFile(weights);
            if (options.transpose()) {
                table = TransposedTable.of(
                        table,
                        columnsChosen,
                        options.toBuilder().weights(byColumn ? weights : null).build());
            } else if (!columnsChosen) {
                table = choose(table, forFormat(options));
            } else if (weights != null && byColumn) {
                table = withWeights(table, weights);
            }
            if (options.labels() != null) {
                table = LabelledRows.of(table, options.labels());
            }
            if (weights != null && !byColumn) {
                table = Weights.fromFile(table, weights);
            }
            Missing missing = options.missing() != null
                    ? options.missing()
                    : raw.settle(options).missingPolicy();
            Shape shape = raw.shape();
            // People add totals to tables, not to arrays.
            boolean summaries =
                    !shape.sparse() && (columnsChosen || !shape.columnNames().isEmpty()) && raw.mayHaveSummaries();
            boolean byNumbers = options.range() == null;
            return new PreparedTable(
                    new ExcludedRows(table, options.excludeRows()),
                    options,
                    missing,
                    rows -> summaries ? new ScreenedColumns(rows, byNumbers) : rows);
        } catch (RuntimeException e) {
            table.close();
            throw e;
        }
    }

    /** Takes the weights from a table whose format has chosen its columns, and has put that of the weights last. */
    private static Table withWeights(Table table, String weights) {
        int last = table.shape().columns() - 1;
        return table.shape().columnNames().isEmpty() && Weights.isNumericColumn(table, weights)
                ? new ChosenColumns(table, IntStream.range(0, last).toArray(), -1, last)
                : choose(table, ReadOptions.builder().weights(weights).build());
    }

    /** Applies the choice of columns, that of the weights among them, to a table that has had none. */
    static Table choose(Table table, ReadOptions options) {
        String weights = options.weights();
        if (weights == null
                && options.label() == null
                && options.columns().isEmpty()
                && options.exclude().isEmpty()) {
            return table;
        }
        return weights == null || Weights.isNumericColumn(table, weights)
                ? ChosenColumns.choose(table, options)
                : Weights.fromLabel(
                        ChosenColumns.choose(
                                table, options.toBuilder().weights(null).build()),
                        weights);
    }

    private static Table forFit(Table samples, boolean weighted, Missing missing) {
        Table rows = weighted ? Weights.positive(samples, missing) : samples;
        return new CheckedTable(missing == Missing.MEAN ? rows : new EmptyColumns(rows, missing, null), missing);
    }

    @Override
    public Table forSampling() {
        // Empty columns may stay so in a sample. To tell them from gaps, a share would first read all the rows.
        return forFit(withoutSummaries.apply(samples), weighted, missing == Missing.ERROR ? Missing.MEAN : missing);
    }

    @Override
    public Table asMatrix() {
        return new CheckedTable(
                new MirroredTriangle(samples),
                Missing.ERROR,
                "A matrix needs every entry, or one whole triangle with the diagonal.");
    }

    /** See {@link Tables#forScores}. */
    Table forScores(int[] columns, BitSet unused) {
        boolean all = columns.length == shape().columns()
                && IntStream.range(0, columns.length).allMatch(j -> columns[j] == j);
        Table rows = withoutSummaries.apply(samples);
        rows = all ? rows : new ChosenColumns(rows, columns, -1, -1);
        return new CheckedTable(unused.isEmpty() ? rows : new EmptyColumns(rows, missing, unused), missing);
    }

    @Override
    public BlockReader read(Share share) {
        if (share.count() > 1 && !splittable()) {
            throw new IllegalArgumentException(name() + " cannot be read in shares");
        }
        return inner.read(share);
    }

    @Override
    public @Nullable ColumnReader byColumns() {
        return inner.byColumns();
    }

    @Override
    public double @Nullable [] columnWeights() {
        return columnWeights;
    }
}
