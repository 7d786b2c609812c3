package org.eigenpeel.formats;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import org.eigenpeel.formats.RowSample.Coverage;
import org.eigenpeel.formats.RowSample.Row;
import org.eigenpeel.solver.rows.CellType;
import org.eigenpeel.solver.rows.ColumnReader;
import org.eigenpeel.solver.rows.DenseRows;
import org.jspecify.annotations.Nullable;

/** Gathers some rows as the columns pass, for a file that is stored by columns and so has no cheap way to a row. */
final class SampledColumns implements ColumnReader {
    /** Cells of a row that are written together, so that both sides of the transposition stay in cache. */
    private static final int TILE = 64;

    private final ColumnReader inner;
    private final List<String> labelNames;
    private final int columns;
    private final CellType type;
    private final int[] chosen;
    private final List<ByteBuffer> cells = new ArrayList<>();
    private final BitSet gathered = new BitSet();

    private SampledColumns(Table table, ColumnReader inner) {
        this.inner = inner;
        labelNames = table.labelNames();
        columns = table.shape().columns();
        // Blocks of one file may differ in type, as when only some have missing cells.
        type = table.shape().bytes() > 4L * columns * inner.rows() ? CellType.FLOAT64 : CellType.FLOAT32;
        long affordable = Math.min(RowSample.MOST_ROWS, RowSample.mostBytes(table) / columns / type.bytes());
        chosen = new int[(int) Math.min(inner.rows(), affordable)];
        for (int i = 0; i < chosen.length; i++) {
            // One from each stretch, at an offset that does not repeat, so as not to fall in step with a pattern.
            long from = (long) i * inner.rows() / chosen.length;
            long to = (i + 1L) * inner.rows() / chosen.length;
            chosen[i] = (int) (from + ((i * SampledTable.GOLDEN_RATIO) >>> 33) * (to - from) / (1L << 31));
        }
    }

    /** Null unless the table is stored by columns, and its labels can be had too. */
    static @Nullable SampledColumns of(Table table) {
        ColumnReader reader = table.byColumns();
        if (reader == null || !reader.transposed()) {
            return null;
        }
        int labels = reader instanceof LabelledColumnReader labelled && reader.rows() > 0
                ? labelled.labels(0).size()
                : 0;
        return labels == table.labelNames().size() ? new SampledColumns(table, reader) : null;
    }

    @Override
    public int rows() {
        return inner.rows();
    }

    @Override
    public boolean transposed() {
        return true;
    }

    @Override
    public DenseRows read(int from, int to, ByteBuffer scratch) {
        DenseRows block = inner.read(from, to, scratch);
        if (claim(from, to)) {
            for (int first = 0; first < to - from; first += TILE) {
                for (int i = 0; i < chosen.length; i++) {
                    gather(block, first, Math.min(to - from, first + TILE), chosen[i], cells.get(i), from);
                }
            }
        }
        return block;
    }

    /** False if these columns have passed before. */
    private synchronized boolean claim(int from, int to) {
        while (cells.size() < chosen.length) {
            cells.add(ByteBuffer.allocate(columns * type.bytes()).order(ByteOrder.LITTLE_ENDIAN));
        }
        boolean fresh = gathered.nextClearBit(from) < to;
        gathered.set(from, to);
        return fresh;
    }

    private void gather(DenseRows block, int first, int end, int row, ByteBuffer into, int offset) {
        for (int column = first; column < end; column++) {
            double value = block.at(/* row= */ column, /* column= */ row);
            if (type == CellType.FLOAT64) {
                into.putDouble((offset + column) * Double.BYTES, value);
            } else {
                into.putFloat((offset + column) * Float.BYTES, (float) value);
            }
        }
    }

    /** Null unless every column has passed. */
    synchronized @Nullable RowSample sample() {
        if (gathered.cardinality() < columns || chosen.length == 0) {
            return null;
        }
        List<Row> rows = new ArrayList<>();
        for (int i = 0; i < chosen.length; i++) {
            List<String> labels =
                    inner instanceof LabelledColumnReader labelled ? labelled.labels(chosen[i]) : List.of();
            rows.add(new Row(new DenseRows(1, columns, type, cells.get(i)), labels, ""));
        }
        return new RowSample(labelNames, rows, chosen.length == rows() ? Coverage.ALL : Coverage.SPREAD);
    }
}
