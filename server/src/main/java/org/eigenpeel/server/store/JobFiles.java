package org.eigenpeel.server.store;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.nio.file.AccessMode;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.eigenpeel.coordinator.job.Job;
import org.eigenpeel.coordinator.job.JobEvent;
import org.eigenpeel.formats.BlockReader;
import org.eigenpeel.formats.Table;
import org.eigenpeel.formats.Tables;
import org.eigenpeel.formats.source.Faults;
import org.eigenpeel.formats.source.Locations;
import org.eigenpeel.protocol.http.JobRequest;
import org.eigenpeel.protocol.http.Refusal;
import org.eigenpeel.solver.BadInputException;
import org.eigenpeel.solver.rows.RowBlock;
import org.eigenpeel.solver.rows.Share;
import org.eigenpeel.solver.settings.ReadOptions;
import org.jspecify.annotations.Nullable;

/** Turns a stored request into the job that an attempt runs, with the paths at which its files lie. */
public final class JobFiles {
    private final JobRecord record;
    private final Store store;
    private final @Nullable DataRoot dataRoot;
    private final UsersNames names = new UsersNames();
    private final DataVersions versions;
    private final List<String> inputs = new ArrayList<>();
    private final @Nullable String truth;
    private final @Nullable String warmStart;
    private final ReadOptions readOptions;

    /** Finds the files, and refuses a name that is no upload of this job and no file under the data root. */
    public static JobFiles locate(JobRecord record, Store store, @Nullable DataRoot dataRoot) {
        return new JobFiles(record, store, dataRoot);
    }

    private JobFiles(JobRecord record, Store store, @Nullable DataRoot dataRoot) {
        this.record = record;
        this.store = store;
        this.dataRoot = dataRoot;
        versions = new DataVersions(record.id(), store, names);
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
        return names.worded(() -> {
            boolean uploaded = !input.startsWith(JobRequest.DATA);
            Path path = uploaded ? upload(input) : dataPath(input);
            names.add(path.toString(), name);
            if (uploaded && input.contains("/")) {
                // For the companions that were uploaded beside it.
                names.add(path.getParent() + "/", name.substring(0, name.lastIndexOf('/') + 1));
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
            names.add(dataRoot.prefix(), JobRequest.DATA);
        }
        Path path = dataRoot.resolve(input);
        versions.watch(input, path);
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
        versions.beginAttempt();
        return names.worded(() -> new Job(
                record.id(), inputs(), readOptions, record.request().settings(), vectors(truth), vectors(warmStart)));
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

    /** The text with each of the job's paths replaced by the name that the user gave. */
    public String inUsersTerms(String text) {
        return names.inUsersTerms(text);
    }

    /**
     * The event as the user should hear it. At the end of an attempt this looks at the {@code data:} files again, and
     * gives a failure if one has changed.
     */
    public JobEvent inUsersTerms(JobEvent event) {
        if (event instanceof JobEvent.Notice notice) {
            return new JobEvent.Notice(inUsersTerms(notice.text()));
        }
        if (event instanceof JobEvent.Finished || event instanceof JobEvent.Failed) {
            try {
                versions.endAttempt();
            } catch (BadInputException | Refusal fault) {
                return new JobEvent.Failed(String.valueOf(fault.getMessage()), fault instanceof BadInputException);
            }
        }
        if (event instanceof JobEvent.Failed failed) {
            return new JobEvent.Failed(inUsersTerms(failed.message()), failed.badInput());
        }
        return event instanceof JobEvent.Finished finished
                ? new JobEvent.Finished(
                        names.inUsersTerms(finished.solution(), record.request().readOptions()))
                : event;
    }
}
