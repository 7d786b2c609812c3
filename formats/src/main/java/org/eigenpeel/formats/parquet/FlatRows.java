package org.eigenpeel.formats.parquet;

import static java.util.Objects.requireNonNull;

import java.nio.channels.FileChannel;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.apache.parquet.format.RowGroup;
import org.eigenpeel.formats.Room;
import org.eigenpeel.formats.columns.BlockBuilder;
import org.eigenpeel.formats.source.Decoding;
import org.eigenpeel.formats.source.Faults;
import org.eigenpeel.solver.linalg.Lanes;
import org.eigenpeel.solver.rows.RowBlock;
import org.jspecify.annotations.Nullable;

/** Makes blocks of rows from numeric columns, which are decoded side by side on the job's cores. */
final class FlatRows {
    private static final int BATCH_CELLS = 1 << 19;
    private static final int TILE_CELLS = 1 << 13;
    private static final int LEAST_TILE_ROWS = 16;

    private final String name;
    private final FileChannel file;
    private final List<Field> fields;
    private final BlockBuilder block;
    private final @Nullable ColumnNumbers[] cursors;
    private final List<PageMemory> pages;
    private final double[][] columns;
    private final double[] tile;
    private RowGroup group = new RowGroup();
    private int decoded;
    private int taken;
    private int batchBlocks = 1;

    FlatRows(String name, FileChannel file, List<Field> fields) {
        this.name = name;
        this.file = file;
        this.fields = fields;
        block = new BlockBuilder(fields.size());
        cursors = new ColumnNumbers[fields.size()];
        pages = Stream.generate(PageMemory::new).limit(fields.size()).toList();
        columns = new double[fields.size()][0];
        tile = new double
                [Math.min(block.capacity(), Math.max(LEAST_TILE_ROWS, TILE_CELLS / Math.max(1, fields.size())))
                        * fields.size()];
    }

    void begin(RowGroup next) {
        group = next;
        Arrays.fill(cursors, null);
    }

    /** The next block of a row group that has {@code left} rows more. */
    RowBlock read(long left, Room room) {
        block.use(room);
        if (taken == decoded) {
            decoded = (int) Math.min(left, (long) batchBlocks * block.capacity());
            taken = 0;
            Lanes.share(fields.size(), this::decode);
            // Only now, as some readers want no more than the first block.
            batchBlocks = Math.max(1, BATCH_CELLS / block.capacity() / fields.size());
        }
        for (int end = Math.min(decoded, taken + block.capacity()); taken < end; ) {
            int rows = Math.min(tile.length / columns.length, end - taken);
            turn(rows);
            block.addRows(tile, rows);
            taken += rows;
        }
        return requireNonNull(block.take());
    }

    private void turn(int rows) {
        int j = 0;
        for (; j + 4 <= columns.length; j += 4) {
            turnFour(j, rows);
        }
        for (; j < columns.length; j++) {
            double[] column = columns[j];
            for (int i = 0; i < rows; i++) {
                tile[i * columns.length + j] = column[taken + i];
            }
        }
    }

    /** Neighbours in a row share a cache line, so four at a time take half as long as one by one. */
    private void turnFour(int first, int rows) {
        double[] a = columns[first];
        double[] b = columns[first + 1];
        double[] c = columns[first + 2];
        double[] d = columns[first + 3];
        for (int i = taken, at = first; i < taken + rows; i++, at += columns.length) {
            tile[at] = a[i];
            tile[at + 1] = b[i];
            tile[at + 2] = c[i];
            tile[at + 3] = d[i];
        }
    }

    /** The first values of one column in a row group. */
    double[] firstValues(RowGroup first, int j, int count) {
        double[] values = new double[count];
        read(null, first, fields.get(j), pages.get(0), values, count);
        return values;
    }

    private void decode(int j) {
        columns[j] = columns[j].length < decoded ? new double[decoded] : columns[j];
        cursors[j] = read(cursors[j], group, fields.get(j), pages.get(j), columns[j], decoded);
    }

    /** Returns the cursor, which it opens if there is none. */
    private ColumnNumbers read(
            @Nullable ColumnNumbers open, RowGroup in, Field field, PageMemory memory, double[] into, int count) {
        return Decoding.guard(name, () -> "column " + Faults.quoted(field.name()), () -> {
            ColumnNumbers cursor = open;
            if (cursor == null) {
                cursor = NumberCursor.suits(in, field)
                        ? new NumberCursor(file, in, field, memory)
                        : new ChunkCursor(file, in, field);
            }
            cursor.read(into, count);
            return cursor;
        });
    }
}
