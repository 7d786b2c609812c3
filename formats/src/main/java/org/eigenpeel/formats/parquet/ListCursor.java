package org.eigenpeel.formats.parquet;

import static java.nio.ByteOrder.LITTLE_ENDIAN;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.util.BitSet;
import org.apache.parquet.format.RowGroup;
import org.eigenpeel.formats.source.Decoding;

/** Walks through the rows of one numeric leaf in one row group, copying each row's values as stored. */
final class ListCursor {
    private final LeafValues values;
    private final int depth;
    private final int present;
    private final boolean nullable;

    /** The page's entries that start a row, and those that hold no value, as {@link Runs#below} gives them. */
    private long[] rowStarts = new long[0];

    private long[] absent = new long[0];
    private int nextRowStart;
    private int nextAbsent;
    private int entry;
    private int entries;

    ListCursor(FileChannel file, RowGroup group, Leaf leaf) throws IOException {
        values = new LeafValues(file, group, leaf, new PageMemory());
        depth = leaf.depth();
        present = leaf.presentLevel();
        nullable = leaf.nullable();
    }

    /**
     * Copies the next row's values, as many as there is room for, and returns how many it has: none if it is null.
     *
     * @param first the place of its first value in {@code into}, counted in values
     * @param nulls gets the places of the null values, which are left as they are
     */
    int next(byte[] into, int first, int room, BitSet nulls) throws IOException {
        Decoding.require(!atEnd() && startsRow(), "its rows do not match the file's count");
        nextRowStart++;
        ByteBuffer row = ByteBuffer.wrap(into).order(LITTLE_ENDIAN);
        int length = 0;
        do {
            int end =
                    depth == 0 ? entry + 1 : nextRowStart < rowStarts.length ? place(rowStarts[nextRowStart]) : entries;
            while (entry < end) {
                int count = Math.min(end, nextAbsent < absent.length ? place(absent[nextAbsent]) : end) - entry;
                int kept = Math.max(0, Math.min(count, room - length));
                values.read(row, first + length, kept);
                values.skip(count - kept);
                length += count;
                entry += count;
                if (entry < end) {
                    entry++;
                    if ((int) absent[nextAbsent++] == present - 1 && nullable && length++ < room) {
                        nulls.set(first + length - 1);
                    }
                }
            }
            // A row may go on in the next page.
        } while (!atEnd() && !startsRow());
        return length;
    }

    /** Whether the chunk has no more entries. It moves on to the next page if it must. */
    boolean atEnd() throws IOException {
        if (entry == entries && values.hasPage()) {
            load(values.nextPage());
        }
        return entry == entries;
    }

    private boolean startsRow() {
        return depth == 0 || (nextRowStart < rowStarts.length && place(rowStarts[nextRowStart]) == entry);
    }

    private static int place(long level) {
        return (int) (level >> 32);
    }

    private void load(LeafValues.Levels levels) {
        entries = levels.entries();
        entry = 0;
        nextRowStart = 0;
        nextAbsent = 0;
        rowStarts = Runs.below(levels.repetition(), depth, entries);
        absent = Runs.below(levels.definition(), present, entries);
    }
}
