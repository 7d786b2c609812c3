package org.eigenpeel.cli.cluster;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.net.URI;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.eigenpeel.client.ClusterClient;
import org.eigenpeel.client.Known;
import org.eigenpeel.formats.model.ModelFolder;
import org.eigenpeel.protocol.http.JobState;
import org.eigenpeel.solver.result.Solution;
import org.eigenpeel.solver.settings.Layout;
import org.eigenpeel.solver.settings.Method;
import org.eigenpeel.solver.settings.SolverSettings;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.MethodOrderer;
import org.junit.jupiter.api.Order;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestMethodOrder;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A healthy cluster of processes at work. It starts with two nodes, and a third joins. */
@Tag("system")
@TestMethodOrder(MethodOrderer.OrderAnnotation.class)
class ClusterIT {
    private static final Path FASHION = Path.of("/usr/share/datasets/fashion-mnist/train-images-idx3-ubyte.gz");

    @TempDir
    static Path top;

    private static ProcessCluster cluster;
    private static ClusterClient client;

    @BeforeAll
    static void prepare() {
        cluster = ProcessCluster.onLoopback(
                "healthy", 3, 2, "--store", top.resolve("store"), "--data-root", FASHION.getParent());
        client = new ClusterClient(List.of(URI.create(cluster.members().get(1).url)), null, null);
    }

    @AfterAll
    static void stop() {
        client.close();
        cluster.close();
    }

    private static Solution solve(SolverSettings.Builder settings, Path rows) {
        String id = client.submit(Known.job(settings, rows));
        Solution found = client.await(id, event -> {});
        assertThat(client.status(id).attempt())
                .as("attempts, of which a false alarm would make two")
                .isEqualTo(1);
        return found;
    }

    @Test
    @Order(1)
    void aNodeThatJoinsIsUsedByTheNextJob() throws IOException {
        Path rows = Known.write(top.resolve("rows.npy"), 600, 200, 100);
        for (int size = 2; size <= 3; size++) {
            cluster.bringUp(size);

            Solution found = solve(Known.top(6).layout(Layout.REPLICATED), rows);

            Known.check(found, 6);
            assertThat(found.run().nodes()).isEqualTo(size);
        }
    }

    /** The values are LAPACK's, through NumPy. */
    @ParameterizedTest
    @CsvSource({"davidson, 1e-10, --max-rounds, 22, true", "power, 1e-7, --rounds, 1200, false"})
    void fashionMnistOnThreeNodes(
            String method, double accuracy, String bound, int rounds, boolean upload, @TempDir Path model) {
        cluster.bringUp(3);

        cluster.client(
                        cluster.members().get(2),
                        "submit",
                        upload ? FASHION : "data:" + FASHION.getFileName(),
                        "-k",
                        30,
                        "--groups",
                        3,
                        "--method",
                        method,
                        bound,
                        rounds,
                        "--out",
                        model)
                .expect(0);

        Solution found = ModelFolder.read(model);
        assertThat(found.run().nodes()).isEqualTo(3);
        assertThat(found.run().bytesSent()).isPositive();
        assertThat(found.totalVariance()).isCloseTo(4435836.30177, within(1e-4));
        Map.of(1, 1288132.61388967, 2, 787596.4855031, 3, 267002.83381353, 30, 13009.1044291)
                .forEach((k, value) ->
                        assertThat(found.eigenvalues()[k - 1]).isCloseTo(value, within(value * accuracy)));
    }

    @Test
    void aSmallJobDoesNotWaitForALongOne() throws IOException {
        cluster.bringUp(3);
        Path likeIris = Known.write(top.resolve("iris.npy"), 150, 4, 3);
        String slow = client.submit(
                Known.job(Known.top(30).method(Method.POWER).rounds(1_000_000), "data:" + FASHION.getFileName()));
        cluster.members().get(0).awaitJob(slow, job -> job.round() > 0);
        long start = System.nanoTime();

        Known.check(solve(Known.top(2), likeIris), 2);

        System.out.println(
                "A job of 150 x 4 ends " + (System.nanoTime() - start) / 1_000_000 + " ms after its submission");
        assertThat(client.cancel(slow).state()).isEqualTo(JobState.CANCELLED);
    }

    @Test
    void memoryAndThreadsLevelOffOverManyJobs() throws IOException {
        cluster.bringUp(3);
        Path rows = Known.write(top.resolve("small.npy"), 100, 30, 20);
        List<long[]> memory = new ArrayList<>();
        List<long[]> threads = new ArrayList<>();
        for (int jobs = 1; jobs <= 200; jobs++) {
            Known.check(solve(Known.top(3), rows), 3);
            if (jobs % 50 == 0) {
                memory.add(each("VmRSS:"));
                threads.add(each("Threads:"));
                System.out.println(
                        "After " + jobs + " jobs: resident kB " + Arrays.toString(memory.get(memory.size() - 1))
                                + ", threads " + Arrays.toString(threads.get(threads.size() - 1)));
            }
        }

        for (int node = 0; node < 3; node++) {
            assertThat(memory.get(3)[node]).isLessThan(memory.get(1)[node] * 115 / 100);
            assertThat(threads.get(3)[node]).isLessThan(threads.get(1)[node] + 15);
        }
    }

    private static long[] each(String field) {
        return cluster.members().stream()
                .map(member -> Launched.run(
                        "grep", field, "/proc/" + member.running().process().pid() + "/status"))
                .mapToLong(line -> Long.parseLong(line.replaceAll("\\D", "")))
                .toArray();
    }
}
