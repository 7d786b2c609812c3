package org.eigenpeel.formats.model;

import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A hidden folder where files are written before they are published. It vanishes on closing, and on Ctrl-C. */
final class Draft implements AutoCloseable {
    static final String PREFIX = ".eigenpeel-draft-";

    private final Path folder;
    private final @Nullable FolderLock lock;
    private final Thread onExit = new Thread(this::discard, "eigenpeel-draft");
    private boolean discarded;

    /** The renames that put a draft in its place. */
    interface Publication {
        void run() throws IOException;
    }

    private Draft(Path folder, @Nullable FolderLock lock) {
        this.folder = folder;
        this.lock = lock;
    }

    static Draft in(Path parent) throws IOException {
        return in(parent, null);
    }

    /** A draft inside a model folder, which keeps other writers out of that folder until the draft is gone. */
    static Draft locking(Path modelFolder) throws IOException {
        return in(modelFolder, FolderLock.take(modelFolder));
    }

    private static Draft in(Path parent, @Nullable FolderLock lock) throws IOException {
        // Not createTempDirectory, whose owner-only permissions would be published with the folder.
        Draft draft = new Draft(parent.resolve(PREFIX + Long.toHexString(new SplittableRandom().nextLong())), lock);
        try {
            draft.create();
        } catch (IOException fault) {
            draft.close();
            throw fault;
        }
        return draft;
    }

    private synchronized void create() throws IOException {
        try {
            Runtime.getRuntime().addShutdownHook(onExit);
        } catch (IllegalStateException exiting) {
            // The caller may be saving from a shutdown hook of its own, which is worth the risk of a leftover draft.
        }
        Files.createDirectory(folder);
    }

    Path folder() {
        return folder;
    }

    /** Puts the files on the disk. That is slow, and needed only before they replace others, which a power cut could lose. */
    void sync() throws IOException {
        for (Path file : entries(folder)) {
            try (FileChannel channel = FileChannel.open(file, StandardOpenOption.WRITE)) {
                channel.force(false);
            }
        }
    }

    /** A Ctrl-C either prevents the renames or waits for them. */
    synchronized void publish(Publication renames) throws IOException {
        if (discarded) {
            throw new IOException("interrupted");
        }
        renames.run();
    }

    @Override
    public void close() {
        discard();
        try {
            Runtime.getRuntime().removeShutdownHook(onExit);
        } catch (IllegalStateException exiting) {
            // The hook runs, and finds nothing left to do.
        }
    }

    private synchronized void discard() {
        discarded = true;
        remove(folder);
        if (lock != null) {
            lock.close();
        }
    }

    /** Removes a draft if it can. The rename comes first, so that its writer can neither add to it nor publish half. */
    static void remove(Path draft) {
        try {
            if (Files.isDirectory(draft, LinkOption.NOFOLLOW_LINKS)) {
                Path claimed = Files.move(draft, draft.resolveSibling(draft.getFileName() + "x"));
                for (Path file : entries(claimed)) {
                    Files.delete(file);
                }
                Files.delete(claimed);
            }
        } catch (IOException stuck) {
            // A leftover draft harms nothing, and must not hide the outcome of the write.
        }
    }

    static List<Path> entries(Path folder) throws IOException {
        try (Stream<Path> entries = Files.list(folder)) {
            return entries.sorted().toList();
        }
    }

    /** The place that a path stands for once symbolic links are followed, also when nothing is there yet. */
    static Path follow(Path path) throws IOException {
        Path place = path.toAbsolutePath();
        for (int links = 0; !Files.exists(place) && Files.isSymbolicLink(place); links++) {
            if (links == 40) {
                throw new IOException("its symbolic links form a loop");
            }
            place = place.resolveSibling(Files.readSymbolicLink(place));
        }
        if (Files.exists(place)) {
            return place.toRealPath();
        }
        Path parent = place.getParent();
        return parent == null
                ? place
                : follow(parent).resolve(place.getFileName()).normalize();
    }

    /** The cause in words; the JDK's own message is often only a path. */
    static String reason(IOException fault) {
        if (fault instanceof AccessDeniedException) {
            return "permission denied";
        }
        if (fault instanceof NoSuchFileException) {
            return "no such file or folder";
        }
        if (fault instanceof FileSystemException named && named.getReason() != null) {
            return named.getReason();
        }
        return fault.getMessage() == null ? fault.toString() : fault.getMessage();
    }
}
