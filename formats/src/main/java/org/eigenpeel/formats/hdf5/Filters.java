package org.eigenpeel.formats.hdf5;

import static java.nio.ByteOrder.LITTLE_ENDIAN;

import com.github.luben.zstd.Zstd;
import com.ning.compress.lzf.util.ChunkDecoderFactory;
import io.jhdf.ObjectHeader;
import io.jhdf.filter.FilterManager;
import io.jhdf.object.message.FilterPipelineMessage;
import io.jhdf.object.message.FilterPipelineMessage.FilterInfo;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.zip.DataFormatException;
import java.util.zip.Inflater;
import org.eigenpeel.formats.source.Decoding;
import org.eigenpeel.formats.source.Faults;
import org.eigenpeel.solver.BadInputException;

/** Undoes a chunk's filters. jHDF's own pipeline checks no Fletcher sum, and also applies filters that a chunk skipped. */
final class Filters {
    private static final int DEFLATE = 1;
    private static final int FLETCHER = 3;
    private static final int LZF = 32000;
    private static final int ZSTD = 32015;
    /** Shuffle and LZ4, which jHDF decodes. Its bitshuffle gives wrong numbers for some chunks, so that is refused. */
    private static final Set<Integer> IN_JHDF = Set.of(2, 32004);

    private final List<FilterInfo> filters = new ArrayList<>();

    Filters(String dataset, ObjectHeader header) {
        header.getMessagesOfType(FilterPipelineMessage.class).forEach(message -> filters.addAll(message.getFilters()));
        for (FilterInfo filter : filters) {
            if (!IN_JHDF.contains(filter.getId())
                    && !Set.of(DEFLATE, FLETCHER, LZF, ZSTD).contains(filter.getId())) {
                throw new BadInputException(dataset + " is stored with HDF5 filter " + filter.getId() + " "
                        + Faults.quoted(Objects.toString(filter.getName(), ""))
                        + ", which cannot be read. Save it with gzip, LZF or no compression.");
            }
        }
    }

    boolean none() {
        return filters.isEmpty();
    }

    byte[] decode(byte[] stored, BitSet skipped, int size) throws IOException {
        byte[] bytes = stored;
        for (int i = filters.size() - 1; i >= 0; i--) {
            FilterInfo filter = filters.get(i);
            // NetCDF sums before it compresses, so the sum is among the unpacked bytes.
            int unpacked = size
                    + 4
                            * (int) filters.subList(0, i).stream()
                                    .filter(earlier -> earlier.getId() == FLETCHER)
                                    .count();
            bytes = skipped.get(i)
                    ? bytes
                    : switch (filter.getId()) {
                        case DEFLATE -> inflate(bytes, unpacked);
                        case FLETCHER -> checked(bytes);
                        case LZF -> unpackLzf(bytes, unpacked);
                        case ZSTD -> Zstd.decompress(bytes, unpacked);
                        default -> FilterManager.getPipeline(List.of(filter)).decode(bytes);
                    };
        }
        Decoding.require(bytes.length == size, "a chunk has the wrong size");
        return bytes;
    }

    /** jHDF takes the size from the filter's settings, which h5py leaves out for strings. */
    private static byte[] unpackLzf(byte[] packed, int size) throws IOException {
        byte[] bytes = new byte[size];
        ChunkDecoderFactory.safeInstance().decodeChunk(packed, 0, packed.length, bytes, 0, size);
        return bytes;
    }

    private static byte[] inflate(byte[] packed, int size) {
        Inflater inflater = new Inflater();
        try {
            inflater.setInput(packed);
            byte[] bytes = new byte[size];
            Decoding.require(
                    inflater.inflate(bytes) == size && inflater.inflate(new byte[1]) == 0 && inflater.finished(),
                    "a chunk has the wrong size");
            return bytes;
        } catch (DataFormatException e) {
            throw new IllegalStateException(e);
        } finally {
            inflater.end();
        }
    }

    /** Fletcher's two sums of big-endian 16-bit words, modulo 65,535, follow the data. */
    private static byte[] checked(byte[] bytes) {
        int length = bytes.length - 4;
        long sum = 0;
        long sumOfSums = 0;
        for (int i = 0; i < length; i += 2) {
            sum += ((bytes[i] & 0xFF) << 8) | (i + 1 < length ? bytes[i + 1] & 0xFF : 0);
            sumOfSums += sum;
            if ((i & 0xFFFF) == 0) {
                sum %= 65535;
                sumOfSums %= 65535;
            }
        }
        ByteBuffer stated = ByteBuffer.wrap(bytes).order(LITTLE_ENDIAN);
        Decoding.require(
                (sum - stated.getChar(length)) % 65535 == 0 && (sumOfSums - stated.getChar(length + 2)) % 65535 == 0,
                "a chunk fails its checksum");
        return Arrays.copyOf(bytes, length);
    }
}
