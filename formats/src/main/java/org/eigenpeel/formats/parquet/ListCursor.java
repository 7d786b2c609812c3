package org.eigenpeel.formats.parquet;

import static java.nio.ByteOrder.LITTLE_ENDIAN;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.util.BitSet;
import org.apache.parquet.bytes.ByteBufferInputStream;
import org.apache.parquet.bytes.BytesInput;
import org.apache.parquet.column.Encoding;
import org.apache.parquet.column.page.DataPage;
import org.apache.parquet.column.page.DataPageV1;
import org.apache.parquet.column.page.DataPageV2;
import org.apache.parquet.column.page.DictionaryPage;
import org.apache.parquet.column.values.delta.DeltaBinaryPackingValuesReader;
import org.apache.parquet.format.ColumnMetaData;
import org.apache.parquet.format.RowGroup;
import org.eigenpeel.formats.source.Decoding;

/**
 * Walks through the rows of one numeric leaf in one row group, copying each row's values as stored. Parquet's own column
 * reader makes several calls for each value, which takes longer than the whole fit.
 */
final class ListCursor {
    private final Pages pages;
    private final int width;
    private final int depth;
    private final int present;
    private final boolean nullable;
    private final ByteBuffer dictionary;
    private long entriesLeft;

    /** The page's entries that start a row, and those that hold no value, as {@link Runs#below} gives them. */
    private long[] rowStarts = new long[0];

    private long[] absent = new long[0];
    private int nextRowStart;
    private int nextAbsent;
    private int entry;
    private int entries;
    private ByteBuffer values = ByteBuffer.allocate(0);
    private ByteBuffer decoded = values;
    private int[] codes = new int[0];

    ListCursor(FileChannel file, RowGroup group, Leaf leaf) throws IOException {
        ColumnMetaData chunk = Footer.chunk(group, leaf.value());
        Decoding.require(chunk.getType() == leaf.value().element().getType(), "it does not match the schema");
        pages = new Pages(file, chunk, true);
        width = leaf.value().storedAs().bytes();
        depth = leaf.depth();
        present = leaf.presentLevel();
        nullable = leaf.nullable();
        entriesLeft = chunk.getNum_values();
        DictionaryPage page = pages.readDictionaryPage();
        ByteBuffer words = page == null ? values : buffer(page.getBytes());
        dictionary = ByteBuffer.allocate(words.remaining()).order(LITTLE_ENDIAN).put(words);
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
        int length = 0;
        do {
            int end =
                    depth == 0 ? entry + 1 : nextRowStart < rowStarts.length ? place(rowStarts[nextRowStart]) : entries;
            while (entry < end) {
                int count = Math.min(end, nextAbsent < absent.length ? place(absent[nextAbsent]) : end) - entry;
                if (length < room) {
                    values.get(
                            values.position(), into, (first + length) * width, Math.min(count, room - length) * width);
                }
                values.position(values.position() + count * width);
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
        if (entry == entries && entriesLeft > 0) {
            load(pages.readPage());
        }
        return entry == entries;
    }

    private boolean startsRow() {
        return depth == 0 || (nextRowStart < rowStarts.length && place(rowStarts[nextRowStart]) == entry);
    }

    private static int place(long level) {
        return (int) (level >> 32);
    }

    private void load(DataPage page) throws IOException {
        entries = page.getValueCount();
        entriesLeft -= entries;
        entry = 0;
        nextRowStart = 0;
        nextAbsent = 0;
        if (page instanceof DataPageV2 second) {
            rowStarts = Runs.below(buffer(second.getRepetitionLevels()), depth, entries);
            absent = Runs.below(buffer(second.getDefinitionLevels()), present, entries);
            values = decode(buffer(second.getData()), second.getDataEncoding(), entries - absent.length);
        } else {
            DataPageV1 first = (DataPageV1) page;
            ByteBuffer body = buffer(first.getBytes());
            rowStarts = levels(body, first.getRlEncoding(), depth);
            absent = levels(body, first.getDlEncoding(), present);
            values = decode(body, first.getValueEncoding(), entries - absent.length);
        }
    }

    private long[] levels(ByteBuffer body, Encoding encoding, int highest) {
        Decoding.require(highest == 0 || encoding == Encoding.RLE, "its levels are in an obsolete encoding");
        int length = highest == 0 ? 0 : body.getInt();
        ByteBuffer levels = body.slice(body.position(), length);
        body.position(body.position() + length);
        return Runs.below(levels, highest, entries);
    }

    /** The page's values, one after another and little-endian. */
    private ByteBuffer decode(ByteBuffer in, Encoding encoding, int count) throws IOException {
        int size = Math.multiplyExact(count, width);
        if (encoding == Encoding.PLAIN || count == 0) {
            return in.slice(in.position(), size);
        }
        decoded = decoded.capacity() < size ? ByteBuffer.allocate(size).order(LITTLE_ENDIAN) : decoded;
        if (encoding.usesDictionary()) {
            codes = codes.length < count ? new int[count] : codes;
            Runs.decode(in, in.get(), codes, count);
            lookUp(count);
        } else if (encoding == Encoding.BYTE_STREAM_SPLIT) {
            for (int part = 0; part < width; part++) {
                for (int i = 0; i < count; i++) {
                    decoded.put(i * width + part, in.get());
                }
            }
        } else {
            Decoding.require(encoding == Encoding.DELTA_BINARY_PACKED, "its encoding is " + encoding);
            DeltaBinaryPackingValuesReader deltas = new DeltaBinaryPackingValuesReader();
            deltas.initFromPage(count, ByteBufferInputStream.wrap(in));
            for (int i = 0; i < count; i++) {
                if (width == Long.BYTES) {
                    decoded.putLong(i * width, deltas.readLong());
                } else {
                    decoded.putInt(i * width, deltas.readInteger());
                }
            }
        }
        return decoded.slice(0, size);
    }

    private void lookUp(int count) {
        for (int i = 0; i < count; i++) {
            int at = Math.multiplyExact(codes[i], width);
            switch (width) {
                case Long.BYTES -> decoded.putLong(i * width, dictionary.getLong(at));
                case Integer.BYTES -> decoded.putInt(i * width, dictionary.getInt(at));
                default -> decoded.putShort(i * width, dictionary.getShort(at));
            }
        }
    }

    private static ByteBuffer buffer(BytesInput bytes) throws IOException {
        return bytes.size() == 0
                ? ByteBuffer.allocate(0)
                : bytes.toInputStream().slice((int) bytes.size()).slice().order(LITTLE_ENDIAN);
    }
}
