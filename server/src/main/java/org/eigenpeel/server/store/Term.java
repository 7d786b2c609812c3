package org.eigenpeel.server.store;

import com.fasterxml.jackson.core.JacksonException;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.eigenpeel.formats.model.ModelFolder;
import org.eigenpeel.protocol.http.JobIds;
import org.eigenpeel.protocol.http.JobState;
import org.eigenpeel.solver.BadInputException;
import org.eigenpeel.solver.result.Checkpoint;
import org.eigenpeel.solver.result.Solution;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * One coordinator's right to change jobs. Every change goes through the term's folder, so all of them fail
 * once a successor has {@linkplain Store#claim renamed that folder}, however long the holder was frozen in between. A new
 * attempt shuts out the one before it in the same way.
 */
public final class Term {
    private static final Logger LOG = LoggerFactory.getLogger(Term.class);
    private static final String ATTEMPT = "attempt-";
    private static final String CHECKPOINT = "checkpoint-";
    private static final String SAVED_BY = "saved-by-";
    private static final String STARTED = "started";
    private static final String JOB = "job.json";
    private static final String OUTCOME = "outcome.json";
    private static final String MODEL = "model";
    private static final Duration UNCLAIMED_UPLOAD = Duration.ofHours(24);
    private static final Duration ABANDONED_DRAFT = Duration.ofHours(1);

    private final Store store;
    private final int number;
    private final Path folder;

    Term(Store store, int number, Path folder) {
        this.store = store;
        this.number = number;
        this.folder = folder;
    }

    public int number() {
        return number;
    }

    /** Shows that the holder is at work; false if another coordinator has taken over. */
    public boolean renew() throws IOException {
        try {
            // Truncating stamps the file, and needs no free space.
            Files.write(lease(), new byte[0]);
            return true;
        } catch (IOException e) {
            if (store.currentTerm() > number) {
                return false;
            }
            throw e;
        }
    }

    /** Lets a successor start at once. */
    public void release() throws IOException {
        Files.deleteIfExists(lease());
    }

    /** All jobs in the order of their submission. One whose files are damaged is left out, so that the rest can run. */
    public List<StoredJob> jobs() throws IOException {
        List<StoredJob> jobs = new ArrayList<>();
        for (Path job : StoreFiles.list(folder.resolve("jobs"))) {
            try {
                JobRecord accepted = StoreFiles.readJson(job.resolve(JOB), JobRecord.class);
                Path ending = job.resolve(OUTCOME);
                Outcome outcome = Files.exists(ending) ? StoreFiles.readJson(ending, Outcome.class) : null;
                int attempt = StoreFiles.highest(job, ATTEMPT);
                int round = attempt == 0 ? 0 : StoreFiles.highest(job.resolve(ATTEMPT + attempt), CHECKPOINT);
                int savedBy = attempt == 0 ? 0 : StoreFiles.highest(job.resolve(ATTEMPT + attempt), SAVED_BY);
                Path stamp = job.resolve(STARTED);
                Instant started =
                        Files.exists(stamp) ? Files.getLastModifiedTime(stamp).toInstant() : null;
                jobs.add(new StoredJob(accepted, attempt, round, savedBy, started, outcome));
            } catch (IOException e) {
                LOG.error("Leaving out {}, which cannot be read: {}", job, e.toString());
            }
        }
        jobs.sort(Comparator.comparingLong(job -> job.accepted().sequence()));
        return jobs;
    }

    public void add(JobRecord job) throws IOException {
        store.publish(
                job(job.id()),
                draft -> Store.json(job).writeTo(Files.createDirectory(draft).resolve(JOB)));
    }

    /** Starts attempt number {@code attempt}, and gives the last sound checkpoint of those before it. It may be repeated. */
    public @Nullable Checkpoint begin(String id, int attempt) throws IOException {
        Path own = attempt(id, attempt);
        int last = StoreFiles.highest(job(id), ATTEMPT);
        if (last > attempt) {
            throw new FileAlreadyExistsException(own.toString());
        }
        if (last == 0) {
            Files.write(job(id).resolve(STARTED), new byte[0]);
            Files.createDirectory(own);
            return null;
        }
        if (last < attempt) {
            StoreFiles.rename(attempt(id, last), own);
        }
        StoreFiles.delete(own.resolve(MODEL));
        int round = StoreFiles.highest(own, CHECKPOINT);
        try {
            return round == 0 ? null : CheckpointFile.read(own.resolve(CHECKPOINT + round));
        } catch (IOException e) {
            LOG.warn("Job {} starts afresh, as its checkpoint cannot be read: {}", id, e.toString());
            return null;
        }
    }

    /** Saves a checkpoint, and then deletes the earlier ones. */
    public void save(String id, int attempt, Checkpoint checkpoint) throws IOException {
        Path file = attempt(id, attempt).resolve(CHECKPOINT + checkpoint.round());
        if (!Files.exists(file)) {
            store.publish(file, draft -> CheckpointFile.write(draft, checkpoint));
        }
        deleteAllBut(attempt(id, attempt), file);
        Files.createFile(file.resolveSibling(SAVED_BY + attempt));
    }

    /** Writes the result. It counts only once the job's {@link #end} names this attempt. */
    public void saveResult(String id, int attempt, Solution solution) throws IOException {
        // The queue waits for an IOException to pass, so only a fault of the store may be one.
        if (!Stream.concat(
                        Stream.of(solution.eigenvalues(), solution.mean(), solution.scale()),
                        Stream.of(solution.components()))
                .flatMapToDouble(Arrays::stream)
                .allMatch(Double::isFinite)) {
            throw new IllegalStateException("the result holds NaN or infinity");
        }
        Path model = attempt(id, attempt).resolve(MODEL);
        try {
            if (!Files.exists(model)) {
                store.publish(model, draft -> ModelFolder.write(draft, solution, null));
            }
        } catch (BadInputException | UncheckedIOException e) {

            if (e.getCause() instanceof IOException cause && !(cause instanceof JacksonException)) {
                throw cause;
            }
            throw new IllegalStateException(e);
        }
    }

    /** Records how a job ended, unless that is on record, and gives the record. A cancelled job makes room if it must. */
    public Outcome end(String id, Outcome outcome) throws IOException {
        Path file = job(id).resolve(OUTCOME);
        if (Files.exists(file)) {
            return StoreFiles.readJson(file, Outcome.class);
        }
        try {
            store.publish(file, Store.json(outcome));
        } catch (IOException e) {
            if (outcome.state() != JobState.CANCELLED) {
                throw e;
            }
            tidy(id, outcome);
            store.publish(file, Store.json(outcome));
        }
        return outcome;
    }

    /** Deletes what a job that is over no longer needs: uploads, checkpoints, and any result that does not count. */
    public void tidy(String id, Outcome outcome) throws IOException {
        Path last = attempt(id, StoreFiles.highest(job(id), ATTEMPT));
        if (Files.exists(last)) {
            deleteAllBut(last, outcome.state() == JobState.DONE ? last.resolve(MODEL) : null);
        }
        discard(store.uploads(id));
    }

    public void forget(String id) throws IOException {
        discard(store.uploads(id));
        discard(job(id));
    }

    /** Deletes old uploads that are not of the {@code unfinished} jobs, and what a killed node was writing. */
    public void sweep(Set<String> unfinished) throws IOException {
        for (Path uploads : StoreFiles.list(store.uploadsFolder())) {
            if (!unfinished.contains(StoreFiles.name(uploads)) && olderThan(UNCLAIMED_UPLOAD, uploads)) {
                discard(uploads);
            }
        }
        for (Path draft : StoreFiles.list(store.scratchFolder())) {
            if (StoreFiles.name(draft).contains("draft-") && olderThan(ABANDONED_DRAFT, draft)) {
                discard(draft);
            }
        }
    }

    private boolean olderThan(Duration age, Path path) throws IOException {
        try {
            return store.age(path).compareTo(age) > 0;
        } catch (NoSuchFileException e) {
            return false;
        }
    }

    /** Deletes by way of the term's folder, so that a superseded coordinator deletes nothing. */
    private synchronized void discard(Path path) throws IOException {
        if (Files.exists(path)) {
            Path bin = folder.resolve("bin");
            StoreFiles.delete(bin);
            StoreFiles.rename(path, bin);
            StoreFiles.delete(bin);
        }
    }

    private static void deleteAllBut(Path attempt, @Nullable Path keep) throws IOException {
        for (Path entry : StoreFiles.list(attempt)) {
            if (!entry.equals(keep)) {
                StoreFiles.delete(entry);
            }
        }
    }

    Path model(String id) throws IOException {
        return attempt(
                        id,
                        StoreFiles.readJson(job(id).resolve(OUTCOME), Outcome.class)
                                .attempt())
                .resolve(MODEL);
    }

    Path lease() {
        return folder.resolve("lease");
    }

    private Path job(String id) {
        return folder.resolve("jobs").resolve(JobIds.check(id));
    }

    private Path attempt(String id, int attempt) {
        return job(id).resolve(ATTEMPT + attempt);
    }
}
