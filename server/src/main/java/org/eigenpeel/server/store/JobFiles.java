package org.eigenpeel.server.store;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.AccessMode;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Supplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.eigenpeel.coordinator.job.Job;
import org.eigenpeel.coordinator.job.JobEvent;
import org.eigenpeel.formats.BlockReader;
import org.eigenpeel.formats.InputVersion;
import org.eigenpeel.formats.Table;
import org.eigenpeel.formats.Tables;
import org.eigenpeel.formats.source.Faults;
import org.eigenpeel.formats.source.Locations;
import org.eigenpeel.protocol.http.JobRequest;
import org.eigenpeel.protocol.http.Refusal;
import org.eigenpeel.solver.BadInputException;
import org.eigenpeel.solver.result.RunFacts;
import org.eigenpeel.solver.result.Solution;
import org.eigenpeel.solver.rows.RowBlock;
import org.eigenpeel.solver.rows.Share;
import org.eigenpeel.solver.settings.ReadOptions;
import org.jspecify.annotations.Nullable;

/** Where a job's files lie, what its user calls them, and whether they have changed. */
public final class JobFiles {
    /** Among the job's uploads, and deleted with them. */
    private static final String VERSIONS = ".data-versions.json";

    private static final int STORAGE_FAILED = 502;

    private final JobRecord record;
    private final Store store;
    private final @Nullable DataRoot dataRoot;
    private final Map<String, String> namesByPath = new HashMap<>();
    private final Map<String, String> dataPaths = new TreeMap<>();
    private final List<String> inputs = new ArrayList<>();
    private final @Nullable String truth;
    private final @Nullable String warmStart;
    private final ReadOptions readOptions;
    private volatile Map<String, String> versions = Map.of();

    /** The {@link InputVersion} of each {@code data:} path when the job first started. */
    private record Versions(int formatVersion, Map<String, String> inputs) {}

    /** Finds the files, and refuses a name that is no upload of this job and no file under the data root. */
    public static JobFiles locate(JobRecord record, Store store, @Nullable DataRoot dataRoot) {
        return new JobFiles(record, store, dataRoot);
    }

    private JobFiles(JobRecord record, Store store, @Nullable DataRoot dataRoot) {
        this.record = record;
        this.store = store;
        this.dataRoot = dataRoot;
        JobRequest request = record.request();
        for (int i = 0; i < request.inputs().size(); i++) {
            inputs.add(locate(request.inputs().get(i), request.names().get(i)));
        }
        truth = locate(request.truth());
        warmStart = locate(request.warmStart());
        ReadOptions given = request.readOptions();
        readOptions = given.toBuilder()
                .labels(locate(given.labels()))
                .columnWeights(locate(given.columnWeights()))
                .weights(locateWeights(given.weights()))
                .build();
    }

    /** A table takes weights for a file only if they hold a separator, so any other text is safe to pass on. */
    private @Nullable String locateWeights(@Nullable String weights) {
        if (weights == null || weights.startsWith(JobRequest.DATA) || isUpload(weights)) {
            return locate(weights);
        }
        if (weights.contains("/") || weights.contains("\\")) {
            throw new BadInputException("--weights '" + weights + "' is no upload and no data: path. If it is a column,"
                    + " give its number, since its name holds a slash");
        }
        return weights;
    }

    private boolean isUpload(String name) {
        try {
            return Files.isRegularFile(store.upload(record.id(), name));
        } catch (BadInputException noUploadsName) {
            return false;
        }
    }

    private @Nullable String locate(@Nullable String input) {
        return input == null ? null : locate(input, input);
    }

    private String locate(String input, String name) {
        return worded(() -> {
            boolean uploaded = !input.startsWith(JobRequest.DATA);
            Path path = uploaded ? upload(input) : dataPath(input);
            namesByPath.putIfAbsent(path.toString(), name);
            if (uploaded && input.contains("/")) {
                // For the companions that were uploaded beside it.
                namesByPath.putIfAbsent(path.getParent() + "/", name.substring(0, name.lastIndexOf('/') + 1));
            }
            for (String needed : Tables.files(path.toString())) {
                Path file = Locations.path(needed);
                if (file.equals(path)) {
                    requireReadable(file);
                }
                boolean inside = (file.startsWith(path) && file.equals(file.normalize()))
                        || (uploaded
                                ? file.normalize().startsWith(store.uploads(record.id()))
                                : requireNonNull(dataRoot).holds(file));
                if (!inside) {
                    throw new BadInputException(name + " needs " + file.getFileName() + ", which is not a file "
                            + (uploaded ? "among the job's uploads" : "inside the nodes' --data-root"));
                }
            }
            return path.toString();
        });
    }

    private static void requireReadable(Path file) {
        try {
            file.getFileSystem().provider().checkAccess(file, AccessMode.READ);
        } catch (IOException fault) {
            throw Faults.unreadable(file.toString(), fault);
        }
    }

    private Path dataPath(String input) {
        if (dataRoot == null) {
            throw new BadInputException(input + " needs nodes that were started with --data-root");
        }
        if (!dataRoot.prefix().equals("/")) {
            namesByPath.putIfAbsent(dataRoot.prefix(), JobRequest.DATA);
        }
        Path path = dataRoot.resolve(input);
        dataPaths.put(input, path.toString());
        return path;
    }

    private Path upload(String input) {
        if (Locations.isRemote(input)) {
            throw new BadInputException(
                    "A job cannot name a bucket; start the nodes with --data-root s3://BUCKET/PREFIX, and use data:PATH");
        }
        Path path = store.upload(record.id(), input);
        if (!Files.exists(path)) {
            throw new BadInputException("Job " + record.id() + " has no upload '" + input
                    + "'; upload it first, or name a file under the nodes' --data-root as data:PATH");
        }
        return path;
    }

    /** The inputs, by paths that hold on every node. */
    public List<String> inputs() {
        return List.copyOf(inputs);
    }

    /** The job's options, with such paths for the files that they name. */
    public ReadOptions readOptions() {
        return readOptions;
    }

    /**
     * The job for an attempt that starts now. This reads the truth and the warm start, and refuses data that is not as
     * the first attempt found it.
     */
    public Job job() {
        if (!dataPaths.isEmpty()) {
            versions = firstVersions();
        }
        return worded(() -> new Job(
                record.id(), inputs(), readOptions, record.request().settings(), vectors(truth), vectors(warmStart)));
    }

    private Map<String, String> firstVersions() {
        Path file = store.uploads(record.id()).resolve(VERSIONS);
        try {
            if (Files.exists(file)) {
                Map<String, String> first =
                        StoreFiles.readJson(file, Versions.class).inputs();
                requireUnchanged(first);
                return first;
            }
            Map<String, String> now = new TreeMap<>();
            dataPaths.forEach((input, path) -> now.put(input, worded(() -> InputVersion.of(path))));
            Files.createDirectories(file.getParent());
            store.publish(file, Store.json(new Versions(StoreFiles.FORMAT_VERSION, now)));
            return now;
        } catch (IOException fault) {
            throw new UncheckedIOException(fault);
        }
    }

    private void requireUnchanged(Map<String, String> first) {
        dataPaths.forEach((input, path) -> {
            if (!worded(() -> InputVersion.of(path)).equals(first.get(input))) {
                throw InputVersion.changed(input);
            }
        });
    }

    private static double @Nullable [][] vectors(@Nullable String path) {
        if (path == null) {
            return null;
        }
        List<double[]> vectors = new ArrayList<>();
        try (Table table = Tables.open(List.of(path), ReadOptions.DEFAULTS);
                BlockReader reader = table.read(Share.WHOLE)) {
            for (RowBlock block = reader.next(); block != null; block = reader.next()) {
                long bytes = (long) (vectors.size() + block.rows()) * block.columns() * Double.BYTES;
                if (bytes > Runtime.getRuntime().maxMemory() / 4) {
                    throw new BadInputException(
                            path + " holds more vectors than the coordinator has memory for; it should be K x d");
                }
                for (int row = 0; row < block.rows(); row++) {
                    double[] vector = new double[block.columns()];
                    block.copyRow(row, vector);
                    vectors.add(vector);
                }
            }
        }
        return vectors.toArray(double[][]::new);
    }

    private <T> T worded(Supplier<T> step) {
        try {
            return step.get();
        } catch (BadInputException fault) {
            throw new BadInputException(inUsersTerms(String.valueOf(fault.getMessage())), fault);
        } catch (UncheckedIOException outage) {
            // As it is, this would be reported as a fault of the store.
            throw new Refusal(STORAGE_FAILED, inUsersTerms(String.valueOf(outage.getMessage())));
        }
    }

    /** The text with each of the job's paths replaced by the name that the user gave. */
    public String inUsersTerms(String text) {
        String paths = namesByPath.keySet().stream()
                .sorted(Comparator.comparingInt(String::length).reversed())
                .map(Pattern::quote)
                .collect(Collectors.joining("|"));
        return paths.isEmpty()
                ? text
                : Pattern.compile("(" + paths + ")(/?)").matcher(text).replaceAll(match -> {
                    String name = requireNonNull(namesByPath.get(match.group(1)));
                    return Matcher.quoteReplacement(name.endsWith("/") ? name : name + match.group(2));
                });
    }

    /**
     * The event as the user should hear it. At the end of an attempt this looks at the {@code data:} files again, and
     * gives a failure if one has changed.
     */
    public JobEvent inUsersTerms(JobEvent event) {
        if (event instanceof JobEvent.Notice notice) {
            return new JobEvent.Notice(inUsersTerms(notice.text()));
        }
        if ((event instanceof JobEvent.Finished || event instanceof JobEvent.Failed) && !versions.isEmpty()) {
            try {
                requireUnchanged(versions);
            } catch (BadInputException | Refusal fault) {
                return new JobEvent.Failed(String.valueOf(fault.getMessage()), fault instanceof BadInputException);
            }
        }
        if (event instanceof JobEvent.Failed failed) {
            return new JobEvent.Failed(inUsersTerms(failed.message()), failed.badInput());
        }
        return event instanceof JobEvent.Finished finished
                ? new JobEvent.Finished(inUsersTerms(finished.solution()))
                : event;
    }

    private Solution inUsersTerms(Solution found) {
        RunFacts run = found.run();
        ReadOptions given = record.request().readOptions();
        return new Solution(
                found.rows(),
                found.columnNames(),
                found.imageShape(),
                found.eigenvalues(),
                found.components(),
                found.mean(),
                found.scale(),
                found.totalVariance(),
                found.residuals(),
                found.converged(),
                found.shortfall(),
                found.metricM(),
                found.metricE(),
                new RunFacts(
                        run.rounds(),
                        run.groups(),
                        run.nodes(),
                        run.bytesSent(),
                        run.bytesSentMax(),
                        run.readSeconds(),
                        run.solveSeconds(),
                        run.totalSeconds(),
                        inUsersTerms(run.plan()),
                        run.notices().stream().map(this::inUsersTerms).toList(),
                        run.history()),
                found.settings(),
                found.readOptions().toBuilder()
                        .labels(given.labels())
                        .weights(given.weights())
                        .columnWeights(given.columnWeights())
                        .build(),
                found.variances());
    }
}
