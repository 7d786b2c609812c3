package org.eigenpeel.cluster;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.FileVisitOption;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.eigenpeel.coordinator.api.JobRequest;
import org.eigenpeel.data.Tables;
import org.eigenpeel.data.model.NpyWriter;
import org.eigenpeel.solver.settings.ReadOptions;
import org.jspecify.annotations.Nullable;

/** The local files of one job, under the names that they get in the store. */
final class Uploads {
    private final Path spool;
    private final Map<String, Path> files = new LinkedHashMap<>();

    Uploads(Path spool) {
        this.spool = spool;
    }

    Map<String, Path> files() {
        return files;
    }

    /** What the job request calls input number {@code index}. A pipe is spooled, so that it can be sent again. */
    String add(int index, String input) throws IOException {
        if (input.startsWith(JobRequest.DATA)) {
            return input;
        }
        Path path = Path.of(input);
        if (!input.equals("-") && !Files.isReadable(path)) {
            // This throws what fit would say.
            Tables.open(List.of(input), ReadOptions.DEFAULTS).close();
        }
        // Only the extension matters on the other side: messages give the input its own name back.
        String name = "input-" + index + "/"
                + plain(
                        input.equals("-")
                                ? "stdin"
                                : String.valueOf(
                                        path.toAbsolutePath().normalize().getFileName()));
        if (!input.equals("-") && Files.isDirectory(path)) {
            addParts(name, path);
        } else if (!input.equals("-") && Files.isRegularFile(path)) {
            files.put(name, path);
        } else {
            Path copy = spool.resolve("pipe-" + index);
            try (InputStream pipe = input.equals("-") ? null : Files.newInputStream(path)) {
                Files.copy(pipe == null ? System.in : pipe, copy);
            }
            files.put(name, copy);
        }
        return name;
    }

    private void addParts(String name, Path folder) throws IOException {
        List<Path> parts;
        try (Stream<Path> all = Files.walk(folder, FileVisitOption.FOLLOW_LINKS)) {
            parts = all.filter(Files::isRegularFile).toList();
        }
        for (Path part : parts) {
            StringBuilder partName = new StringBuilder(name);
            folder.relativize(part).forEach(segment -> partName.append('/').append(segment));
            files.put(partName.toString(), part);
        }
    }

    @Nullable
    String add(String name, double @Nullable [][] vectors) throws IOException {
        if (vectors == null) {
            return null;
        }
        NpyWriter.write(spool.resolve(name), vectors);
        files.put(name, spool.resolve(name));
        return name;
    }

    private static String plain(String name) {
        String ascii = name.replaceAll("[^A-Za-z0-9._-]", "_");
        return ascii.substring(Math.max(0, ascii.length() - 100));
    }
}
