package org.eigenpeel.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.awaitility.Awaitility.await;
import static org.eigenpeel.KnownRows.assertClose;

import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CancellationException;
import org.eigenpeel.Data;
import org.eigenpeel.Eigenpeel;
import org.eigenpeel.Fit;
import org.eigenpeel.InputException;
import org.eigenpeel.KnownRows;
import org.eigenpeel.Listener;
import org.eigenpeel.Model;
import org.eigenpeel.ReadSettings;
import org.eigenpeel.Settings;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

/** The commands and the Java API as clients of one node, which runs in a process of its own. */
@DisabledOnOs(OS.WINDOWS)
@Timeout(300)
class SubmitIT {
    @TempDir
    private static Path folder;

    private static Child node;
    private static URI url;
    private static Path rows;

    @BeforeAll
    static void startANode() throws IOException {
        rows = Files.writeString(Files.createDirectory(folder.resolve("data")).resolve("rows.csv"), KnownRows.CSV);
        int port;
        try (ServerSocket first = new ServerSocket(0, 1, InetAddress.getLoopbackAddress());
                ServerSocket second = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
            port = first.getLocalPort();
            url = URI.create("http://127.0.0.1:" + second.getLocalPort());
        }
        node = new Child(
                folder,
                Map.of(),
                Child.LAUNCHER,
                "node",
                "--port",
                port,
                "--seeds",
                "127.0.0.1:" + port,
                "--http-port",
                url.getPort(),
                "--store",
                "store",
                "--data-root",
                "data",
                "--memory",
                "1g");
        await().atMost(Duration.ofMinutes(2))
                .pollInterval(Duration.ofMillis(500))
                .until(() -> Run.of("nodes", "--to", url, "--json").out().contains("{"));
    }

    @AfterAll
    static void stopTheNode() {
        node.close();
    }

    @Test
    void submitPrintsAndWritesWhatFitWould() {
        Path scores = folder.resolve("scores.npy");
        Run run = Run.of(
                        "submit",
                        rows,
                        "--to",
                        url,
                        "--label",
                        "name",
                        "--out",
                        folder.resolve("model"),
                        "--scores",
                        scores)
                .succeeded();

        assertThat(run.column("eigenvalue")).containsExactly(KnownRows.EIGENVALUES, within(1e-10));
        assertThat(run.err()).contains("Submitted job", "covariance");
        assertThat(folder.resolve("model/report.html")).isNotEmptyFile();
        assertThat(scores).isNotEmptyFile();
    }

    @Test
    void aDetachedJobIsFetchedByItsId() {
        Run detached = Run.of("submit", "data:rows.csv", "-k", 2, "--to", url, "--detach")
                .succeeded();
        assertThat(detached.out()).hasLineCount(1);
        Run.of("fetch", detached.out().strip(), "--to", url, "--out", folder.resolve("fetched"))
                .succeeded();

        assertThat(Model.load(folder.resolve("fetched")).eigenvalues())
                .containsExactly(new double[] {40, 10}, within(1e-10));
    }

    /** Two variants with p = 1/2 and p = 1/4. They are uncorrelated, with variances 4/3 and 1/3. */
    @Test
    void allelesAreScaledByEveryFrontDoor() throws IOException {
        Path counts = Files.writeString(folder.resolve("counts.csv"), "a,b\n0,0\n2,0\n0,1\n2,1\n");

        assertFoundEverywhere(
                counts, "--genotype-scale", Settings.builder().genotypeScale(true), (4 / 3.0) / 0.5, (1 / 3.0) / 0.375);
    }

    /** The Laplacian of a path of three vertices has the eigenvalues 0, 1 and 3. */
    @Test
    void theLowestEigenvaluesAreFoundByEveryFrontDoor() throws IOException {
        Path laplacian = Files.writeString(folder.resolve("path.csv"), "1,-1,0\n-1,2,-1\n0,-1,1\n");

        assertFoundEverywhere(
                laplacian,
                "--matrix --which smallest",
                Settings.builder().matrix(true).which(Settings.Which.SMALLEST),
                0,
                1);
    }

    private static void assertFoundEverywhere(Path input, String options, Settings.Builder same, double... expected) {
        for (List<?> command : List.of(List.of("fit"), List.of("submit", "--to", url))) {
            assertThat(Run.of(command, input, "-k", 2, Run.split(options))
                            .succeeded()
                            .column("eigenvalue"))
                    .containsExactly(expected, within(1e-10));
        }
        try (Eigenpeel local = Eigenpeel.local();
                Eigenpeel cluster = Eigenpeel.cluster(List.of(url))) {
            for (Eigenpeel backend : List.of(local, cluster)) {
                assertThat(backend.fit(Data.of(input), same.components(2).build())
                                .eigenvalues())
                        .containsExactly(expected, within(1e-10));
            }
        }
    }

    @Test
    void faultsExitTwoAsTheyDoLocally() {
        Run.of("submit", rows, "-k", 4, "--to", url).refused("-k");
        Run.of("submit", rows, "--to", url, "--detach", "--out", folder.resolve("never"))
                .refused("--detach", "fetch");
        Run.of("submit", "data:rows.csv", "--to", url, "--scores", folder.resolve("never.csv"))
                .refused("--scores");
        Run.of("fetch", "0123456789abcdef", "--to", url).refused("0123456789abcdef");
    }

    @Test
    void theJavaApiUploadsArraysCancelsAndLeavesNoThread() {
        double[][] gappy = Arrays.copyOf(KnownRows.rows(), 7);
        gappy[6] = new double[] {1, Double.NaN, 1};
        Data data = Data.of(gappy)
                .with(ReadSettings.builder().missing(ReadSettings.Missing.DROP).build());
        try (Eigenpeel cluster = Eigenpeel.cluster(List.of(url))) {
            Fit endless = cluster.start(
                    data,
                    Settings.builder()
                            .method(Settings.Method.POWER)
                            .rounds(Integer.MAX_VALUE)
                            .build(),
                    Listener.SILENT);
            endless.cancel();
            assertThatThrownBy(endless::await).isInstanceOf(CancellationException.class);

            assertClose(cluster.fit(data, Settings.DEFAULTS).components(), KnownRows.COMPONENTS);
            assertThatThrownBy(() -> cluster.fit(Data.operator(2, vectors -> vectors), Settings.DEFAULTS))
                    .isInstanceOf(InputException.class);
        }
        assertThat(Thread.getAllStackTraces().keySet())
                .map(Thread::getName)
                .noneMatch(name -> name.startsWith("HttpClient"));
    }
}
