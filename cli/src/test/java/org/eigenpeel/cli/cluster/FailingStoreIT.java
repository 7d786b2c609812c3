package org.eigenpeel.cli.cluster;

import static java.nio.file.StandardOpenOption.APPEND;
import static java.nio.file.StandardOpenOption.CREATE;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.eigenpeel.client.ClusterClient;
import org.eigenpeel.client.ClusterException;
import org.eigenpeel.client.Known;
import org.eigenpeel.protocol.http.JobStatus;
import org.eigenpeel.solver.settings.Method;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A node whose store is a small file system of its own, which fills up or turns read-only in the middle of a job. */
@Tag("system")
class FailingStoreIT {
    @TempDir
    static Path top;

    private static Path store;
    private static Path rows;
    private static ProcessCluster cluster;
    private static ClusterClient client;

    @BeforeAll
    static void start() throws IOException {
        store = Files.createDirectory(top.resolve("store"));
        rows = Known.write(top.resolve("data/rows.npy"), 600, 200, 100);
        cluster = ProcessCluster.onLoopback("store", 1, 1, "--store", store, "--data-root", rows.getParent());
        client = new ClusterClient(List.of(URI.create(cluster.members().get(0).url)), null, null);
        Launched.run("mount", "-t", "tmpfs", "-o", "size=16m", "store", store);
        cluster.bringUp(1);
    }

    @AfterAll
    static void stop() {
        client.close();
        cluster.close();
        Launched.run("umount", store);
    }

    private static void remount(String mode) {
        // It is refused for the moment that a file is open for writing.
        ProcessCluster.patiently()
                .until(() -> Launched.attempt("mount", "-o", "remount," + mode, store)
                        .isPresent());
    }

    @ParameterizedTest
    @CsvSource({"No space left", "Read-only"})
    void jobsWaitForItAndNothingIsLost(String cause) throws IOException {
        String id = client.submit(Known.job(Known.top(6).method(Method.POWER).rounds(6000), rows));
        ProcessCluster.Member node = cluster.members().get(0);
        node.awaitJob(id, job -> job.round() > 0);
        Path filler = store.resolve("filler");

        if (cause.equals("Read-only")) {
            remount("ro");
        } else {
            // A checkpoint that was being replaced frees some room again.
            ProcessCluster.patiently().until(() -> {
                assertThatThrownBy(() -> Files.write(filler, new byte[16 << 20], CREATE, APPEND))
                        .hasMessageContaining(cause);
                return client.status(id).notices().toString().contains(cause);
            });
        }

        assertThatThrownBy(() -> client.submit(Known.job(Known.top(2), rows)))
                .isInstanceOf(ClusterException.class)
                .message()
                .containsPattern("store is (too )?full");
        JobStatus stalled = node.awaitJob(id, job -> job.waitingFor() != null);
        assertThat(stalled.waitingFor()).contains("the store", cause);
        assertThat(stalled.notices())
                .filteredOn(notice -> notice.contains(cause))
                .hasSize(1);
        assertThat(store.resolve("uploads").resolve(id)).isNotEmptyDirectory();
        ProcessCluster.patiently()
                .untilAsserted(() -> assertThat(
                                Launched.run("curl", "--silent", node.url + "/v1/health", node.url + "/metrics"))
                        .contains("degraded", "eigenpeel_store_writable 0"));

        remount("rw");
        Files.deleteIfExists(filler);
        Known.check(client.await(id, event -> {}), 6);
        Known.check(client.await(client.submit(Known.job(Known.top(2), rows)), event -> {}), 2);
    }
}
