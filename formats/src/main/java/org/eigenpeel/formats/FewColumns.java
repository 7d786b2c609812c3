package org.eigenpeel.formats;

import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.List;
import org.eigenpeel.formats.source.CountingReader;
import org.eigenpeel.solver.rows.ColumnReader;
import org.eigenpeel.solver.rows.DenseRows;
import org.eigenpeel.solver.rows.RowBlock;
import org.eigenpeel.solver.rows.Shape;
import org.eigenpeel.solver.rows.Share;

/** All the rows of a wide table, in a few evenly spread runs of its columns. They are held on the heap. */
final class FewColumns extends ForwardingTable {
    private final LabelledColumnReader source;
    private final int width;
    private final double[] cells;

    /** {@code source} has to be {@link ColumnReader#transposed}. */
    FewColumns(Table inner, LabelledColumnReader source, int runs, int runLength) {
        super(inner);
        this.source = source;
        width = runs * runLength;
        cells = new double[source.rows() * width];
        double[] column = new double[source.rows()];
        ByteBuffer scratch = ByteBuffer.allocateDirect(source.rows() * runLength * Double.BYTES);
        for (int run = 0; run < runs; run++) {
            int from = (int) new Share(run, runs).from(inner.shape().columns());
            DenseRows block = source.read(from, from + runLength, scratch.clear());
            for (int j = 0; j < runLength; j++) {
                block.copyRow(j, column);
                place(column, run * runLength + j);
            }
        }
    }

    private void place(double[] column, int index) {
        for (int i = 0; i < column.length; i++) {
            cells[i * width + index] = column[i];
        }
    }

    @Override
    public Shape shape() {
        return new Shape(source.rows(), width, false, (long) cells.length * Double.BYTES, List.of(), List.of());
    }

    @Override
    public BlockReader read(Share share) {
        return new CountingReader(name(), share.from(source.rows()), share.to(source.rows())) {
            @Override
            protected RowBlock read(long first, long left, Room room) {
                int rows = (int) Math.min(left, DenseRows.blockRows(width));
                int from = (int) first * width;
                return DenseRows.of(rows, width, Arrays.copyOfRange(cells, from, from + rows * width));
            }

            @Override
            public List<String> labels(int row) {
                return source.labels((int) blockStart() + row);
            }
        };
    }
}
