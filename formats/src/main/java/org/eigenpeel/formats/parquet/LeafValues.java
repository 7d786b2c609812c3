package org.eigenpeel.formats.parquet;

import static java.nio.ByteOrder.LITTLE_ENDIAN;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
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
 * The numbers of one leaf in one row group, page by page and many at a time. Parquet's own column reader makes several
 * calls for each value, which takes longer than the whole fit.
 */
final class LeafValues {
    private static final int CODES_AT_ONCE = 512;

    private final Leaf leaf;
    private final Pages pages;
    private final int width;
    private final ByteBuffer dictionary;
    private final int[] codes = new int[CODES_AT_ONCE];
    private long entriesLeft;
    private Decoder decoder = (into, first, count) -> {};

    /** A page's entries, of which only those at the highest definition level have a value. */
    record Levels(int entries, ByteBuffer repetition, ByteBuffer definition) {}

    private interface Decoder {
        void read(ByteBuffer into, int first, int count);
    }

    LeafValues(FileChannel file, RowGroup group, Leaf leaf, PageMemory memory) throws IOException {
        ColumnMetaData chunk = Footer.chunk(group, leaf.value());
        Decoding.require(chunk.getType() == leaf.value().element().getType(), "it does not match the schema");
        this.leaf = leaf;
        pages = new Pages(file, chunk, memory);
        width = leaf.value().storedAs().bytes();
        entriesLeft = chunk.getNum_values();
        DictionaryPage page = pages.readDictionaryPage();
        dictionary = buffer(page == null ? BytesInput.empty() : page.getBytes());
    }

    boolean hasPage() {
        return entriesLeft > 0;
    }

    Levels nextPage() throws IOException {
        DataPage page = pages.readPage();
        int entries = page.getValueCount();
        entriesLeft -= entries;
        if (page instanceof DataPageV2 second) {
            begin(buffer(second.getData()), second.getDataEncoding(), entries);
            return new Levels(entries, buffer(second.getRepetitionLevels()), buffer(second.getDefinitionLevels()));
        }
        DataPageV1 first = (DataPageV1) page;
        ByteBuffer body = buffer(first.getBytes());
        ByteBuffer repetition = levels(body, first.getRlEncoding(), leaf.depth());
        ByteBuffer definition = levels(body, first.getDlEncoding(), leaf.presentLevel());
        begin(body.slice(), first.getValueEncoding(), entries);
        return new Levels(entries, repetition, definition);
    }

    /** Writes the page's next values, little-endian, from place {@code first} on, which counts values. */
    void read(ByteBuffer into, int first, int count) {
        if (count > 0) {
            decoder.read(into, first, count);
        }
    }

    void skip(int count) {
        if (count > 0) {
            read(ByteBuffer.allocate(Math.multiplyExact(count, width)), 0, count);
        }
    }

    private static ByteBuffer levels(ByteBuffer body, Encoding encoding, int highest) {
        Decoding.require(highest == 0 || encoding == Encoding.RLE, "its levels are in an obsolete encoding");
        int length = highest == 0 ? 0 : body.getInt();
        ByteBuffer levels = body.slice(body.position(), length);
        body.position(body.position() + length);
        return levels;
    }

    private void begin(ByteBuffer in, Encoding encoding, int entries) throws IOException {
        // A page of nulls may have no bytes for its values, whatever its encoding.
        if (encoding == Encoding.PLAIN || !in.hasRemaining()) {
            decoder = (into, first, count) -> {
                into.put(first * width, in, in.position(), count * width);
                in.position(in.position() + count * width);
            };
        } else if (encoding.usesDictionary()) {
            int bits = in.get();
            Runs runs = new Runs(in, bits);
            decoder = (into, first, count) -> lookUp(runs, into, first, count);
        } else if (encoding == Encoding.BYTE_STREAM_SPLIT) {
            decoder = (into, first, count) -> join(in, into, first, count);
        } else {
            Decoding.require(encoding == Encoding.DELTA_BINARY_PACKED, "its encoding is " + encoding);
            DeltaBinaryPackingValuesReader deltas = new DeltaBinaryPackingValuesReader();
            deltas.initFromPage(entries, ByteBufferInputStream.wrap(in));
            decoder = (into, first, count) -> sum(deltas, into, first, count);
        }
    }

    private void lookUp(Runs runs, ByteBuffer into, int first, int count) {
        for (int done = 0; done < count; done += CODES_AT_ONCE) {
            int some = Math.min(CODES_AT_ONCE, count - done);
            runs.read(codes, some);
            if (!copyRun(into, first + done, some)) {
                copyWords(into, first + done, some);
            }
        }
    }

    /** Writers number values as they first meet them, so the codes of a column of measurements mostly count up. */
    private boolean copyRun(ByteBuffer into, int first, int count) {
        for (int i = 1; i < count; i++) {
            if (codes[i] != codes[0] + i) {
                return false;
            }
        }
        into.put(first * width, dictionary, Math.multiplyExact(codes[0], width), count * width);
        return true;
    }

    private void copyWords(ByteBuffer into, int first, int count) {
        for (int i = 0; i < count; i++) {
            int at = Math.multiplyExact(codes[i], width);
            switch (width) {
                case Long.BYTES -> into.putLong((first + i) * Long.BYTES, dictionary.getLong(at));
                case Integer.BYTES -> into.putInt((first + i) * Integer.BYTES, dictionary.getInt(at));
                default -> into.putShort((first + i) * Short.BYTES, dictionary.getShort(at));
            }
        }
    }

    /** The page holds the first bytes of all its values, then their second bytes, and so on. */
    private void join(ByteBuffer in, ByteBuffer into, int first, int count) {
        int length = in.limit() / width;
        Decoding.require(in.limit() % width == 0 && count <= length - in.position(), "a page has the wrong size");
        for (int part = 0; part < width; part++) {
            for (int i = 0, from = part * length + in.position(); i < count; i++) {
                into.put((first + i) * width + part, in.get(from + i));
            }
        }
        in.position(in.position() + count);
    }

    private void sum(DeltaBinaryPackingValuesReader deltas, ByteBuffer into, int first, int count) {
        for (int i = first; i < first + count; i++) {
            if (width == Long.BYTES) {
                into.putLong(i * width, deltas.readLong());
            } else {
                into.putInt(i * width, deltas.readInteger());
            }
        }
    }

    private static ByteBuffer buffer(BytesInput bytes) throws IOException {
        return bytes.size() == 0
                ? ByteBuffer.allocate(0)
                : bytes.toInputStream().slice((int) bytes.size()).slice().order(LITTLE_ENDIAN);
    }
}
