package org.eigenpeel.client;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.eigenpeel.coordinator.job.Job;
import org.eigenpeel.protocol.http.JobRequest;
import org.eigenpeel.solver.settings.ReadOptions;
import org.eigenpeel.solver.settings.SolverSettings;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class UploadsTest {
    @TempDir
    Path folder;

    private Uploads uploads;

    @BeforeEach
    void start() {
        uploads = new Uploads(folder);
    }

    private String write(String name, String text) throws IOException {
        Files.createDirectories(folder.resolve(name).getParent());
        return Files.writeString(folder.resolve(name), text).toString();
    }

    private JobRequest request(ReadOptions.Builder reading, String... inputs) throws IOException {
        return uploads.request(new Job(
                "a", List.of(inputs), reading.build(), SolverSettings.builder().build(), null, null));
    }

    @ParameterizedTest
    @ValueSource(strings = {".bed", ".fam", "", ".bed .bim .fam"})
    void aPlinkSetGoesOnceAndWholeHoweverItIsNamed(String endings) throws IOException {
        for (String ending : List.of(".bed", ".bim", ".fam")) {
            write("my calls" + ending, "1");
        }

        JobRequest request = request(
                ReadOptions.builder(),
                Stream.of(endings.split(" "))
                        .map(ending -> folder + "/my calls" + ending)
                        .toArray(String[]::new));

        assertThat(request.inputs()).containsExactly("input-1/my_calls.bed");
        assertThat(uploads.files())
                .containsOnlyKeys("input-1/my_calls.bed", "input-1/my_calls.bim", "input-1/my_calls.fam")
                .containsEntry("input-1/my_calls.fam", folder.resolve("my calls.fam"));
    }

    @Test
    void foldersKeepTheirRelativePathsAndTheirLogs() throws IOException {
        String log = "table/_delta_log/" + "0".repeat(20) + ".json";
        write(log, "{\"add\": {\"path\": \"day=1/a.parquet\"}}");
        write("table/day=1/a.parquet", "1");
        write("table/day=1/stale.parquet", "1");
        write("images/cat/1.png", "1");

        request(ReadOptions.builder(), folder + "/table", folder + "/images");

        assertThat(uploads.files())
                .containsOnlyKeys("input-1/" + log, "input-1/table/day=1/a.parquet", "input-2/images/cat/1.png");
    }

    @Test
    void theFilesOfOptionsAreUploadedUnlessTheyAreOnTheCluster() throws IOException {
        JobRequest request = request(
                ReadOptions.builder()
                        .labels(write("kinds.txt", "a"))
                        .weights(write("w.csv", "1"))
                        .columnWeights("data:area.csv"),
                "data:rows.csv");

        assertThat(request.readOptions())
                .extracting(ReadOptions::labels, ReadOptions::weights, ReadOptions::columnWeights)
                .containsExactly("labels/kinds.txt", "weights/w.csv", "data:area.csv");
        assertThat(uploads.files()).containsOnlyKeys("labels/kinds.txt", "weights/w.csv");
        assertThat(request(ReadOptions.builder().weights("count"), "data:rows.csv")
                        .readOptions()
                        .weights())
                .isEqualTo("count");
        assertThatThrownBy(() -> request(ReadOptions.builder().labels(folder + "/none.txt"), "data:rows.csv"))
                .hasMessageContaining("none.txt does not exist");
    }
}
