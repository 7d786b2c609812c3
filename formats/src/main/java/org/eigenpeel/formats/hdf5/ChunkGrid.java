package org.eigenpeel.formats.hdf5;

import io.jhdf.ObjectHeader;
import io.jhdf.api.dataset.ChunkedDataset;
import io.jhdf.dataset.chunked.Chunk;
import io.jhdf.dataset.chunked.ChunkOffset;
import io.jhdf.dataset.chunked.ChunkedDatasetBase;
import io.jhdf.dataset.chunked.ChunkedDatasetV4;
import io.jhdf.object.message.FillValueMessage;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.lang.reflect.Method;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.eigenpeel.formats.source.Decoding;
import org.eigenpeel.formats.source.FileBytes;
import org.eigenpeel.solver.BadInputException;
import org.eigenpeel.solver.linalg.Lanes;
import org.eigenpeel.solver.rows.Share;

/** The tiles in which a dataset is stored. One that was never written holds the dataset's fill value. */
final class ChunkGrid {
    // Each lane holds a few copies of its chunk.
    private static final int MOST_SHARED_BYTES = 8 << 20;
    private static final int MOST_PARTS = 8;

    private final Hdf5File file;
    private final long rowBytes;
    private final long[] dimensions;
    private final int[] tile;
    private final int width;
    private final int tileBytes;
    private final Map<ChunkOffset, Chunk> written = new HashMap<>();
    private final Filters filters;
    private final byte[] fill;

    ChunkGrid(Hdf5File file, ChunkedDataset dataset, long rowBytes) {
        this.file = file;
        this.rowBytes = rowBytes;
        dimensions = dataset.getDimensionsAsLong();
        tile = dataset.getChunkDimensions();
        width = dataset.getDataType().getSize();
        tileBytes = Arrays.stream(tile).reduce(width, Math::multiplyExact);
        ObjectHeader header = ((ChunkedDatasetBase) dataset).getHeader();
        filters = new Filters(file.mention(dataset), header);
        fill = new byte[width];
        for (FillValueMessage value : header.getMessagesOfType(FillValueMessage.class)) {
            if (value.isFillValueDefined() && value.getFillValue().limit() == width) {
                value.getFillValue().get(0, fill);
            }
        }
        for (Chunk chunk : file.guard(dataset, () -> index(dataset))) {
            long[] corner = chunk.getChunkOffset();
            if (chunk.getAddress() >= 0) {
                Decoding.require(
                        axes().allMatch(axis -> corner[axis] % tile[axis] == 0 && corner[axis] < dimensions[axis]),
                        "a chunk lies outside it");
                written.put(new ChunkOffset(corner), chunk);
            }
        }
        long count = axes().mapToLong(axis -> tiles(dimensions[axis], axis)).reduce(1, Math::multiplyExact);
        if (written.size() * 100L < count
                || (long) written.size() * tileBytes / 40_000 > file.storage().size()) {
            throw new BadInputException(file.mention(dataset) + " declares " + Arrays.toString(dimensions)
                    + " values, but the file holds next to none of them.");
        }
        if (dataset instanceof ChunkedDatasetV4 && misplaced(dataset.getMaxSize(), written.size() < count)) {
            throw new BadInputException(file.mention(dataset)
                    + " can grow in a way whose index cannot be read. Copy it to a dataset of fixed size.");
        }
    }

    /** jHDF tells where chunks lie, and which filters each skipped, only to its subclasses. */
    private static List<Chunk> index(ChunkedDataset dataset) throws ReflectiveOperationException {
        Method lookup = ChunkedDatasetBase.class.getDeclaredMethod("getChunkLookup");
        lookup.setAccessible(true);
        return ((Map<?, ?>) lookup.invoke(dataset))
                .values().stream().map(Chunk.class::cast).toList();
    }

    /** The newer indexes number the chunks by the largest size, and jHDF takes the present size for it. */
    private boolean misplaced(long[] largest, boolean gaps) {
        long unlimited = Arrays.stream(largest).filter(length -> length < 0).count();
        return (unlimited == 1 && gaps)
                || (unlimited < 2
                        && axes().skip(1)
                                .anyMatch(axis -> largest[axis] < 0
                                        || tiles(largest[axis], axis) != tiles(dimensions[axis], axis)));
    }

    private IntStream axes() {
        return IntStream.range(0, tile.length);
    }

    private long tiles(long length, int axis) {
        return (length + tile[axis] - 1) / tile[axis];
    }

    /** The rows that a chunk spans. */
    int rows() {
        return tile[0];
    }

    /** Whether any run of a chunk's rows lies in the file as it is. */
    boolean plainRows() {
        boolean plain = filters.none();
        for (int axis = 1; axis < tile.length; axis++) {
            plain &= tile[axis] == dimensions[axis];
        }
        return plain;
    }

    /** Reads rows {@code from} up to {@code to}. The lanes of a job share the chunks. */
    void read(long from, long to, byte[] into) throws IOException {
        List<long[]> corners = new ArrayList<>();
        long[] corner = new long[tile.length];
        for (corner[0] = from - from % tile[0]; corner[0] < to; corner[0] += tile[0]) {
            do {
                corners.add(corner.clone());
            } while (advance(corner));
        }
        int parts = plainRows() || tileBytes > MOST_SHARED_BYTES ? 1 : Math.min(MOST_PARTS, corners.size());
        try {
            Lanes.share(parts, part -> {
                Share share = new Share(part, parts);
                corners.subList((int) share.from(corners.size()), (int) share.to(corners.size()))
                        .forEach(each -> read(each, from, to, into));
            });
        } catch (UncheckedIOException fault) {
            throw fault.getCause();
        }
    }

    private void read(long[] corner, long from, long to, byte[] into) {
        long first = Math.max(from, corner[0]);
        int rows = (int) (Math.min(to, corner[0] + tile[0]) - first);
        int skipped = (int) (first - corner[0]) * (tileBytes / tile[0]);
        int offset = (int) ((first - from) * rowBytes);
        Chunk chunk = written.get(new ChunkOffset(corner));
        long address = chunk == null ? 0 : file.storage().getUserBlockSize() + chunk.getAddress();
        try {
            if (chunk != null && plainRows()) {
                FileBytes.read(file.channel(), address + skipped, into, offset, (int) (rows * rowBytes));
            } else {
                byte[] bytes = chunk == null
                        ? unwritten()
                        : filters.decode(
                                FileBytes.read(file.channel(), address, chunk.getSize()),
                                chunk.getFilterMask(),
                                tileBytes);
                copy(0, rows, corner, bytes, skipped, into, offset);
            }
        } catch (IOException fault) {
            throw new UncheckedIOException(fault);
        }
    }

    private byte[] unwritten() {
        byte[] bytes = new byte[tileBytes];
        for (int i = 0; i < bytes.length; i++) {
            bytes[i] = fill[i % width];
        }
        return bytes;
    }

    /** Copies {@code count} indices of an axis, and of each later axis those that lie inside the dataset. */
    private void copy(int axis, int count, long[] corner, byte[] chunk, int from, byte[] into, int to) {
        if (axis == tile.length - 1) {
            System.arraycopy(chunk, from, into, to, count * width);
            return;
        }
        int fromStep = width;
        int toStep = width;
        for (int later = axis + 2; later < tile.length; later++) {
            fromStep *= tile[later];
            toStep *= (int) dimensions[later];
        }
        int next = axis + 1;
        int inside = (int) Math.min(tile[next], dimensions[next] - corner[next]);
        for (int i = 0; i < count; i++) {
            copy(
                    next,
                    inside,
                    corner,
                    chunk,
                    from + i * tile[next] * fromStep,
                    into,
                    to + (int) (i * dimensions[next] + corner[next]) * toStep);
        }
    }

    /** Moves to the next chunk of the same rows; false after the last. */
    private boolean advance(long[] corner) {
        for (int axis = tile.length - 1; axis > 0; axis--) {
            corner[axis] += tile[axis];
            if (corner[axis] < dimensions[axis]) {
                return true;
            }
            corner[axis] = 0;
        }
        return false;
    }
}
