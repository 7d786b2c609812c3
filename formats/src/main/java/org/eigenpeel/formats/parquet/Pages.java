package org.eigenpeel.formats.parquet;

import static java.util.Objects.requireNonNull;

import io.airlift.compress.Decompressor;
import io.airlift.compress.lz4.Lz4Decompressor;
import io.airlift.compress.snappy.SnappyDecompressor;
import io.airlift.compress.zstd.ZstdDecompressor;
import java.io.BufferedInputStream;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.util.Arrays;
import java.util.Set;
import java.util.zip.CRC32;
import java.util.zip.GZIPInputStream;
import org.apache.parquet.bytes.BytesInput;
import org.apache.parquet.column.Encoding;
import org.apache.parquet.column.page.DataPage;
import org.apache.parquet.column.page.DataPageV1;
import org.apache.parquet.column.page.DataPageV2;
import org.apache.parquet.column.page.DictionaryPage;
import org.apache.parquet.column.page.PageReader;
import org.apache.parquet.format.ColumnMetaData;
import org.apache.parquet.format.CompressionCodec;
import org.apache.parquet.format.DataPageHeader;
import org.apache.parquet.format.DataPageHeaderV2;
import org.apache.parquet.format.DictionaryPageHeader;
import org.apache.parquet.format.PageHeader;
import org.apache.parquet.format.Util;
import org.eigenpeel.formats.source.Decoding;
import org.eigenpeel.formats.source.FileBytes;
import org.jspecify.annotations.Nullable;

/** The pages of one column chunk, fetched one at a time so that a row group need not fit in memory. */
final class Pages implements PageReader {
    static final Set<CompressionCodec> CODECS = Set.of(
            CompressionCodec.UNCOMPRESSED,
            CompressionCodec.SNAPPY,
            CompressionCodec.ZSTD,
            CompressionCodec.GZIP,
            CompressionCodec.LZ4_RAW);

    private final FileChannel file;
    private final ColumnMetaData chunk;
    private final PageMemory memory;
    private long position;
    private long valuesLeft;

    private record Stored(PageHeader header, byte[] body) {}

    Pages(FileChannel file, ColumnMetaData chunk, PageMemory memory) {
        this.memory = memory;
        this.file = file;
        this.chunk = chunk;
        long dictionary = chunk.getDictionary_page_offset();
        position = dictionary > 0 ? Math.min(dictionary, chunk.getData_page_offset()) : chunk.getData_page_offset();
        valuesLeft = chunk.getNum_values();
    }

    @Override
    public long getTotalValueCount() {
        return chunk.getNum_values();
    }

    /** Some writers leave the dictionary's offset out, so the first page itself says whether there is one. */
    @Override
    public @Nullable DictionaryPage readDictionaryPage() {
        try {
            Stored first = next(true);
            if (first == null) {
                return null;
            }
            PageHeader header = first.header();
            DictionaryPageHeader page = header.getDictionary_page_header();
            Decoding.require(page.getNum_values() <= header.getUncompressed_page_size(), "too many entries");
            BytesInput entries = inflate(header, first.body(), 0);
            return new DictionaryPage(entries, page.getNum_values(), encoding(page.getEncoding()));
        } catch (IOException failure) {
            throw new UncheckedIOException(failure);
        }
    }

    @Override
    public DataPage readPage() {
        try {
            Stored next = requireNonNull(next(false));
            PageHeader header = next.header();
            DataPage page = header.isSetData_page_header_v2()
                    ? secondVersion(header, next.body())
                    : firstVersion(header, next.body());
            valuesLeft -= page.getValueCount();
            Decoding.require(page.getValueCount() >= 0 && valuesLeft >= 0, "the pages hold too many values");
            return page.getValueCount() > 0 ? page : readPage();
        } catch (IOException failure) {
            throw new UncheckedIOException(failure);
        }
    }

    private DataPage firstVersion(PageHeader header, byte[] body) throws IOException {
        DataPageHeader page = header.getData_page_header();
        int size = header.getUncompressed_page_size();
        return new DataPageV1(
                inflate(header, body, 0),
                page.getNum_values(),
                size,
                null,
                encoding(page.getRepetition_level_encoding()),
                encoding(page.getDefinition_level_encoding()),
                encoding(page.getEncoding()));
    }

    /** Here the levels stand before the values and are never compressed. */
    private DataPage secondVersion(PageHeader header, byte[] body) throws IOException {
        DataPageHeaderV2 page = header.getData_page_header_v2();
        int repetitions = page.getRepetition_levels_byte_length();
        int levels = repetitions + page.getDefinition_levels_byte_length();
        Decoding.require(levels <= header.getCompressed_page_size(), "a page has the wrong size");
        byte[] kept = Arrays.copyOf(body, levels);
        return DataPageV2.uncompressed(
                page.getNum_rows(),
                page.getNum_nulls(),
                page.getNum_values(),
                BytesInput.from(kept, 0, repetitions),
                BytesInput.from(kept, repetitions, levels - repetitions),
                encoding(page.getEncoding()),
                inflate(header, body, levels),
                null);
    }

    /** The next page; null if only a {@code dictionary} is wanted, and that is none. */
    private @Nullable Stored next(boolean dictionary) throws IOException {
        // Other threads read other columns, and an object's channel keeps only the range that it fetched last.
        synchronized (file) {
            long start = position;
            PageHeader header = nextHeader();
            if (dictionary && !header.isSetDictionary_page_header()) {
                position = start;
                return null;
            }
            return new Stored(header, body(header));
        }
    }

    private PageHeader nextHeader() throws IOException {
        Lookahead in = new Lookahead(Channels.newInputStream(file.position(position)));
        PageHeader header = Util.readPageHeader(in);
        position = file.position() - in.unused();
        return header;
    }

    private byte[] body(PageHeader header) throws IOException {
        Decoding.require(
                header.getUncompressed_page_size() <= chunk.getTotal_uncompressed_size(), "a page is too large");
        int length = header.getCompressed_page_size();
        Decoding.require(length >= 0 && length <= file.size() - position, "a page lies outside the file");
        byte[] body = isCompressed(header) ? PageMemory.passing(length) : roomFor(header, length);
        FileBytes.read(file, position, body, 0, length);
        position += length;
        if (header.isSetCrc()) {
            CRC32 sum = new CRC32();
            sum.update(body, 0, length);
            Decoding.require((int) sum.getValue() == header.getCrc(), "a page fails its checksum");
        }
        return body;
    }

    private boolean isCompressed(PageHeader header) {
        return chunk.getCodec() != CompressionCodec.UNCOMPRESSED
                && (!header.isSetData_page_header_v2()
                        || header.getData_page_header_v2().isIs_compressed());
    }

    private byte[] roomFor(PageHeader header, int size) {
        return header.isSetDictionary_page_header() ? memory.dictionary(size) : memory.page(size);
    }

    private BytesInput inflate(PageHeader header, byte[] body, int from) throws IOException {
        int length = header.getCompressed_page_size() - from;
        int size = header.getUncompressed_page_size() - from;
        if (!isCompressed(header) || length == 0) {
            Decoding.require(length == size, "a page has the wrong size");
            return BytesInput.from(body, from, length);
        }
        byte[] page = roomFor(header, size);
        if (chunk.getCodec() == CompressionCodec.GZIP) {
            try (InputStream in = new GZIPInputStream(new ByteArrayInputStream(body, from, length), 1 << 14)) {
                Decoding.require(in.readNBytes(page, 0, size) == size && in.read() < 0, "a page has the wrong size");
            }
        } else {
            Decoding.require(decompressor().decompress(body, from, length, page, 0, size) == size, "a page is short");
        }
        return BytesInput.from(page, 0, size);
    }

    private Decompressor decompressor() {
        return switch (chunk.getCodec()) {
            case SNAPPY -> new SnappyDecompressor();
            case ZSTD -> new ZstdDecompressor();
            case LZ4_RAW -> new Lz4Decompressor();
            default -> throw new IllegalStateException(chunk.getCodec() + " is refused when the file is opened");
        };
    }

    private static Encoding encoding(org.apache.parquet.format.Encoding stored) {
        return Encoding.valueOf(stored.name());
    }

    /** A page header does not state its length, so it is read through a buffer that tells what was left over. */
    private static final class Lookahead extends BufferedInputStream {
        Lookahead(InputStream in) {
            super(in, 512);
        }

        int unused() {
            return count - pos;
        }
    }
}
