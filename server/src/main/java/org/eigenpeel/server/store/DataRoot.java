package org.eigenpeel.server.store;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.FileVisitOption;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.util.Iterator;
import java.util.stream.Stream;
import org.eigenpeel.formats.source.Locations;
import org.eigenpeel.protocol.http.JobRequest;
import org.eigenpeel.solver.BadInputException;

/** The one folder, or prefix in object storage, whose files a job may name with {@code data:}. */
public final class DataRoot {
    private final Path root;

    public DataRoot(Path folder) {
        if (!Files.isDirectory(folder)) {
            throw new BadInputException("--data-root " + folder
                    + (Locations.isRemote(folder) ? " has no objects that this node may list" : " is not a folder"));
        }
        root = folder.toAbsolutePath().normalize();
    }

    /** The path of {@code data:PATH}, which need not exist. Neither it nor anything below it leads out of the root. */
    Path resolve(String input) {
        String name = input.substring(JobRequest.DATA.length());
        try {
            Path relative = root.getFileSystem().getPath(name);
            if (relative.getRoot() != null || name.startsWith("/")) {
                throw outside(input);
            }
            for (Path segment : relative) {
                if (segment.toString().equals("..")) {
                    throw outside(input);
                }
            }
            Path path = root.resolve(relative).normalize();
            if (!Locations.isRemote(root)) {
                checkLinks(path);
            }
            return path;
        } catch (IOException | InvalidPathException e) {
            throw new BadInputException(
                    input
                            + " cannot be read: it has a loop of links, a name that the file system refuses, or a folder closed to the nodes",
                    e);
        }
    }

    /** Whether a file that an input brings along, such as a .bed's .bim, is inside the root. */
    boolean holds(Path file) {
        try {
            return Locations.isRemote(root)
                    ? file.normalize().startsWith(root)
                    : Files.isRegularFile(file) && file.toRealPath().startsWith(root.toRealPath());
        } catch (IOException unreadable) {
            return false;
        }
    }

    /** What the path of every file under the root starts with. */
    String prefix() {
        return root.toString().replaceFirst("/?$", "/");
    }

    private void checkLinks(Path path) throws IOException {
        // Even whether a file exists outside the root is not for the caller to learn.
        Path existing = path;
        while (!Files.exists(existing, LinkOption.NOFOLLOW_LINKS) && !existing.equals(root)) {
            existing = requireNonNull(existing.getParent());
        }
        Path realRoot = root.toRealPath();
        try (Stream<Path> all =
                Files.walk(existing, existing.equals(path) ? Integer.MAX_VALUE : 0, FileVisitOption.FOLLOW_LINKS)) {
            for (Iterator<Path> entries = all.iterator(); entries.hasNext(); ) {
                check(entries.next(), realRoot);
            }
        } catch (UncheckedIOException fault) {
            throw new IOException(fault);
        }
    }

    private void check(Path entry, Path realRoot) throws IOException {
        String name = JobRequest.DATA + root.relativize(entry);
        if (!Files.exists(entry) || !entry.toRealPath().startsWith(realRoot)) {
            throw outside(name);
        }
        if (!Files.isRegularFile(entry) && !Files.isDirectory(entry)) {
            throw new BadInputException(name + " is a pipe or a device; the nodes read only files and folders");
        }
    }

    private static BadInputException outside(String name) {
        return new BadInputException(
                name
                        + " does not stay inside the nodes' --data-root: absolute paths, '..' and links that lead out of it are refused");
    }
}
