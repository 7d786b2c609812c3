package org.eigenpeel.formats.source;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.eigenpeel.solver.BadInputException;
import org.jspecify.annotations.Nullable;

/** A temporary file that is removed when it is closed, or when the JVM stops first, as on Ctrl-C. */
public final class TempFile implements AutoCloseable {
    private static final Set<Path> LIVE = new HashSet<>();
    private static boolean hooked;
    private static boolean stopping;

    private final Path path;
    private @Nullable FileChannel writer;
    private long size;

    public TempFile() {
        try {
            path = create();
        } catch (IOException e) {
            throw unwritable(e);
        }
    }

    public Path path() {
        return path;
    }

    public long size() {
        return size;
    }

    /** Adds the remaining bytes to the end of the file. */
    public void append(ByteBuffer bytes) {
        try {
            if (writer == null) {
                writer = FileChannel.open(path, StandardOpenOption.APPEND);
            }
            while (bytes.hasRemaining()) {
                size += writer.write(bytes);
            }
        } catch (IOException e) {
            throw unwritable(e);
        }
    }

    /** Gives up the descriptor that {@link #append} holds. */
    public void finish() {
        try {
            if (writer != null) {
                writer.close();
            }
        } catch (IOException e) {
            throw unwritable(e);
        } finally {
            writer = null;
        }
    }

    @Override
    public void close() {
        try {
            finish();
        } finally {
            remove(path);
        }
    }

    private static BadInputException unwritable(IOException cause) {
        return new BadInputException(
                "Cannot write a temporary file in " + System.getProperty("java.io.tmpdir") + " (" + cause.getMessage()
                        + "). If that disk is full, free some space or set java.io.tmpdir to a folder on another.",
                cause);
    }

    private static synchronized Path create() throws IOException {
        if (stopping) {
            throw new IOException("the JVM is stopping");
        }
        if (!hooked) {
            Runtime.getRuntime().addShutdownHook(new Thread(TempFile::removeAll, "eigenpeel-temp-files"));
            hooked = true;
        }
        Path path = Files.createTempFile(Path.of(System.getProperty("java.io.tmpdir")), "eigenpeel-", ".tmp");
        LIVE.add(path);
        return path;
    }

    private static synchronized void remove(Path path) {
        // Windows cannot delete a file that is still being read; that one is left for the hook.
        if (path.toFile().delete()) {
            LIVE.remove(path);
        }
    }

    private static synchronized void removeAll() {
        stopping = true;
        List.copyOf(LIVE).forEach(TempFile::remove);
    }
}
