package org.eigenpeel.server.store;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.time.Duration;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.apache.commons.io.file.PathUtils;
import org.eigenpeel.coordinator.job.Job;
import org.eigenpeel.formats.model.ModelFolder;
import org.eigenpeel.protocol.http.JobState;
import org.eigenpeel.protocol.http.Refusal;
import org.eigenpeel.solver.BadInputException;
import org.eigenpeel.solver.result.Checkpoint;
import org.eigenpeel.solver.settings.Method;
import org.eigenpeel.solver.settings.Missing;
import org.eigenpeel.solver.settings.ReadOptions;
import org.eigenpeel.solver.settings.SolverSettings;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class StoreTest {
    private static final Outcome DONE = Outcome.of(JobState.DONE, 1, 7, List.of("a notice"), null, Instant.EPOCH);

    @TempDir
    Path root;

    private Store store;
    private Term term;

    @BeforeEach
    void open() throws IOException {
        store = Store.open(root);
        term = store.claim().orElseThrow();
        term.add(Samples.job("a", 1));
    }

    private Term takeOver() throws IOException {
        age(root.resolve("state/term-" + store.currentTerm() + "/lease"), Store.LEASE.plusSeconds(1));
        return store.claim().orElseThrow();
    }

    private static void age(Path path, Duration age) throws IOException {
        Files.setLastModifiedTime(path, FileTime.from(Instant.now().minus(age)));
    }

    private Path upload(String id) throws IOException {
        Path file = store.upload(id, "rows.csv");
        store.keepUpload(Files.writeString(store.draft(), "1,2"), file);
        return file;
    }

    private List<String> files() throws IOException {
        try (Stream<Path> all = Files.walk(root)) {
            return all.filter(Files::isRegularFile)
                    .map(file -> root.relativize(file).toString().replace('\\', '/'))
                    .sorted()
                    .toList();
        }
    }

    @Test
    void aCoordinatorAtWorkIsNotSuperseded() throws IOException {
        assertThat(store.claim()).isEmpty();
        assertThat(term.renew()).isTrue();

        term.release();

        assertThat(store.claim()).map(Term::number).contains(2);
    }

    @Test
    void aSupersededCoordinatorChangesNothing() throws IOException {
        upload("a");
        term.begin("a", 1);
        term.save("a", 1, Samples.checkpoint(5));
        Term successor = takeOver();
        successor.add(Samples.job("b", 2));
        age(upload("b").getParent(), Duration.ofDays(2));
        List<String> before = files();

        assertThat(term.renew()).isFalse();
        assertThatThrownBy(() -> term.add(Samples.job("c", 2))).isInstanceOf(IOException.class);
        assertThatThrownBy(() -> term.begin("a", 2)).isInstanceOf(IOException.class);
        assertThatThrownBy(() -> term.save("a", 1, Samples.checkpoint(9))).isInstanceOf(IOException.class);
        assertThatThrownBy(() -> term.saveResult("a", 1, Samples.solution(1))).isInstanceOf(IOException.class);
        assertThatThrownBy(() -> term.end("a", DONE)).isInstanceOf(IOException.class);
        assertThatThrownBy(() -> term.end("a", DONE.failed("no", false))).isInstanceOf(IOException.class);
        assertThatThrownBy(() -> term.tidy("a", DONE)).isInstanceOf(IOException.class);
        assertThatThrownBy(() -> term.sweep(Set.of())).isInstanceOf(IOException.class);
        assertThatThrownBy(() -> term.forget("a")).isInstanceOf(IOException.class);
        term.release();

        assertThat(files()).isEqualTo(before);
        assertThat(successor.begin("a", 2)).usingRecursiveComparison().isEqualTo(Samples.checkpoint(5));
    }

    @Test
    void aNewAttemptKeepsTheCheckpointAndShutsOutTheOldOne() throws IOException {
        assertThat(term.begin("a", 1)).isNull();
        term.save("a", 1, Samples.checkpoint(5));
        term.save("a", 1, Samples.checkpoint(12));
        term.saveResult("a", 1, Samples.solution(1));

        assertThat(term.begin("a", 2)).usingRecursiveComparison().isEqualTo(Samples.checkpoint(12));

        assertThatThrownBy(() -> term.save("a", 1, Samples.checkpoint(20))).isInstanceOf(IOException.class);
        assertThatThrownBy(() -> term.saveResult("a", 1, Samples.solution(1))).isInstanceOf(IOException.class);
        assertThatThrownBy(() -> term.begin("a", 1)).isInstanceOf(IOException.class);
        assertThat(term.begin("a", 2).round()).as("a retry").isEqualTo(12);
        assertThat(term.jobs().get(0).savedBy()).isEqualTo(1);
        assertThat(files())
                .filteredOn(file -> file.contains("checkpoint"))
                .containsExactly("state/term-1/jobs/a/attempt-2/checkpoint-12");
    }

    @Test
    void aFinishedJobKeepsOnlyItsRecordsAndResult() throws IOException {
        upload("a");
        term.begin("a", 1);
        term.save("a", 1, Samples.checkpoint(5));
        term.saveResult("a", 1, Samples.solution(4));
        term.end("a", DONE);
        term.tidy("a", DONE);

        assertThat(term.end("a", DONE.failed("too late", false))).isEqualTo(DONE);
        assertThat(takeOver().jobs())
                .singleElement()
                .matches(job -> job.started() != null)
                .extracting(StoredJob::accepted, StoredJob::attempt, StoredJob::round, StoredJob::outcome)
                .containsExactly(Samples.job("a", 1), 1, 0, DONE);
        assertThat(ModelFolder.read(store.result("a")).eigenvalues()).containsExactly(4);
        assertThat(files())
                .filteredOn(file -> !file.contains("/model/"))
                .containsExactly(
                        "id",
                        "state/term-2/jobs/a/job.json",
                        "state/term-2/jobs/a/outcome.json",
                        "state/term-2/jobs/a/started",
                        "state/term-2/lease",
                        "store.json");
    }

    @Test
    void aResultThatCannotBeWrittenLeavesNothing() throws IOException {
        term.begin("a", 1);
        List<String> before = files();

        assertThatThrownBy(() -> term.saveResult("a", 1, Samples.solution(Double.NaN)))
                .as("a fault that the queue must not wait to pass")
                .satisfies(fault -> assertThat(Refusal.of(fault).status()).isNotEqualTo(Refusal.STORE_FAILED));

        assertThat(files()).isEqualTo(before);
    }

    @Test
    void aCheckpointCarriesAStreamsState() throws IOException {
        Checkpoint stream = new Checkpoint(3, new double[][] {{0.6, 0.8}}, List.of(), new double[] {60, -0.5, 1e300});
        term.begin("a", 1);

        term.save("a", 1, stream);

        assertThat(term.begin("a", 2)).usingRecursiveComparison().isEqualTo(stream);
    }

    @Test
    void noDamageToACheckpointGoesUnnoticed() throws IOException {
        Path file = root.resolve("checkpoint");
        CheckpointFile.write(file, Samples.checkpoint(5));
        byte[] sound = Files.readAllBytes(file);
        for (int i = 0; i < sound.length; i++) {
            byte[] flipped = sound.clone();
            flipped[i] ^= 0x10;
            for (byte[] damaged : List.of(flipped, Arrays.copyOf(sound, i))) {
                Files.write(file, damaged);
                assertThatThrownBy(() -> CheckpointFile.read(file))
                        .isInstanceOfAny(IOException.class, BadInputException.class);
            }
        }
    }

    @Test
    void damagedFilesCostOnlyWhatTheyHeld() throws IOException {
        term.begin("a", 1);
        Files.writeString(root.resolve("state/term-1/jobs/a/attempt-1/checkpoint-5"), "");
        term.add(Samples.job("b", 2));
        Files.writeString(root.resolve("state/term-1/jobs/b/job.json"), "{\"format_version\": 1}");

        assertThat(term.jobs()).extracting(job -> job.accepted().id()).containsExactly("a");
        assertThat(term.begin("a", 2)).isNull();
    }

    @Test
    void theSweepTakesOnlyWhatIsAbandoned() throws IOException {
        Path queued = upload("a");
        Path fresh = upload("fresh");
        Path abandoned = upload("abandoned");
        Path draft = Files.createFile(store.draft());
        Path oldDraft = Files.createFile(store.draft());
        for (Path old : List.of(queued.getParent(), abandoned.getParent(), oldDraft)) {
            age(old, Duration.ofHours(25));
        }

        term.sweep(Set.of("a"));

        assertThat(Stream.of(queued, fresh, abandoned, draft, oldDraft).filter(Files::exists))
                .containsExactly(queued, fresh, draft);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {"..", "../b/rows.csv", "x/../../y", "/rows.csv", "x//y", "x/", ".", "", "..\\y", "x\0y", "x\ny"})
    void neitherANameNorAnIdLeavesItsFolder(String name) {
        assertThatThrownBy(() -> store.upload("a", name)).isInstanceOf(BadInputException.class);
        assertThatThrownBy(() -> store.upload(name, "rows.csv")).isInstanceOf(BadInputException.class);
    }

    @Test
    void aFolderWithSomebodysUploadsIsNotTakenForAStore(@TempDir Path other) throws IOException {
        Files.createDirectory(other.resolve("uploads"));

        assertThatThrownBy(() -> Store.open(other))
                .isInstanceOf(BadInputException.class)
                .hasMessageContaining("is no store");
    }

    @ParameterizedTest
    @ValueSource(strings = {"store.json", "state/term-1/jobs/a/job.json"})
    void aNewerFormatIsRefused(String file) throws IOException {
        Files.writeString(root.resolve(file), "{\"format_version\": 2}");

        assertThatThrownBy(() -> {
                    Store.open(root);
                    term.jobs();
                })
                .isInstanceOf(BadInputException.class)
                .hasMessageContaining("format version 2")
                .hasMessageContaining("upgrade");
    }

    /** The fixture was written by release 0.1.0 and must never be changed. */
    @Test
    void aStoreOfVersionOneOpens(@TempDir Path copy) throws IOException {
        PathUtils.copyDirectory(Path.of("src/test/resources/store-v1"), copy);
        Store old = Store.open(copy);
        Term resumed = old.claim().orElseThrow();

        List<StoredJob> jobs = resumed.jobs();

        assertThat(jobs).extracting(job -> job.accepted().id()).containsExactly("done", "failed", "running");
        assertThat(jobs.get(0).outcome())
                .isEqualTo(new Outcome(1, JobState.DONE, 1, 7, List.of("a notice"), null, false, null, null));
        assertThat(ModelFolder.read(old.result("done")).eigenvalues()).containsExactly(4);
        assertThat(jobs.get(1).outcome())
                .isEqualTo(new Outcome(
                        1, JobState.FAILED, 1, 7, List.of("a notice"), "rows.csv is empty", true, null, null));
        assertThat(jobs.get(2).round()).isEqualTo(12);
        Job running = JobFiles.locate(jobs.get(2).accepted(), old, null).job();
        assertThat(running.settings())
                .isEqualTo(SolverSettings.builder()
                        .components(2)
                        .method(Method.POWER)
                        .center(false)
                        .build());
        assertThat(running.readOptions())
                .isEqualTo(ReadOptions.builder().missing(Missing.DROP).build());
        assertThat(resumed.begin("running", 3)).usingRecursiveComparison().isEqualTo(Samples.checkpoint(12));
    }
}
