package org.eigenpeel.formats.source;

import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/** A source that copies its bytes to a temporary file when a format must seek in them. Closing removes the copy. */
public abstract class SpoolingSource implements Source, AutoCloseable {
    private volatile @Nullable TempFile spool;

    /** The bytes from where they came, with any compression taken off. */
    protected abstract InputStream openOrigin() throws IOException;

    protected abstract long originSize();

    /** A file, or a pipe if the path names one. */
    public static SpoolingSource of(Path path) throws IOException {
        // A name such as /dev/stdin may stand for a regular file, yet share one position among all who open it.
        boolean pipe = path.startsWith("/dev/fd") || path.startsWith("/dev/stdin") || !Files.isRegularFile(path);
        return pipe ? PipeSource.named(path) : new FileSource(path);
    }

    public static SpoolingSource standardInput() throws IOException {
        return new PipeSource("standard input", System.in, false);
    }

    @Override
    public String extension() {
        return FileSets.extension(name());
    }

    @Override
    public byte[] head(int count) throws IOException {
        try (InputStream in = open()) {
            return in.readNBytes(count);
        }
    }

    @Override
    public final InputStream open() throws IOException {
        TempFile copy = spool;
        return copy == null ? openOrigin() : Files.newInputStream(copy.path());
    }

    @Override
    public @Nullable Path plainFile() {
        TempFile copy = spool;
        return copy == null ? null : copy.path();
    }

    @Override
    public final synchronized Path seekableFile() throws IOException {
        Path plain = plainFile();
        if (plain != null) {
            return plain;
        }
        TempFile copy = new TempFile();
        try (InputStream in = openOrigin()) {
            byte[] buffer = new byte[1 << 18];
            for (int count = in.read(buffer); count >= 0; count = in.read(buffer)) {
                copy.append(ByteBuffer.wrap(buffer, 0, count));
            }
            copy.finish();
        } catch (IOException | RuntimeException e) {
            copy.close();
            throw e;
        }
        spool = copy;
        return copy.path();
    }

    @Override
    public final long size() {
        TempFile copy = spool;
        return copy == null ? originSize() : copy.size();
    }

    /** Whether the bytes can be read only once. */
    public boolean onePass() {
        return false;
    }

    @Override
    public void close() {
        TempFile copy = spool;
        spool = null;
        if (copy != null) {
            copy.close();
        }
    }
}
