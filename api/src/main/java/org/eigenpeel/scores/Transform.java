package org.eigenpeel.scores;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;
import java.util.function.IntFunction;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import org.eigenpeel.formats.BlockReader;
import org.eigenpeel.formats.Gaps;
import org.eigenpeel.formats.Table;
import org.eigenpeel.formats.Tables;
import org.eigenpeel.formats.columns.Phrases;
import org.eigenpeel.formats.model.Destination;
import org.eigenpeel.formats.model.RowWriter;
import org.eigenpeel.scores.Batches.Batch;
import org.eigenpeel.solver.BadInputException;
import org.eigenpeel.solver.linalg.Cores;
import org.eigenpeel.solver.linalg.Lanes;
import org.eigenpeel.solver.result.Solution;
import org.eigenpeel.solver.rows.Share;
import org.eigenpeel.solver.settings.Missing;
import org.eigenpeel.solver.settings.ReadOptions;
import org.jspecify.annotations.Nullable;

/** Streams a table through a model, to scores or from them. */
public final class Transform {
    /** The largest entry that counts as no loading. Older models have tiny entries where zeros belong. */
    private static final double NO_LOADING = 1e-6;
    /** A component with at most this λ / λ₁ holds only rounding error, and may point anywhere. */
    private static final double NO_VARIANCE = 1e-14;

    private final Solution model;
    private final boolean inverse;
    private final Projection projection;
    private final NeededColumns needed;
    private final int width;
    private final int threads;

    public Transform(Solution model, boolean whiten, boolean inverse, int threads) {
        this.threads = (int) Math.max(1, Math.min(threads, Runtime.getRuntime().maxMemory() / Batches.HEAP_BYTES));
        this.model = model;
        this.inverse = inverse;
        projection = new Projection(model, whiten);
        needed = inverse ? NeededColumns.ofScores(model) : NeededColumns.ofRows(model);
        width = inverse ? model.columns() : model.components().length;
    }

    /** Opens the inputs with the model's columns chosen, and returns the number of rows written. */
    public long run(List<String> inputs, ReadOptions given, Destination to, Consumer<String> notices) {
        to.refuseToTouch(inputs, "the input");
        to.checkWritable();
        try (Table table =
                new InputOpener(inputs, given, needed, inverse ? ReadOptions.DEFAULTS : model.readOptions()).open()) {
            table.notices().forEach(notices);
            if (!inverse
                    && needed.names().isEmpty() != table.shape().columnNames().isEmpty()) {
                notices.accept((needed.names().isEmpty() ? "The model" : table.name())
                        + " has no column names, so columns are matched by position.");
            }
            return run(table, given, to, notices);
        }
    }

    /** The same for a table that {@link Tables} has opened with these options. */
    public long run(Table opened, ReadOptions options, Destination to, Consumer<String> notices) {
        Table table = Tables.forScores(opened, needed.places(opened), inverse ? new BitSet() : unusedColumns());
        Missing missing = opened.settle(options).missingPolicy();
        if (!projection.beyondRank().isEmpty()) {
            notices.accept("These components hold no variance beyond rounding error, so --whiten sets them to 0: "
                    + projection.beyondRank().stream().map(k -> "PC" + k).collect(Collectors.joining(", ")) + ".");
        }
        AtomicLong rows = new AtomicLong();
        AtomicLong filled = new AtomicLong();
        try (Lanes lanes = new Lanes(new Cores(threads));
                BlockReader reader = lanes.call(() -> table.read(Share.WHOLE));
                RowWriter out = new RowWriter(to, header(table.labelNames()), width, RowWriter.UNKNOWN_ROWS)) {
            Batches batches = new Batches(
                    table, missing == Missing.MEAN ? withoutGaps(reader, filled) : reader, width, !to.npy());
            // Reading ahead in a pipe could block after the output has failed, and would lose the rows' places.
            boolean piped = table.onePass();
            Supplier<@Nullable Batch> read = piped
                    ? () -> lanes.cores()
                            .idle(() -> Optional.ofNullable(batches.next()))
                            .orElse(null)
                    : batches::next;
            InOrder.run(lanes, piped ? 1 : lanes.count(), read, batch -> {
                IntFunction<String> locate = row -> batches.locate(batch.first() + row);
                long rowsInAll = Math.max(table.shape().rows(), batch.first());
                double[] mapped = inverse
                        ? projection.rows(batch.parts(), rowsInAll)
                        : projection.scores(batch.parts(), rowsInAll);
                Projection.refuseOverflow(mapped, width, locate);
                Runnable append = out.prepare(mapped, mapped.length / width, batch.labels()::get);
                return () -> {
                    batches.recycle(batch);
                    rows.addAndGet(mapped.length / width);
                    append.run();
                };
            });
            if (rows.get() == 0) {
                throw new BadInputException(table.name() + " has no rows to transform"
                        + (reader.droppedRows() > 0 ? ": each one has a missing cell; try --missing mean" : ""));
            }
            out.commit();
            reader.notices().forEach(notices);
            if (reader.droppedRows() > 0) {
                notices.accept("Left out " + Phrases.count(reader.droppedRows(), "row") + " with missing cells, so "
                        + to.name() + " has fewer rows than the input.");
            }
            if (filled.get() > 0) {
                notices.accept("Filled " + Phrases.count(filled.get(), "missing cell") + " with the training mean.");
            }
        } catch (RowWriter.PipeClosed enough) {
            // The reader has all that it wants.
        }
        return rows.get();
    }

    /** The columns that were missing in every row of the fit, or that are as good as such: their mean and loadings are 0. */
    private BitSet unusedColumns() {
        BitSet unused = new BitSet();
        double[] eigenvalues = model.eigenvalues();
        for (int j = 0; j < model.columns() && !model.settings().matrix(); j++) {
            boolean zero = model.mean()[j] == 0;
            for (int k = 0; zero && k < eigenvalues.length; k++) {
                zero = Math.abs(model.components()[k][j]) <= NO_LOADING
                        || eigenvalues[k] <= NO_VARIANCE * eigenvalues[0];
            }
            unused.set(j, zero);
        }
        return unused;
    }

    /** Fills in the training mean, or for scores 0, and counts the cells. */
    private BlockReader withoutGaps(BlockReader reader, AtomicLong filled) {
        boolean matrix = model.settings().matrix();
        return Gaps.fill(reader, inverse ? new double[model.components().length] : model.mean(), row -> {
            if (matrix || !model.settings().center()) {
                throw new BadInputException(reader.locate(row) + " has a missing cell, and a model fitted with "
                        + (matrix ? "--matrix" : "--no-center")
                        + " holds no training mean to fill it with; use --missing drop, or fill the cells first");
            }
            filled.incrementAndGet();
        });
    }

    private List<String> header(List<String> labels) {
        List<String> names =
                inverse ? model.columnNames() : NeededColumns.ofScores(model).names();
        if (names.isEmpty() && labels.isEmpty()) {
            return List.of();
        }
        names = names.isEmpty() ? NeededColumns.numbered("x", width) : names;
        Set<String> taken = new HashSet<>(names);
        List<String> header = new ArrayList<>();
        for (String label : labels) {
            // An input may carry the scores of an earlier model.
            header.add(taken.contains(label) ? label + "_input" : label);
        }
        header.addAll(names);
        return header;
    }
}
