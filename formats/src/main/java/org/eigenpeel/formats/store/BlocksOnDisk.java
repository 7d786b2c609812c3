package org.eigenpeel.formats.store;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import org.eigenpeel.formats.BlockReader;
import org.eigenpeel.formats.source.Faults;
import org.eigenpeel.formats.source.Locations;
import org.eigenpeel.formats.source.TempFile;
import org.eigenpeel.solver.linalg.Arena;
import org.eigenpeel.solver.rows.CellType;
import org.eigenpeel.solver.rows.DenseRows;
import org.eigenpeel.solver.rows.PackedRows;
import org.eigenpeel.solver.rows.RowBlock;
import org.eigenpeel.solver.rows.SparseRows;
import org.jspecify.annotations.Nullable;

/** Blocks that are not in memory: where each lies, and reading it back. */
final class BlocksOnDisk implements AutoCloseable {
    private final Arena arena;
    private final Cursor[] cursors;
    private final Map<Path, FileTime> modified = new HashMap<>();
    private @Nullable TempFile spill;

    /** A block on disk; {@code type} is null for sparse rows. */
    record Place(
            Path file,
            long offset,
            int bytes,
            int rows,
            int columns,
            @Nullable CellType type) {}

    BlocksOnDisk(int lanes, Arena arena) {
        this.arena = arena;
        cursors = new Cursor[lanes];
        Arrays.setAll(cursors, lane -> new Cursor());
    }

    Place keep(RowBlock block, BlockReader.@Nullable Region region) {
        if (block instanceof DenseRows dense) {
            BlockReader.Region where = region == null || Locations.isRemote(region.file())
                    ? spill(dense.cells().duplicate())
                    : watch(region);
            return new Place(
                    where.file(), where.offset(), dense.cells().limit(), dense.rows(), dense.columns(), dense.type());
        }
        SparseRows sparse = (SparseRows) block;
        ByteBuffer bytes = PackedRows.of(sparse).bytes();
        BlockReader.Region where = spill(bytes);
        return new Place(where.file(), where.offset(), bytes.capacity(), sparse.rows(), sparse.columns(), null);
    }

    /** The block, in the lane's own buffer if it is dense. */
    RowBlock read(Place place, int lane) {
        ByteBuffer bytes = cursors[lane].fill(place, 0, cursors[lane].buffer(place.bytes()));
        return place.type() != null
                ? new DenseRows(place.rows(), place.columns(), place.type(), bytes)
                : new PackedRows(place.rows(), place.columns(), bytes).unpack();
    }

    /** A copy of some of a block's rows. */
    RowBlock readRows(Place place, int from, int to) {
        if (place.type() == null) {
            return read(place, 0).slice(from, to);
        }
        int stride = place.bytes() / place.rows();
        ByteBuffer cells = cursors[0].fill(place, from * stride, ByteBuffer.allocate((to - from) * stride));
        return new DenseRows(to - from, place.columns(), place.type(), cells);
    }

    /** Appends {@code run} bytes from each row of a dense block, starting {@code skip} bytes into it. Any thread may call it. */
    void appendRuns(Place place, int skip, int run, ByteBuffer into) {
        try (Cursor cursor = new Cursor()) {
            for (int row = 0; row < place.rows(); row++) {
                cursor.fill(place, row * (place.bytes() / place.rows()) + skip, into.slice(into.position(), run));
                into.position(into.position() + run);
            }
        } catch (IOException e) {
            throw Faults.unreadable(place.file().toString(), e);
        }
    }

    private BlockReader.Region spill(ByteBuffer bytes) {
        if (spill == null) {
            spill = new TempFile();
        }
        BlockReader.Region region = new BlockReader.Region(spill.path(), spill.size());
        spill.append(bytes);
        return region;
    }

    private BlockReader.Region watch(BlockReader.Region region) {
        try {
            modified.putIfAbsent(region.file(), Files.getLastModifiedTime(region.file()));
            return region;
        } catch (IOException e) {
            throw Faults.unreadable(region.file().toString(), e);
        }
    }

    @Override
    public void close() {
        try (TempFile unused = spill) {
            for (Cursor cursor : cursors) {
                cursor.close();
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** One lane's open file and buffer. */
    private final class Cursor implements AutoCloseable {
        private ByteBuffer buffer = ByteBuffer.allocate(0);
        private @Nullable Path file;
        private @Nullable FileChannel channel;

        ByteBuffer buffer(int bytes) {
            if (buffer.capacity() < bytes) {
                buffer = arena.bytes((int) Math.min(Integer.MAX_VALUE - 64, Math.max(bytes, 2L * buffer.capacity())));
            }
            return buffer.clear().limit(bytes);
        }

        ByteBuffer fill(Place place, int skip, ByteBuffer into) {
            try {
                if (channel == null || !place.file().equals(file)) {
                    close();
                    file = place.file();
                    channel = FileChannel.open(file);
                }
                while (into.hasRemaining()) {
                    if (channel.read(into, place.offset() + skip + into.position()) < 0) {
                        throw Faults.changed(place.file());
                    }
                }
                FileTime before = modified.get(place.file());
                if (before != null && !before.equals(Files.getLastModifiedTime(place.file()))) {
                    throw Faults.changed(place.file());
                }
                return into.flip();
            } catch (IOException e) {
                throw Faults.unreadable(place.file().toString(), e);
            }
        }

        @Override
        public void close() throws IOException {
            if (channel != null) {
                channel.close();
            }
        }
    }
}
