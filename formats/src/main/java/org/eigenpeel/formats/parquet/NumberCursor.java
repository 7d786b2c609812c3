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
    private static final double[] BY_LEVEL = {Double.NaN, 1};

    // A table may have thousands of columns, so none has such memory of its own.
    private static final ThreadLocal<Passing> PASSING = ThreadLocal.withInitial(Passing::new);

    private final LeafValues values;
    private final Element element;
    private final boolean nullable;
    private Runs presence = Runs.ofLevels(ByteBuffer.allocate(0), 1);
    private int leftInPage;

    private static final class Passing {
        final ByteBuffer stored = ByteBuffer.allocate(AT_ONCE * Long.BYTES).order(LITTLE_ENDIAN);
        final double[] numbers = new double[AT_ONCE];
        final int[] levels = new int[AT_ONCE];
    }

    NumberCursor(FileChannel file, RowGroup group, Field field, PageMemory memory) throws IOException {
        Leaf leaf = new Leaf(List.of(field.element()), field.leaf());
        values = new LeafValues(file, group, leaf, memory);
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
        Passing passing = PASSING.get();
        for (int done = 0; done < count; ) {
            if (leftInPage == 0) {
                Decoding.require(values.hasPage(), "its rows do not match the file's count");
                LeafValues.Levels levels = values.nextPage();
                leftInPage = levels.entries();
                presence = Runs.ofLevels(levels.definition(), 1);
            }
            int rows = Math.min(AT_ONCE, Math.min(leftInPage, count - done));
            if (!nullable || presence.skipIfAll(1, rows)) {
                System.arraycopy(next(rows, passing), 0, into, done, rows);
            } else {
                readAroundNulls(into, done, rows, passing);
            }
            leftInPage -= rows;
            done += rows;
        }
    }

    private void readAroundNulls(double[] into, int first, int rows, Passing passing) {
        presence.read(passing.levels, rows);
        spread(next(countPresent(passing.levels, rows), passing), passing.levels, into, first, rows);
    }

    private static int countPresent(int[] levels, int rows) {
        int present = 0;
        int bits = 0;
        for (int i = 0; i < rows; i++) {
            present += levels[i];
            bits |= levels[i];
        }
        Decoding.require(bits <= 1, "a level is out of range");
        return present;
    }

    /** It has no branch, since nulls come where the processor cannot foresee them. */
    private static void spread(double[] numbers, int[] levels, double[] into, int first, int rows) {
        for (int i = 0, taken = 0; i < rows; i++) {
            into[first + i] = numbers[taken] * BY_LEVEL[levels[i]];
            taken += levels[i];
        }
    }

    private double[] next(int count, Passing passing) {
        values.read(passing.stored, 0, count);
        StoredRows.of(1, count, element, LITTLE_ENDIAN, passing.stored.array()).copyRow(0, passing.numbers);
        return passing.numbers;
    }
}
