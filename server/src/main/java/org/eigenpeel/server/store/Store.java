package org.eigenpeel.server.store;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.time.Duration;
import java.time.Instant;
import java.util.Arrays;
import java.util.Optional;
import java.util.UUID;
import java.util.regex.Pattern;
import org.eigenpeel.protocol.http.JobIds;
import org.eigenpeel.protocol.http.Json;
import org.eigenpeel.protocol.http.Refusal;
import org.eigenpeel.solver.BadInputException;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The store as any node may use it: to take uploads and to read results. Only the holder of the current {@link Term}
 * changes jobs.
 *
 * <pre>
 * store.json                 the format version
 * id                         tells this store from others
 * scratch/                   files being written, which are renamed into place when whole
 * members/HOST:PORT          rewritten every second by each member
 * uploads/ID/                a job's files, until it is over
 * state/term-N/lease         rewritten every second by the coordinator
 * state/term-N/jobs/ID/      job.json, started, outcome.json
 *                            attempt-A/: checkpoint-ROUND, saved-by-A, model/
 * </pre>
 */
public final class Store {
    /** A coordinator that has not renewed its lease for this long has lost its claim. */
    public static final Duration LEASE = Duration.ofSeconds(5);

    private static final Pattern UPLOAD_SEGMENT = Pattern.compile("(?!\\.\\.?$)[^\\\\\\p{Cntrl}]{1,200}");
    private static final String TERM = "term-";

    private static final Logger LOG = LoggerFactory.getLogger(Store.class);

    private final Path root;
    private volatile @Nullable Refusal fault;

    private record Version(int formatVersion) {}

    /** Writes a file or a folder at the path that it is given. */
    interface Content {
        void writeTo(Path draft) throws IOException;
    }

    private Store(Path root) {
        this.root = root;
    }

    /** Opens the store, which is made if the folder is new. Several nodes may do so at once. */
    public static Store open(Path folder) {
        Store store = new Store(folder.toAbsolutePath().normalize());
        try {
            store.prepare();
        } catch (IOException e) {
            throw new BadInputException("Cannot use " + folder + " as the store: " + e, e);
        }
        return store;
    }

    private void prepare() throws IOException {
        Path version = root.resolve("store.json");
        if (Files.exists(version)) {
            StoreFiles.readJson(version, Version.class);
        } else if (Files.isDirectory(root.resolve("uploads")) && !Files.exists(version)) {
            // The clean-up would take somebody's own files for abandoned uploads.
            throw new IOException("it has a folder 'uploads' but is no store; give an empty folder");
        }
        Files.createDirectories(scratchFolder());
        publishOnce(version, json(new Version(StoreFiles.FORMAT_VERSION)));
        publishOnce(
                root.resolve("id"),
                draft -> Files.writeString(draft, UUID.randomUUID().toString()));
        Files.createDirectories(uploadsFolder());
        Files.createDirectories(membersFolder());
        publishOnce(
                root.resolve("state"),
                draft -> Files.createDirectories(draft.resolve(TERM + 0).resolve("jobs")));
        now();
    }

    private void publishOnce(Path target, Content content) throws IOException {
        try {
            if (!Files.exists(target)) {
                publish(target, content);
            }
        } catch (IOException e) {
            if (!Files.exists(target)) {
                throw e;
            }
        }
    }

    /** What tells this store from any other, wherever it is mounted. */
    public String id() {
        try {
            return Files.readString(root.resolve("id"));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
    /** Where a job's upload of this name lies, which is always inside the job's own folder. */
    public Path upload(String id, String name) {
        Path folder = uploads(id);
        try {
            Path file = folder.resolve(name).normalize();
            if (name.length() <= 1000
                    && Arrays.stream(name.split("/", -1)).allMatch(UPLOAD_SEGMENT.asMatchPredicate())
                    && file.startsWith(folder)) {
                return file;
            }
        } catch (InvalidPathException e) {
            throw new BadInputException(
                    "The store's file system cannot hold the name '" + name + "'; rename the file", e);
        }
        throw new BadInputException(
                "'" + name + "' cannot name an upload: use a relative path without '.', '..' or '\\'");
    }

    /** Gives a finished {@link #draft} its place among the uploads, in place of an earlier try. */
    public void keepUpload(Path draft, Path upload) throws IOException {
        for (Path above = upload; above != null && above.startsWith(uploadsFolder()); above = above.getParent()) {
            if (above.equals(upload) ? Files.isDirectory(above) : Files.isRegularFile(above)) {
                throw new BadInputException(
                        "'" + StoreFiles.name(above) + "' cannot be both a file and a folder of uploads");
            }
        }
        Files.createDirectories(upload.getParent());
        Files.move(draft, upload, StandardCopyOption.ATOMIC_MOVE);
    }

    /** A new name to write under. */
    public Path draft() {
        return scratchFolder().resolve("draft-" + UUID.randomUUID());
    }

    /** Tries a small write, and logs a change in {@link #fault}. */
    public void probe() {
        Refusal found = null;
        try {
            Path draft = draft();
            try {
                Files.write(draft, new byte[1]);
            } finally {
                Files.deleteIfExists(draft);
            }
        } catch (IOException e) {
            found = Refusal.of(e);
        }
        if ((found == null) != (fault == null)) {
            LOG.warn("{}", found == null ? "The store takes writes again" : found.reason());
        }
        fault = found;
    }

    /** Why the last probe failed, or null. */
    public @Nullable Refusal fault() {
        return fault;
    }

    public long freeBytes() throws IOException {
        return Files.getFileStore(root).getUsableSpace();
    }

    /** The model folder of a job that is done. It moves when another coordinator takes over. */
    public Path result(String id) throws IOException {
        return term(currentTerm()).model(id);
    }

    /**
     * Takes the jobs over from the last coordinator, unless it is still at work. Its folder is renamed, so that none of
     * the paths that it knows lead anywhere; of several that try at once, one succeeds.
     */
    public Optional<Term> claim() throws IOException {
        int last = currentTerm();
        try {
            Path lease = term(last).lease();
            if (Files.exists(lease) && age(lease).compareTo(LEASE) < 0) {
                return Optional.empty();
            }
            term(last).renew();
            StoreFiles.rename(termFolder(last), termFolder(last + 1));
            return Optional.of(term(last + 1));
        } catch (IOException e) {
            if (currentTerm() > last) {
                return Optional.empty();
            }
            throw e;
        }
    }

    int currentTerm() throws IOException {
        return StoreFiles.highest(root.resolve("state"), TERM);
    }

    private Term term(int number) {
        return new Term(this, number, termFolder(number));
    }

    private Path termFolder(int number) {
        return root.resolve("state").resolve(TERM + number);
    }

    Path uploads(String id) {
        return uploadsFolder().resolve(JobIds.check(id));
    }

    Path uploadsFolder() {
        return root.resolve("uploads");
    }

    Path membersFolder() {
        return root.resolve("members");
    }

    Path scratchFolder() {
        return root.resolve("scratch");
    }

    /** Writes {@code target} whole or not at all. */
    void publish(Path target, Content content) throws IOException {
        Path draft = draft();
        try {
            content.writeTo(draft);
            StoreFiles.publish(draft, target);
        } finally {
            StoreFiles.delete(draft);
        }
    }

    static Content json(Object value) {
        return draft -> Files.writeString(draft, Json.write(value) + "\n", StandardOpenOption.CREATE_NEW);
    }

    Duration age(Path path) throws IOException {
        Instant changed = Files.getLastModifiedTime(path).toInstant();
        return Duration.between(changed, now());
    }

    /** The time by the clock that stamps the store's files, which on a network share is not this node's. */
    private Instant now() throws IOException {
        Path probe = Files.createFile(draft());
        try {
            return Files.getLastModifiedTime(probe).toInstant();
        } finally {
            Files.delete(probe);
        }
    }
}
