package org.eigenpeel.formats.sparse;

import org.eigenpeel.formats.BlockReader;
import org.eigenpeel.formats.Room;
import org.eigenpeel.formats.Table;
import org.eigenpeel.formats.source.CountingReader;
import org.eigenpeel.formats.source.Faults;
import org.eigenpeel.solver.rows.RowBlock;
import org.eigenpeel.solver.rows.Shape;
import org.eigenpeel.solver.rows.Share;
import org.eigenpeel.solver.rows.SparseRows;

/** SciPy's compressed rows, streamed from the archive. */
record CsrTable(String name, Shape shape, Table indptr, Table indices, Table data) implements Table {

    @Override
    public BlockReader read(Share share) {
        CompressedLines rows = new CompressedLines(indptr, indices, data, shape.columns());
        SparseBuilder builder = new SparseBuilder(shape.columns());
        return new CountingReader(name, 0, shape.rows()) {
            @Override
            protected RowBlock read(long first, long left, Room room) {
                while (builder.rows() < left && !builder.full()) {
                    long length = rows.nextLength();
                    // A row may repeat columns, but the checksum comes too late to stop a false length filling memory.
                    if (length > (long) shape.columns() + SparseRows.BLOCK_ENTRIES) {
                        throw Faults.damaged(
                                name, "a row of " + shape.columns() + " columns has " + length + " entries");
                    }
                    rows.addTo(builder, length);
                    builder.endRow();
                }
                return builder.take();
            }

            @Override
            protected void finish() {
                rows.finish();
            }

            @Override
            protected void release() {
                rows.close();
            }
        };
    }
}
