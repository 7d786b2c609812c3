package org.eigenpeel.server.store;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.util.List;
import java.util.stream.Stream;
import org.eigenpeel.protocol.http.Json;
import org.eigenpeel.solver.BadInputException;

/** The few file operations that the store is made of. */
final class StoreFiles {
    /** Of the store's JSON files. */
    static final int FORMAT_VERSION = 1;

    private StoreFiles() {}

    /**
     * Makes a finished file or folder appear under a name that is not yet taken. It never makes the target's parent: a
     * parent that has been renamed away is how a superseded writer is stopped.
     */
    static void publish(Path finished, Path target) throws IOException {
        try (Stream<Path> all = Files.walk(finished)) {
            for (Path file : all.filter(Files::isRegularFile).toList()) {
                try (FileChannel channel = FileChannel.open(file, StandardOpenOption.WRITE)) {
                    channel.force(true);
                }
            }
        }
        syncFolder(finished);
        rename(finished, target);
    }

    static void rename(Path from, Path to) throws IOException {
        if (Files.exists(to, LinkOption.NOFOLLOW_LINKS)) {
            throw new FileAlreadyExistsException(to.toString());
        }
        Files.move(from, to, StandardCopyOption.ATOMIC_MOVE);
        syncFolder(requireNonNull(to.getParent()));
    }

    private static void syncFolder(Path folder) {
        try (FileChannel channel = FileChannel.open(folder)) {
            channel.force(true);
        } catch (IOException e) {
            // Windows and some network shares cannot sync a folder; the rename is atomic all the same.
        }
    }

    static List<Path> list(Path folder) throws IOException {
        try (Stream<Path> entries = Files.list(folder)) {
            return entries.sorted().toList();
        }
    }

    /** The highest N among the entries named {@code prefix + N}, or 0. */
    static int highest(Path folder, String prefix) throws IOException {
        return list(folder).stream()
                .map(StoreFiles::name)
                .filter(name -> name.matches(prefix + "\\d{1,9}"))
                .mapToInt(name -> Integer.parseInt(name.substring(prefix.length())))
                .max()
                .orElse(0);
    }

    static String name(Path path) {
        return String.valueOf(path.getFileName());
    }

    static void delete(Path path) throws IOException {
        if (Files.isDirectory(path, LinkOption.NOFOLLOW_LINKS)) {
            for (Path entry : list(path)) {
                delete(entry);
            }
        }
        Files.deleteIfExists(path);
    }

    static <T> T readJson(Path file, Class<T> type) throws IOException {
        JsonNode tree = Json.MAPPER.readTree(Files.readAllBytes(file));
        checkVersion(file, tree.path("format_version").asInt(), FORMAT_VERSION);
        return Json.MAPPER.treeToValue(tree, type);
    }

    static void checkVersion(Path file, int version, int newest) throws IOException {
        if (version > newest) {
            throw new BadInputException(file + " has format version " + version + ", and this release reads up to "
                    + newest + "; upgrade this node, or give it another --store");
        }
        if (version < 1) {
            throw new IOException(file + " is damaged: it has no format version");
        }
    }
}
