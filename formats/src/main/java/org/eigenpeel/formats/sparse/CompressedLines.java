package org.eigenpeel.formats.sparse;

import java.util.ArrayList;
import java.util.List;
import org.eigenpeel.formats.Table;
import org.eigenpeel.solver.BadInputException;
import org.eigenpeel.solver.rows.DenseRows;

/** The three arrays of a compressed matrix, read side by side: the rows of a CSR one, or the columns of a CSC one. */
final class CompressedLines implements AutoCloseable {
    private final Numbers starts;
    private final Numbers indices;
    private final Numbers values;
    private final long entries;
    private final long width;
    private final int[] someIndices = new int[DenseRows.blockRows(1)];
    private final double[] someValues = new double[someIndices.length];
    private long end = -1;

    CompressedLines(Table indptr, Table indices, Table data, long width) {
        this.entries = data.shape().rows();
        this.width = width;
        List<Numbers> opened = new ArrayList<>();
        try {
            for (Table array : List.of(indptr, indices, data)) {
                opened.add(new Numbers(array));
            }
        } catch (BadInputException e) {
            opened.forEach(Numbers::close);
            throw e;
        }
        this.starts = opened.get(0);
        this.indices = opened.get(1);
        this.values = opened.get(2);
    }

    /** The number of entries in the next line. */
    long nextLength() {
        long start = end < 0 ? starts.next(0, 0) : end;
        end = starts.next(start, entries);
        return end - start;
    }

    /** Adds the next {@code length} entries to the builder's row. */
    void addTo(SparseBuilder builder, long length) {
        for (long left = length; left > 0; ) {
            int count = (int) Math.min(Math.min(left, someIndices.length), Math.min(indices.atHand(), values.atHand()));
            indices.take(someIndices, count, width - 1);
            values.take(someValues, count);
            builder.add(someIndices, someValues, 0, count);
            left -= count;
        }
    }

    int nextIndex() {
        return (int) indices.next(0, width - 1);
    }

    double nextValue() {
        return values.next();
    }

    void finish() {
        if (end < 0) {
            end = starts.next(0, 0);
        }
        starts.finish();
        indices.finish();
        values.finish();
    }

    @Override
    public void close() {
        starts.close();
        indices.close();
        values.close();
    }
}
