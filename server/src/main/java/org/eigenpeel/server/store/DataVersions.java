package org.eigenpeel.server.store;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.TreeMap;
import org.eigenpeel.formats.InputVersion;

/** Notices when one of a job's {@code data:} files is no longer as the first attempt found it. */
final class DataVersions {
    /** Among the job's uploads, and deleted with them. */
    private static final String VERSIONS = ".data-versions.json";

    private final String job;
    private final Store store;
    private final UsersNames names;
    private final Map<String, String> dataPaths = new TreeMap<>();
    private volatile Map<String, String> versions = Map.of();

    /** The {@link InputVersion} of each {@code data:} path when the job first started. */
    private record Versions(int formatVersion, Map<String, String> inputs) {}

    DataVersions(String job, Store store, UsersNames names) {
        this.job = job;
        this.store = store;
        this.names = names;
    }

    void watch(String input, Path path) {
        dataPaths.put(input, path.toString());
    }

    /** The first attempt records the versions, and later ones are refused if they differ. */
    void beginAttempt() {
        if (!dataPaths.isEmpty()) {
            versions = firstVersions();
        }
    }

    void endAttempt() {
        if (!versions.isEmpty()) {
            requireUnchanged(versions);
        }
    }

    private Map<String, String> firstVersions() {
        Path file = store.uploads(job).resolve(VERSIONS);
        try {
            if (Files.exists(file)) {
                Map<String, String> first =
                        StoreFiles.readJson(file, Versions.class).inputs();
                requireUnchanged(first);
                return first;
            }
            Map<String, String> now = new TreeMap<>();
            dataPaths.forEach((input, path) -> now.put(input, names.worded(() -> InputVersion.of(path))));
            Files.createDirectories(file.getParent());
            store.publish(file, Store.json(new Versions(StoreFiles.FORMAT_VERSION, now)));
            return now;
        } catch (IOException fault) {
            throw new UncheckedIOException(fault);
        }
    }

    private void requireUnchanged(Map<String, String> first) {
        dataPaths.forEach((input, path) -> {
            if (!names.worded(() -> InputVersion.of(path)).equals(first.get(input))) {
                throw InputVersion.changed(input);
            }
        });
    }
}
