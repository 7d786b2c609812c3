package org.eigenpeel.formats.sparse;

import java.io.IOException;
import org.eigenpeel.formats.Room;
import org.eigenpeel.formats.source.CountingReader;
import org.eigenpeel.solver.rows.DenseRows;
import org.eigenpeel.solver.rows.RowBlock;
import org.eigenpeel.solver.rows.Shape;
import org.eigenpeel.solver.rows.SparseRows;

/** The rows that a sorter's entries make, sparse or dense as the shape says. Entries in one place are summed. */
public class SortedReader extends CountingReader {
    private final Shape shape;
    private final MergedRuns entries;
    private final SparseBuilder builder;

    public SortedReader(String name, Shape shape, EntrySorter finished) throws IOException {
        super(name, 0, shape.rows());
        this.shape = shape;
        entries = finished.merge();
        builder = new SparseBuilder(shape.columns());
    }

    @Override
    protected final RowBlock read(long first, long left, Room room) throws IOException {
        return shape.sparse() ? sparse(first, left) : dense(first, left);
    }

    private SparseRows sparse(long first, long left) throws IOException {
        for (long row = first; row < first + left && !builder.full(); row++) {
            while (entries.row() == row) {
                int column = entries.column();
                double sum = 0;
                for (; entries.row() == row && entries.column() == column; entries.advance()) {
                    sum += entries.value();
                }
                builder.add(column, sum);
            }
            builder.endRow();
        }
        return builder.take();
    }

    private DenseRows dense(long first, long left) throws IOException {
        int columns = shape.columns();
        int rows = (int) Math.min(left, DenseRows.blockRows(columns));
        double[] values = new double[rows * columns];
        for (; entries.row() < first + rows; entries.advance()) {
            values[(int) (entries.row() - first) * columns + entries.column()] += entries.value();
        }
        return DenseRows.of(rows, columns, values);
    }

    @Override
    protected void release() throws IOException {
        entries.close();
    }
}
