package org.eigenpeel.server.store;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import org.eigenpeel.coordinator.job.JobEvent;
import org.eigenpeel.formats.model.NpyWriter;
import org.eigenpeel.protocol.http.JobRequest;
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
        assertThatThrownBy(() ->
                        locate(JobRequest.parse("{\"inputs\": [\"data:parts\"], \"truth\": \"data:" + path + "\"}")))
                .isInstanceOf(BadInputException.class)
                .message()
                .doesNotContain(top.toString());
    }

    @Test
    void absolutePathsAndLoopsAreRefused() {
        assertThatThrownBy(() -> locate(Samples.request("data:" + data.resolve("inner.csv"))))
                .hasMessageContaining("absolute paths");
        assertThatThrownBy(() -> locate(Samples.request("data:loop"))).hasMessageContaining("loop of links");
    }

    @ParameterizedTest
    @ValueSource(strings = {"parts", "parts/a.csv", "inner.csv", "none/yet.csv"})
    void aPathInsideTheRootIsPassedOn(String path) {
        assertThat(locate(Samples.request("data:" + path)).job().inputs())
                .containsExactly(data.resolve(path).toString());
    }

    @Test
    void whatIsNotThereIsNamed() {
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

        JobFiles files = locate(JobRequest.of(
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
