package org.eigenpeel.formats.parquet;

import static java.nio.ByteOrder.LITTLE_ENDIAN;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.util.List;
import org.apache.parquet.format.Encoding;
import org.apache.parquet.format.RowGroup;
import org.apache.parquet.format.Type;
import org.eigenpeel.formats.binary.Element;
import org.eigenpeel.formats.binary.StoredRows;
import org.eigenpeel.formats.source.Decoding;

/** Walks forwards through a flat column of integers or floats in one row group. */
final class NumberCursor implements ColumnNumbers {
    private static final int AT_ONCE = 2048;

    private final LeafValues values;
    private final Element element;
    private final boolean nullable;
    private Runs presence = Runs.ofLevels(ByteBuffer.allocate(0), 1);
    private int leftInPage;

    NumberCursor(FileChannel file, RowGroup group, Field field) throws IOException {
        Leaf leaf = new Leaf(List.of(field.element()), field.leaf());
        // A table may have thousands of columns, so none keeps spare memory.
        values = new LeafValues(file, group, leaf, false);
        element = field.storedAs();
        nullable = leaf.nullable();
    }

    /** Decimals, half precision and the oldest way of marking nulls are left to {@link ChunkCursor}. */
    static boolean suits(RowGroup group, Field field) {
        List<Encoding> encodings = Footer.chunk(group, field).getEncodings();
        return field.isPlainNumber()
                && field.element().getType() != Type.FIXED_LEN_BYTE_ARRAY
                && (encodings.contains(Encoding.RLE) || !encodings.contains(Encoding.BIT_PACKED));
    }

    @Override
    public void read(double[] into, int count) throws IOException {
        double[] some = new double[Math.min(AT_ONCE, count)];
        for (int done = 0; done < count; ) {
            if (leftInPage == 0) {
                Decoding.require(values.hasPage(), "its rows do not match the file's count");
                LeafValues.Levels levels = values.nextPage();
                leftInPage = levels.entries();
                presence = Runs.ofLevels(levels.definition(), 1);
            }
            int rows = Math.min(some.length, Math.min(leftInPage, count - done));
            if (!nullable || presence.skipIfAll(1, rows)) {
                System.arraycopy(next(rows, some), 0, into, done, rows);
            } else {
                readAroundNulls(into, done, rows, some);
            }
            leftInPage -= rows;
            done += rows;
        }
    }

    private void readAroundNulls(double[] into, int first, int rows, double[] some) {
        int[] levels = new int[rows];
        presence.read(levels, rows);
        int present = 0;
        for (int level : levels) {
            Decoding.require(level <= 1, "a level is out of range");
            present += level;
        }
        next(present, some);
        for (int i = 0, taken = 0; i < rows; i++) {
            into[first + i] = levels[i] == 1 ? some[taken++] : Double.NaN;
        }
    }

    private double[] next(int count, double[] into) {
        ByteBuffer stored = ByteBuffer.allocate(count * element.bytes()).order(LITTLE_ENDIAN);
        values.read(stored, 0, count);
        StoredRows.of(1, count, element, LITTLE_ENDIAN, stored.array()).copyRow(0, into);
        return into;
    }
}
