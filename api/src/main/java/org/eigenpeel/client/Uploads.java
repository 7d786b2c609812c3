package org.eigenpeel.client;

import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.eigenpeel.formats.Tables;
import org.eigenpeel.formats.model.NpyWriter;
import org.eigenpeel.protocol.http.JobRequest;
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
        List<String> parts = Tables.files(input);
        Path path = Path.of(input);
        Path copy = spool.resolve("pipe-" + index);
        // Only the extension matters on the other side: messages give the input its own name back.
        String name = "input-" + index + "/"
                + plain(String.valueOf(path.toAbsolutePath().normalize().getFileName()));
        if (input.equals("-")) {
            Files.copy(System.in, copy);
            files.put(name, copy);
        } else if (Files.isDirectory(path)) {
            for (String part : parts) {
                files.put(
                        name + "/" + path.relativize(Path.of(part)).toString().replace(File.separatorChar, '/'),
                        readable(part));
            }
        } else if (Files.isRegularFile(readable(input))) {
            files.put(name, path);
        } else {
            try (InputStream pipe = Files.newInputStream(path)) {
                Files.copy(pipe, copy);
            }
            files.put(name, copy);
        }
        return name;
    }

    private static Path readable(String file) {
        if (!Files.isReadable(Path.of(file))) {
            // This throws what fit would say.
            Tables.open(List.of(file), ReadOptions.DEFAULTS).close();
        }
        return Path.of(file);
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
