package org.eigenpeel.formats;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.nio.file.DirectoryIteratorException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import org.eigenpeel.formats.source.FileSets;
import org.eigenpeel.solver.BadInputException;

/** Lists the files of a folder that may hold data. */
final class Folders {
    private Folders() {}

    /** The files of the folder and its subfolders, in natural order. Of a Delta table, only the live parts. */
    static List<Path> files(Path folder) throws IOException {
        List<Path> files = new ArrayList<>();
        // A partition's folder, or Iceberg's folder of data, may be named without the table around it.
        Path root = folder.toAbsolutePath().normalize();
        while (root.getParent() != null
                && (name(root).contains("=") || name(root).equals("data"))) {
            root = root.getParent();
        }
        add(folder, new HashSet<>(), files, root);
        return files;
    }

    private static void add(Path folder, Set<Path> seen, List<Path> files, Path root) throws IOException {
        if (!seen.add(folder.toRealPath())) {
            throw new BadInputException(folder + " is a link to a folder that was already read. Remove the link.");
        }
        refuseVersioned(folder, root);
        int first = files.size();
        for (Path entry : entries(folder)) {
            if (Files.isDirectory(entry)) {
                add(entry, seen, files, entry);
            } else if (!Files.isRegularFile(entry) || Files.size(entry) > 0 || FileSets.isImage(entry)) {
                // Spark writes an empty file for an empty partition. A broken link is kept, to be reported.
                files.add(entry);
            }
        }
        if (Files.isDirectory(root.resolve(DeltaLog.FOLDER))) {
            DeltaLog.keepLive(root, folder, files.subList(first, files.size()));
        }
    }

    private static void refuseVersioned(Path folder, Path root) throws IOException {
        Path metadata = root.resolve("metadata");
        boolean iceberg = Files.isDirectory(metadata)
                && entries(metadata).stream().anyMatch(file -> name(file).contains(".metadata.json"));
        if (iceberg || Files.isDirectory(root.resolve(".hoodie"))) {
            throw new BadInputException(folder + " belongs to " + (iceberg ? "an Iceberg" : "a Hudi")
                    + " table, whose files also hold rows that were replaced or deleted. Export the table as plain"
                    + " Parquet, or name its live files one by one as the inputs.");
        }
    }

    static List<Path> entries(Path folder) throws IOException {
        Map<String, Path> entries = new TreeMap<>();
        try (DirectoryStream<Path> listing = Files.newDirectoryStream(folder, Folders::mayHoldData)) {
            listing.forEach(entry -> entries.put(naturalKey(name(entry)) + "\0" + name(entry), entry));
        } catch (DirectoryIteratorException e) {
            throw requireNonNull(e.getCause());
        }
        return List.copyOf(entries.values());
    }

    static String name(Path entry) {
        return String.valueOf(entry.getFileName());
    }

    private static boolean mayHoldData(Path entry) {
        String name = name(entry);
        // A partition's folder, such as _year=2020, may start with an underscore, and so may a camera's files.
        boolean marker = name.startsWith("_") && !name.contains("=") && !FileSets.isImage(entry);
        boolean fromWindows = name.equalsIgnoreCase("Thumbs.db") || name.equalsIgnoreCase("desktop.ini");
        return !(marker || fromWindows || name.startsWith(".") || name.endsWith(".crc"));
    }

    /** Pads each run of digits, so that part-2 sorts before part-10. */
    private static String naturalKey(String name) {
        StringBuilder key = new StringBuilder();
        int from = 0;
        while (from < name.length()) {
            int to = from;
            while (to < name.length() && Character.isDigit(name.charAt(to))) {
                to++;
            }
            if (to > from) {
                key.append("0".repeat(Math.max(0, 20 - (to - from))));
            }
            to = Math.max(to, from + 1);
            key.append(name, from, to);
            from = to;
        }
        return key.toString();
    }
}
