package org.eigenpeel.formats.source;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.eigenpeel.formats.BlockReader;
import org.eigenpeel.formats.columns.BlockBuilder;
import org.eigenpeel.formats.sparse.SparseBuilder;
import org.eigenpeel.solver.rows.DenseRows;
import org.eigenpeel.solver.rows.RowBlock;
import org.eigenpeel.solver.rows.Shape;
import org.eigenpeel.solver.rows.Share;
import org.jspecify.annotations.Nullable;

/** A reader of a text with one row on each line. */
public abstract class LineRows implements BlockReader {
    protected final Lines lines;

    private final String name;
    private final int columns;
    private final @Nullable SparseBuilder sparse;
    private final @Nullable BlockBuilder dense;
    private final double[] row;
    private final List<List<String>> labels = new ArrayList<>();
    private final List<Long> places = new ArrayList<>();

    protected LineRows(Source source, Shape shape, Share share) throws IOException {
        name = source.name();
        columns = shape.columns();
        sparse = shape.sparse() ? new SparseBuilder(columns) : null;
        dense = shape.sparse() ? null : new BlockBuilder(columns);
        row = new double[shape.sparse() ? 0 : columns];
        lines = new Lines(source, share);
    }

    /** Passes the current line's cells to {@link #set} and returns its labels, or null when it is no row. */
    protected abstract @Nullable List<String> parse();

    /** A cell that is not set is zero. */
    protected final void set(int column, double value) {
        if (sparse == null) {
            row[column] = value;
        } else if (value != 0) {
            sparse.add(column, value);
        }
    }

    @Override
    public final @Nullable RowBlock next() {
        labels.clear();
        places.clear();
        try {
            while ((sparse == null
                            ? labels.size() < DenseRows.blockRows(columns)
                            : !sparse.full() && labels.size() < 1 << 14)
                    && lines.next()) {
                Arrays.fill(row, 0);
                List<String> own = parse();
                if (own != null) {
                    labels.add(own);
                    places.add(lines.place());
                    if (sparse == null) {
                        requireNonNull(dense).add(row, 0);
                    } else {
                        sparse.endRow();
                    }
                }
            }
        } catch (IOException e) {
            throw Faults.unreadable(name, e);
        }
        return labels.isEmpty() ? null : sparse == null ? requireNonNull(dense).take() : sparse.take();
    }

    @Override
    public final List<String> labels(int row) {
        return labels.get(row);
    }

    @Override
    public final String locate(int row) {
        return lines.locate(places.get(row));
    }

    @Override
    public final void close() {
        try {
            lines.close();
        } catch (IOException e) {
            throw Faults.unreadable(name, e);
        }
    }
}
