package org.eigenpeel.client;

import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.eigenpeel.coordinator.job.Job;
import org.eigenpeel.formats.Tables;
import org.eigenpeel.formats.model.NpyWriter;
import org.eigenpeel.formats.source.Locations;
import org.eigenpeel.protocol.http.JobRequest;
import org.eigenpeel.solver.BadInputException;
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

    /** The request for a job, with the names of uploads in place of its local files. */
    JobRequest request(Job job) throws IOException {
        List<String> inputs = new ArrayList<>();
        List<String> names = new ArrayList<>();
        for (String input : job.inputs()) {
            String table = table(input);
            // x.bed, x.bim and x.fam together name one table.
            if (table.equals(input) || !job.inputs().contains(table)) {
                inputs.add(addUnder("input-" + (inputs.size() + 1), table));
                names.add(table.equals("-") ? "standard input" : table);
            }
        }
        ReadOptions given = job.readOptions();
        String weights = given.weights();
        boolean weightsInFile = weights != null
                && (Locations.isRemote(weights) || (weights.matches(".*[/\\\\].*") && new File(weights).exists()));
        return new JobRequest(
                inputs,
                names,
                add("truth.npy", job.truth()),
                add("warm-start.npy", job.warmStart()),
                job.settings(),
                given.toBuilder()
                        .labels(addIfGiven("labels", given.labels()))
                        .columnWeights(addIfGiven("column-weights", given.columnWeights()))
                        .weights(weightsInFile ? addIfGiven("weights", weights) : weights)
                        .build());
    }

    /** The input itself, or the file whose companion or common prefix it is. */
    private static String table(String input) {
        boolean local = !input.startsWith(JobRequest.DATA) && !Locations.isRemote(input);
        return local && !Files.isDirectory(Locations.path(input))
                ? Tables.files(input).get(0)
                : input;
    }

    private @Nullable String addIfGiven(String folder, @Nullable String input) throws IOException {
        return input == null ? null : addUnder(folder, input);
    }

    /** What the request calls the input. A pipe is spooled, so that it can be sent again. */
    private String addUnder(String folder, String input) throws IOException {
        if (input.startsWith(JobRequest.DATA)) {
            return input;
        }
        if (Locations.isRemote(input)) {
            throw new BadInputException("A job on a cluster cannot name a bucket. Start the nodes with --data-root"
                    + " s3://BUCKET/PREFIX and use data:PATH, or run fit");
        }
        List<String> needed = Tables.files(input);
        Path path = Locations.path(input);
        Path copy = spool.resolve("pipe-" + folder);
        String own = String.valueOf(path.toAbsolutePath().normalize().getFileName());
        String name = folder + "/" + plain(own, own);
        if (input.equals("-")) {
            Files.copy(System.in, copy);
            files.put(name, copy);
        } else if (Files.isDirectory(path)) {
            for (String part : needed) {
                files.put(
                        name + "/" + path.relativize(Path.of(part)).toString().replace(File.separatorChar, '/'),
                        readable(part));
            }
        } else if (Files.isRegularFile(readable(input))) {
            for (String file : needed) {
                files.put(folder + "/" + plain(String.valueOf(Path.of(file).getFileName()), own), readable(file));
            }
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

    private @Nullable String add(String name, double @Nullable [][] vectors) throws IOException {
        if (vectors == null) {
            return null;
        }
        NpyWriter.write(spool.resolve(name), vectors);
        files.put(name, spool.resolve(name));
        return name;
    }

    /** A name that any store can hold. A file and its companions are changed alike, so that their stems still match. */
    private static String plain(String name, String input) {
        String excess = input.substring(0, Math.max(0, input.length() - 100));
        return name.substring(name.startsWith(excess) ? excess.length() : 0).replaceAll("[^A-Za-z0-9._-]", "_");
    }
}
