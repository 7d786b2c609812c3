package org.eigenpeel.cli.cluster;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.eigenpeel.client.ClusterClient;
import org.eigenpeel.client.ClusterException;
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
    void itIsAClearFailureAndTheNodeCarriesOn(String cause) throws IOException {
        String id = client.submit(Known.job(Known.top(6).method(Method.POWER).rounds(6000), "data:rows.npy"));
        ProcessCluster.Member node = cluster.members().get(0);
        node.awaitJob(id, job -> job.round() > 0);
        Path filler = store.resolve("filler");

        if (cause.equals("Read-only")) {
            remount("ro");
        } else {
            assertThatThrownBy(() -> Files.write(filler, new byte[16 << 20])).hasMessageContaining(cause);
        }

        assertThatThrownBy(() -> client.submit(Known.job(Known.top(2), rows)))
                .isInstanceOf(ClusterException.class)
                .message()
                .containsPattern("store is (too )?full");
        assertThatThrownBy(() -> client.await(id, event -> {}))
                .isInstanceOf(ClusterException.class)
                .hasMessageContainingAll("could not be saved", cause);
        assertThat(Launched.run("find", store, "-path", "*/" + id + "/*model*", "-o", "-path", "*/scratch/*"))
                .isEmpty();

        remount("rw");
        Files.deleteIfExists(filler);
        Known.check(client.await(client.submit(Known.job(Known.top(2), rows)), event -> {}), 2);
    }
}
