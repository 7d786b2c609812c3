package org.eigenpeel.server.store;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import org.eigenpeel.coordinator.job.JobEvent;
import org.eigenpeel.formats.Tables;
import org.eigenpeel.formats.model.NpyWriter;
import org.eigenpeel.protocol.http.JobRequest;
import org.eigenpeel.protocol.http.Json;
import org.eigenpeel.solver.BadInputException;
import org.eigenpeel.solver.settings.ReadOptions;
import org.eigenpeel.solver.settings.SolverSettings;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

@DisabledOnOs(value = OS.WINDOWS, disabledReason = "making links needs a privilege")
class JobFilesTest {
    private static final List<String> FILE_FIELDS =
            List.of("truth", "warm_start", "labels", "weights", "column_weights");

    @TempDir
    Path top;

    private Path data;
    private Store store;

    @BeforeEach
    void makeFolders() throws IOException {
        store = Store.open(top.resolve("store"));
        data = top.resolve("data");
        Path outside = Files.createDirectory(top.resolve("data-private"));
        Files.writeString(outside.resolve("secret.csv"), "1,2");
        Files.writeString(Files.createDirectories(data.resolve("parts")).resolve("a.csv"), "1,2");
        Files.createSymbolicLink(data.resolve("inner.csv"), Path.of("parts/a.csv"));
        Files.createSymbolicLink(data.resolve("file.csv"), outside.resolve("secret.csv"));
        Files.createSymbolicLink(data.resolve("folder"), outside);
        Files.createSymbolicLink(data.resolve("dangling"), outside.resolve("none"));
        Files.createSymbolicLink(
                Files.createDirectories(data.resolve("leaky/deep")).resolve("b.csv"), outside.resolve("secret.csv"));
        Files.createSymbolicLink(
                Files.createDirectories(data.resolve("indirect")).resolve("more"), data.resolve("leaky"));
        Files.createSymbolicLink(Files.createDirectories(data.resolve("loop")).resolve("again"), data.resolve("loop"));
    }

    private JobFiles locate(JobRequest request) {
        return JobFiles.locate(JobRecord.of("a", 1, Instant.EPOCH, request), store, new DataRoot(data));
    }

    private static JobRequest with(String field, String value) {
        return JobRequest.parse(Json.write(Map.of("inputs", List.of("data:parts"), field, value)));
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "../data-private/secret.csv",
                "parts/../../data-private",
                "file.csv",
                "folder",
                "folder/secret.csv",
                "folder/none.csv",
                "dangling",
                "leaky",
                "indirect",
                ""
            })
    void noPathLeavesTheDataRoot(String path) {
        assertThatThrownBy(() -> locate(Samples.request("data:" + path)))
                .isInstanceOf(BadInputException.class)
                .hasMessageContaining("data:");
        for (String field : FILE_FIELDS) {
            assertThatThrownBy(() -> locate(with(field, "data:" + path)))
                    .isInstanceOf(BadInputException.class)
                    .message()
                    .doesNotContain(top.toString());
        }
    }

    @Test
    void absolutePathsAndLoopsAreRefused() {
        assertThatThrownBy(() -> locate(Samples.request("data:" + data.resolve("inner.csv"))))
                .hasMessageContaining("absolute paths");
        assertThatThrownBy(() -> locate(Samples.request("data:loop"))).hasMessageContaining("loop of links");
    }

    @ParameterizedTest
    @ValueSource(strings = {"parts", "parts/a.csv", "inner.csv"})
    void aPathInsideTheRootIsPassedOn(String path) {
        assertThat(locate(Samples.request("data:" + path)).job().inputs())
                .containsExactly(data.resolve(path).toString());
    }

    @Test
    void noOptionNamesAFileOfTheNode() {
        for (String field : FILE_FIELDS) {
            for (String file : List.of(
                    top.resolve("data-private/secret.csv").toString(), "../../store.json", "./pom.xml", "s3://b/k")) {
                assertThatThrownBy(() -> locate(with(field, file))).isInstanceOf(BadInputException.class);
            }
        }
        assertThatThrownBy(() -> locate(with("labels", "pom.xml"))).hasMessageContaining("has no upload");

        // The tests' working folder has this file, and the name must still stand for a column.
        JobFiles files = locate(with("weights", "pom.xml"));
        assertThatThrownBy(() -> Tables.open(files.inputs(), files.readOptions()))
                .hasMessageContainingAll("no column", "pom.xml");
    }

    @Test
    void theFilesOfOptionsGetPathsForTheNodesAndKeepTheirNamesInTheModel() throws IOException {
        Path upload = store.upload("a", "w.csv");
        Files.createDirectories(upload.getParent());
        Files.writeString(upload, "1");

        assertThat(locate(with("weights", "w.csv")).readOptions().weights()).isEqualTo(upload.toString());
        assertThat(locate(with("weights", "count")).readOptions().weights()).isEqualTo("count");
        JobFiles files = locate(with("labels", "data:inner.csv"));
        assertThat(files.job().readOptions().labels())
                .isEqualTo(data.resolve("inner.csv").toString());
        assertThat(files.inUsersTerms(new JobEvent.Finished(Samples.solution(1))))
                .isInstanceOfSatisfying(
                        JobEvent.Finished.class,
                        finished -> assertThat(finished.solution().readOptions().labels())
                                .isEqualTo("data:inner.csv"));
    }

    @ParameterizedTest
    @ValueSource(strings = {"parts/a.csv", "parts/new.csv", "labels.csv"})
    void dataThatChangesFailsTheAttemptAndEveryLaterOne(String file) throws IOException {
        Files.writeString(data.resolve("labels.csv"), "a,b");
        JobRequest request = with("labels", "data:labels.csv");
        locate(request).job();
        JobFiles second = locate(request);
        second.job();
        JobEvent finished = new JobEvent.Finished(Samples.solution(1));
        assertThat(second.inUsersTerms(finished)).isInstanceOf(JobEvent.Finished.class);

        Files.writeString(data.resolve(file), "3,44");

        String reason = (file.startsWith("parts") ? "data:parts" : "data:labels.csv") + " changed while the job ran";
        assertThat(second.inUsersTerms(finished))
                .isInstanceOfSatisfying(
                        JobEvent.Failed.class,
                        failed -> assertThat(failed.message()).startsWith(reason));
        assertThatThrownBy(() -> locate(request).job())
                .isInstanceOf(BadInputException.class)
                .hasMessageStartingWith(reason);
    }

    @Test
    void aReplacementOfTheSameSizeAndTimeIsNoticed() throws IOException {
        Path file = data.resolve("parts/a.csv");
        FileTime modified = Files.getLastModifiedTime(file);
        Object changed = Files.getAttribute(file, "unix:ctime");
        locate(Samples.request("data:inner.csv")).job();

        await().until(() -> !changed.equals(
                Files.getAttribute(Files.setLastModifiedTime(Files.writeString(file, "3,4"), modified), "unix:ctime")));

        assertThatThrownBy(() -> locate(Samples.request("data:inner.csv")).job())
                .hasMessageContaining("changed while");
    }

    @ParameterizedTest
    @ValueSource(strings = {"data:calls", "data:calls.bed"})
    void aCompanionIsWatchedAndCannotLeaveTheDataRoot(String input) throws IOException {
        for (String file : List.of("calls.bed", "calls.bim", "calls.fam")) {
            Files.writeString(data.resolve(file), "1");
        }
        locate(Samples.request(input)).job();
        Files.writeString(data.resolve("calls.fam"), "22");
        assertThatThrownBy(() -> locate(Samples.request(input)).job()).hasMessageContaining("changed while");

        Files.delete(data.resolve("calls.fam"));
        Files.createSymbolicLink(data.resolve("calls.fam"), top.resolve("data-private/secret.csv"));
        assertThatThrownBy(() -> locate(Samples.request(input)))
                .hasMessage(input + " needs calls.fam, which is not a file inside the nodes' --data-root");
    }

    @Test
    void whatIsNotThereIsNamed() {
        assertThatThrownBy(() -> locate(Samples.request("data:prats/a.csv")))
                .hasMessageStartingWith("data:prats/a.csv does not exist");
        assertThatThrownBy(() -> locate(Samples.request("rows.csv"))).hasMessageContaining("has no upload 'rows.csv'");
        assertThatThrownBy(() -> JobFiles.locate(
                        JobRecord.of("a", 1, Instant.EPOCH, Samples.request("data:parts")), store, null))
                .hasMessageContaining("started with --data-root");
    }

    @Test
    void messagesUseTheUsersNamesAndVectorsAreRead() throws IOException {
        double[][] vectors = {{0.6, 0.8}, {-0.8, 0.6}};
        Path upload = store.upload("a", "v.npy");
        Files.createDirectories(upload.getParent());
        NpyWriter.write(upload, vectors);

        JobFiles files = locate(new JobRequest(
                List.of("v.npy", "data:parts"),
                List.of("../$1 v.npy", "data:parts/"),
                "v.npy",
                null,
                SolverSettings.builder().build(),
                ReadOptions.DEFAULTS));

        assertThat(files.job().truth()).isDeepEqualTo(vectors);
        assertThat(files.inUsersTerms(
                        new JobEvent.Failed(upload + " differs from " + data.resolve("parts/a.csv"), true)))
                .isEqualTo(new JobEvent.Failed("../$1 v.npy differs from data:parts/a.csv", true));
    }
}
