package org.eigenpeel.formats.source;

import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** A regular file, plain or compressed. It holds no descriptor between reads. */
final class FileSource extends SpoolingSource {
    private static final int TYPICAL_RATIO = 3;
    private static final int LEAST_HEAD = 1 << 17;

    private final Path path;
    private final @Nullable Compression compression;
    private final long packedSize;
    private final long size;
    private byte @Nullable [] head;

    FileSource(Path path) throws IOException {
        this.path = path;
        try (FileChannel file = FileChannel.open(path)) {
            packedSize = file.size();
            compression = Compression.of(FileBytes.read(file, 0, (int) Math.min(packedSize, Compression.MAGIC_BYTES)));
            size = compression == Compression.GZIP
                    ? unpackedSize(file)
                    : packedSize * (compression == null ? 1 : TYPICAL_RATIO);
        }
    }

    /** The trailer gives the last member's size modulo 4 GiB, which is taken as the whole when it is believable. */
    private static long unpackedSize(FileChannel file) throws IOException {
        long packed = file.size();
        ByteBuffer trailer = ByteBuffer.allocate(4).order(ByteOrder.LITTLE_ENDIAN);
        file.read(trailer, Math.max(0, packed - 4));
        long stated = Integer.toUnsignedLong(trailer.getInt(0));
        boolean believable = stated > packed * 0.9 && stated / 1032 < packed;
        return believable ? stated : packed * TYPICAL_RATIO;
    }

    @Override
    public String name() {
        return path.toString();
    }

    @Override
    protected InputStream openOrigin() throws IOException {
        InputStream in = Files.newInputStream(path);
        return compression == null ? in : compression.unpack(in);
    }

    /** Each format asks, and starting xz or bzip2 again for each would cost as much as a whole block. */
    @Override
    public synchronized byte[] head(int count) throws IOException {
        if (compression == null || compression == Compression.GZIP || count > LEAST_HEAD) {
            return super.head(count);
        }
        if (head == null) {
            head = super.head(LEAST_HEAD);
        }
        return Arrays.copyOf(head, Math.min(count, head.length));
    }

    /** The most bytes that it can unpack to. */
    long mostBytes() {
        return compression == null ? size : packedSize * compression.highestRatio();
    }

    @Override
    protected long originSize() {
        return size;
    }

    @Override
    public @Nullable Path plainFile() {
        return compression != null ? super.plainFile() : path;
    }
}
