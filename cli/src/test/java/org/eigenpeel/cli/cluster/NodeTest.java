package org.eigenpeel.cli.cluster;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.awaitility.Awaitility.await;

import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.net.Socket;
import java.net.URI;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.Stream;
import org.eigenpeel.cli.Main;
import org.eigenpeel.client.ClusterClient;
import org.eigenpeel.client.ClusterException;
import org.eigenpeel.coordinator.job.Job;
import org.eigenpeel.coordinator.job.JobEvent;
import org.eigenpeel.formats.model.NpyWriter;
import org.eigenpeel.protocol.http.JobState;
import org.eigenpeel.server.node.Network;
import org.eigenpeel.server.node.Node;
import org.eigenpeel.server.queue.QueueSettings;
import org.eigenpeel.server.store.DataRoot;
import org.eigenpeel.server.store.Store;
import org.eigenpeel.solver.BadInputException;
import org.eigenpeel.solver.result.Solution;
import org.eigenpeel.solver.settings.Method;
import org.eigenpeel.solver.settings.Resources;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** One node in this JVM, on loopback and with no token, as its client and as curl would see it. */
@Timeout(120)
class NodeTest {
    @TempDir
    static Path top;

    private static Node node;
    private static int port;
    private static ClusterClient client;
    private static Path rows;

    @BeforeAll
    static void start() throws IOException {
        rows = Known.write(top.resolve("data/rows.npy"), 40, 12, 8);
        port = Ports.free();
        int nodePort = Ports.free();
        Network network = new Network(
                "127.0.0.1",
                nodePort,
                List.of("localhost:" + nodePort),
                "127.0.0.1",
                "127.0.0.1",
                port,
                null,
                false,
                null,
                false);
        node = new Node(
                network,
                new QueueSettings(Store.open(top.resolve("store")), new DataRoot(top.resolve("data")), 2, 100, 1),
                100_000,
                new Resources(2L << 30, 1));
        client = new ClusterClient(
                List.of(URI.create("http://127.0.0.1:" + Ports.free()), URI.create("http://127.0.0.1:" + port + "/")),
                null,
                null);
        client.jobs();
    }

    @AfterAll
    static void stop() {
        client.close();
        node.close();
    }

    /** The whole answer to a request that is sent as it is written here. */
    private static String raw(String start, String headers, String body) throws IOException {
        try (Socket socket = new Socket("127.0.0.1", port)) {
            socket.getOutputStream()
                    .write((start + " HTTP/1.1\r\nConnection: close\r\n" + headers + "\r\n\r\n" + body)
                            .getBytes(StandardCharsets.UTF_8));
            return new String(socket.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
        }
    }

    private static String send(String start, String body) throws IOException {
        return raw(start, "Host: localhost\r\nContent-Length: " + body.length(), body);
    }

    private static String cli(int status, String... arguments) {
        StringWriter text = new StringWriter();
        PrintWriter both = new PrintWriter(text, true);
        assertThat(Main.run(both, both, arguments)).as(text::toString).isEqualTo(status);
        return text.toString();
    }

    private static String ask(int status, String... arguments) {
        return cli(
                status,
                Stream.concat(Stream.of(arguments), Stream.of("--to", "localhost:" + port))
                        .toArray(String[]::new));
    }

    private static Solution solve(Job job) {
        return client.await(client.submit(job), event -> {});
    }

    @Test
    void anUploadIsSolvedWithItsTruthAndThenDeleted() {
        Job plain = Known.job(Known.top(2), rows);
        double[][] truth = {Known.cosine(1, 12), Known.cosine(2, 12)};
        List<JobEvent> events = new ArrayList<>();

        String id = client.submit(new Job("", plain.inputs(), plain.readOptions(), plain.settings(), truth, truth));
        Solution found = client.await(id, events::add);

        Known.check(found, 2);
        Known.check(client.fetch(id), 2);
        assertThat(found.metricE()).isLessThan(1e-6);
        assertThat(events).containsOnlyOnce(new JobEvent.Notice(found.run().plan()));
        assertThat(events.toString()).doesNotContain("uploads");
        await().until(() -> !Files.exists(top.resolve("store/uploads").resolve(id)));
        assertThat(ask(0, "status", id, "--json"))
                .contains("\"state\":\"done\"", "\"round\":" + found.run().rounds());
        assertThat(ask(0, "jobs")).containsPattern(id + " +done");
        assertThat(ask(0, "cancel", id)).containsPattern("state +done");
    }

    @Test
    void filesAFolderOfPartsAndADataPathMakeOneJob() throws IOException {
        double[][] all = Known.rows(40, 12, 8);
        Path parts = Files.createDirectories(top.resolve("my parts/year=2020 a+b%"));
        Files.createFile(parts.resolve("_SUCCESS"));
        List<Path> files = List.of(
                parts.resolve("a.npy"), parts.resolveSibling("b.npy"), top.resolve("a.npy"), top.resolve("data/a.npy"));
        for (int i = 0; i < 4; i++) {
            NpyWriter.write(files.get(i), Arrays.copyOfRange(all, 10 * i, 10 * i + 10));
        }

        Known.check(solve(Known.job(Known.top(3), parts.getParent(), files.get(2), "data:a.npy")), 3);
    }

    @Test
    void aBadFileFailsWithTheMessageOfFitAndTheNextJobRuns() throws IOException {
        Path ragged = Files.writeString(
                Files.createDirectory(top.resolve("bad")).resolve("my rows.csv"), "a,b\n1,2\n3,4\n5,6,7\n8,9\n");

        for (Path input : List.of(
                ragged, ragged.getParent(), top.resolve("none.csv"), Files.createDirectory(top.resolve("empty")))) {
            String local = cli(2, "fit", input.toString());
            assertThat(ask(2, "submit", input.toString())).endsWith(local.substring(local.indexOf("eigenpeel: ")));
        }
        assertThatThrownBy(() -> solve(Known.job(Known.top(1), "data:none.csv")))
                .isInstanceOf(BadInputException.class)
                .message()
                .contains("data:none.csv")
                .doesNotContain(top.toString());
        Known.check(solve(Known.job(Known.top(2), "data:rows.npy")), 2);
    }

    @Test
    void aJobThatCannotFitIsRefusedWithTheFigures() throws IOException {
        Files.writeString(
                top.resolve("data/huge.mtx"),
                "%%MatrixMarket matrix coordinate real symmetric\n5000000 5000000 1\n1 1 1\n");

        assertThatThrownBy(() -> solve(Known.job(Known.top(500).matrix(true), "data:huge.mtx")))
                .isInstanceOf(BadInputException.class)
                .message()
                .containsPattern("\\d ?[GT]i?B")
                .contains("--memory");
    }

    @Test
    void curlCanSubmitTwiceAndGetOneJob() throws IOException {
        String job = "{\"inputs\": [\"t.csv\"], \"k\": 1}";
        assertThat(send("PUT /v1/jobs/twice", job)).contains(" 400 ", "has no upload 't.csv'");
        assertThat(send("PUT /v1/jobs/twice/uploads/t.csv", "x\n1\n2\n3\n")).contains(" 200 ", "\"bytes\":8");

        assertThat(send("PUT /v1/jobs/twice", job)).contains(" 201 ");
        assertThat(client.await("twice", event -> {}).eigenvalues()).containsExactly(new double[] {1}, within(1e-12));
        assertThat(send("PUT /v1/jobs/twice", job)).contains(" 200 ", "\"state\":\"done\"");

        assertThat(send("PUT /v1/jobs/twice", job.replace("1", "2"))).contains(" 409 ");
        assertThat(send("PUT /v1/jobs/twice/uploads/t.csv", "1")).contains(" 409 ");
        assertThat(send("GET /v1/jobs/twice/result/model.json", "")).contains(" 200 ", "\"eigenvalues\"");
        assertThat(send("GET /v1/jobs/twice/result/..%2F..%2Fjob.json", "")).contains(" 404 ");
        assertThat(client.jobs())
                .filteredOn(known -> known.input().equals("t.csv"))
                .hasSize(1);
    }

    @Test
    void aFullQueueRefusesAndCancellingFreesIt() throws IOException {
        Job endless = Known.job(Known.top(2).method(Method.POWER).rounds(1_000_000), "data:rows.npy");
        String running = client.submit(endless);
        String queued = client.submit(endless);
        List<JobEvent> events = new CopyOnWriteArrayList<>();
        CompletableFuture<Solution> waiting = CompletableFuture.supplyAsync(() -> client.await(running, events::add));
        await().atMost(Duration.ofMinutes(1))
                .until(() -> events.stream().anyMatch(JobEvent.Progress.class::isInstance));

        assertThatThrownBy(() -> client.submit(endless))
                .isInstanceOf(ClusterException.class)
                .hasMessageContaining("queue is full");
        assertThat(send("GET /metrics", ""))
                .contains("eigenpeel_jobs{state=\"queued\"} 1\n", "eigenpeel_members_up 1\n");
        assertThat(send("GET /v1/jobs/" + running + "/result/model.json", "")).contains(" 409 ");
        assertThat(client.cancel(queued).state()).isEqualTo(JobState.CANCELLED);
        assertThat(client.cancel(running).state()).isEqualTo(JobState.CANCELLED);

        assertThatThrownBy(waiting::join).hasCauseInstanceOf(CancellationException.class);
        Known.check(solve(Known.job(Known.top(2), "data:rows.npy")), 2);
    }

    @Test
    void whatIsTooLargeIsRefusedBeforeItIsSent() throws IOException {
        String announced = "Host: localhost\r\nExpect: 100-continue\r\nContent-Length: 200000";
        assertThat(raw("PUT /v1/jobs/big/uploads/x", announced, "")).contains(" 413 ", "--max-upload");
        assertThat(raw("PUT /v1/jobs/big", announced, "")).contains(" 413 ", "131072");
        assertThat(raw(
                        "PUT /v1/jobs/big/uploads/x",
                        "Host: localhost\r\nTransfer-Encoding: chunked",
                        "186a1\r\n" + "x".repeat(100_001) + "\r\n0\r\n\r\n"))
                .contains(" 413 ");
        Path big = Files.write(top.resolve("big.npy"), new byte[100_001]);
        assertThatThrownBy(() -> client.submit(Known.job(Known.top(1), big)))
                .isInstanceOf(BadInputException.class)
                .hasMessageContainingAll(big.toString(), "100000");
        assertThat(top.resolve("store/uploads/big")).doesNotExist();
    }

    @Test
    void anUploadThatIsCutShortLeavesNothing() throws IOException {
        Path scratch = top.resolve("store/scratch");
        try (Socket socket = new Socket("127.0.0.1", port)) {
            socket.getOutputStream()
                    .write("PUT /v1/jobs/cut/uploads/x HTTP/1.1\r\nHost: localhost\r\nContent-Length: 9\r\n\r\n1,2"
                            .getBytes(StandardCharsets.UTF_8));
            await().until(() -> scratch.toFile().list().length > 0);
        }
        await().until(() -> scratch.toFile().list().length == 0);
        assertThat(top.resolve("store/uploads/cut")).doesNotExist();
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            GET /v1/jobs                             | Origin: https://page.example | 403
            POST /v1/jobs/a/cancel                   | Origin: null                 | 403
            GET /v1/jobs                             | Origin: not an origin        | 403
            GET /v1/health                           | Sec-Fetch-Site: cross-site   | 403
            GET /v1/health                           | Sec-Fetch-Site: none         | 200
            GET /v1/jobs/..%2Fb                      | Accept: */*                  | 400
            PUT /v1/jobs/a/uploads/..%2F..%2Fx       | Content-Length: 0            | 400
            PUT /v1/jobs/a/uploads/%2Fx              | Content-Length: 0            | 400
            PUT /v1/jobs/a/uploads/../../../x        | Content-Length: 0            | 404
            GET /v1/jobs/none                        | Accept: */*                  | 404
            DELETE /v1/jobs/a                        | Accept: */*                  | 405
            """)
    void requestsGetTheirStatus(String start, String header, int status) throws IOException {
        assertThat(raw(start, "Host: 127.0.0.1:" + port + "\r\n" + header, "")).startsWith("HTTP/1.1 " + status);
    }

    @Test
    void withoutATokenOnlyLoopbackNamesAreServed() throws IOException {
        assertThat(raw("GET /v1/jobs", "Host: 127.0.0.1.page.example:" + port, ""))
                .startsWith("HTTP/1.1 403");
        assertThat(raw("GET /v1/jobs", "Host: [::1]:" + port, "")).startsWith("HTTP/1.1 200");
    }

    @Test
    void theCommandsSayWhatIsWrong() {
        String store = top.resolve("store").toString();
        assertThat(ask(0, "nodes", "--json"))
                .matches("\\[\\{\"address\":\"127.0.0.1:\\d+\",\"coordinator\":true,\"reachable\":true}]\\s*");
        assertThat(ask(2, "status", "none")).contains("no job none");
        assertThat(ask(2, "submit", "data:../store/store.json")).contains("--data-root");
        assertThat(cli(1, "nodes", "--to", "127.0.0.1:" + Ports.free())).contains("no node listens there");
        assertThat(cli(2, "node", "--store", store, "--bind", "0.0.0.0")).contains("--tls-dir", "--trusted-network");
        assertThat(cli(2, "node", "--store", store, "--http-bind", "0.0.0.0"))
                .contains("--token-file", "--trusted-network");
        assertThat(cli(2, "node", "--store", store, "--seeds", "localhost")).contains("HOST:PORT");
        assertThat(cli(2, "node", "--store", store, "--tls-dir", store)).contains("eigenpeel certs");
        assertThat(cli(2, "node", "--store", store, "--port", String.valueOf(port)))
                .contains("Cannot listen on 127.0.0.1:" + port);
        assertThat(cli(2, "node", "--store", rows.toString())).contains("Cannot use " + rows);
    }

    @Test
    void aNodeWithAnotherStoreIsTurnedAway() {
        assertThat(cli(
                        1,
                        "node",
                        "--store",
                        top.resolve("other").toString(),
                        "--port",
                        String.valueOf(Ports.free()),
                        "--http-port",
                        String.valueOf(Ports.free()),
                        "--seeds",
                        client.nodes().get(0).address()))
                .contains("share one --store");
        assertThat(client.nodes()).hasSize(1);
    }

    @Test
    void aClosedClientLeavesNoThread() {
        Set<Thread> before = Thread.getAllStackTraces().keySet();
        try (ClusterClient another = new ClusterClient(List.of(URI.create("http://127.0.0.1:" + port)), null, null)) {
            assertThat(another.nodes()).hasSize(1);
        }

        assertThat(Thread.getAllStackTraces().keySet())
                .filteredOn(thread -> !before.contains(thread))
                .extracting(Thread::getName)
                .noneMatch(name -> name.toLowerCase(Locale.ROOT).contains("http"));
    }
}
