package org.eigenpeel.formats.source;

import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/** A regular file, plain or gzipped. It holds no descriptor between reads. */
final class FileSource extends SpoolingSource {
    private static final int TYPICAL_GZIP_RATIO = 3;

    private final Path path;
    private final boolean gzipped;
    private final long size;

    FileSource(Path path) throws IOException {
        this.path = path;
        try (FileChannel file = FileChannel.open(path)) {
            ByteBuffer start = ByteBuffer.allocate(2);
            file.read(start, 0);
            gzipped = GzipStream.starts(start.array());
            size = gzipped ? unpackedSize(file) : file.size();
        }
    }

    /** The trailer gives the last member's size modulo 4 GiB, which is taken as the whole when it is believable. */
    private static long unpackedSize(FileChannel file) throws IOException {
        long packed = file.size();
        ByteBuffer trailer = ByteBuffer.allocate(4).order(ByteOrder.LITTLE_ENDIAN);
        file.read(trailer, Math.max(0, packed - 4));
        long stated = Integer.toUnsignedLong(trailer.getInt(0));
        boolean believable = stated > packed * 0.9 && stated / 1032 < packed;
        return believable ? stated : packed * TYPICAL_GZIP_RATIO;
    }

    @Override
    public String name() {
        return path.toString();
    }

    @Override
    protected InputStream openOrigin() throws IOException {
        InputStream in = Files.newInputStream(path);
        return gzipped ? new GzipStream(in) : in;
    }

    @Override
    protected long originSize() {
        return size;
    }

    @Override
    public @Nullable Path plainFile() {
        return gzipped ? super.plainFile() : path;
    }
}
