package org.eigenpeel.server.node;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.dataformat.yaml.YAMLMapper;
import java.io.IOException;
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
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.eigenpeel.client.ClusterClient;
import org.eigenpeel.client.ClusterException;
import org.eigenpeel.client.Known;
import org.eigenpeel.coordinator.job.Job;
import org.eigenpeel.coordinator.job.JobEvent;
import org.eigenpeel.formats.model.NpyWriter;
import org.eigenpeel.protocol.http.JobState;
import org.eigenpeel.solver.BadInputException;
import org.eigenpeel.solver.result.Solution;
import org.eigenpeel.solver.settings.Method;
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

    private static TestNode node;
    private static int port;
    private static ClusterClient client;
    private static Path rows;

    @BeforeAll
    static void start() throws IOException {
        rows = Known.write(top.resolve("data/rows.npy"), 40, 12, 8);
        node = TestNode.start(top, TestNode.alone(null, null));
        client = node.client();
        port = node.port();
        client.jobs();
    }

    @AfterAll
    static void stop() {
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
        assertThat(client.status(id).round()).isEqualTo(found.run().rounds());
        assertThat(client.delete(id).state()).isEqualTo(JobState.DONE);
        assertThat(top.resolve("store/state/term-1/jobs").resolve(id)).doesNotExist();
        assertThatThrownBy(() -> client.fetch(id)).hasMessageContaining("no job");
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
    void aMissingFileIsRefusedUnderItsUsersName() {
        assertThatThrownBy(() -> client.submit(Known.job(Known.top(1), "data:none.csv")))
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

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            genotypes | 0 2 0 2   | "genotype_scale": true              | 8
            lowest    | 5,0 0,1   | "matrix": true, "which": "smallest" | 3
            """)
    void aRequestChoosesTheScalingAndTheEnd(String id, String lines, String options, int thirds) throws IOException {
        send("PUT /v1/jobs/" + id + "/uploads/x.csv", lines.replace(' ', '\n'));

        assertThat(send("PUT /v1/jobs/" + id, "{\"inputs\": [\"x.csv\"], \"k\": 1, " + options + "}"))
                .contains(" 201 ");

        assertThat(client.await(id, event -> {}).eigenvalues()[0]).isCloseTo(thirds / 3.0, within(1e-12));
    }

    @Test
    void jobsRunSideBySideUntilTheQueueIsFull() throws IOException {
        Job endless = Known.job(Known.top(2).method(Method.POWER).rounds(1_000_000), "data:rows.npy");
        String running = client.submit(endless);
        String second = client.submit(endless);
        List<JobEvent> events = new CopyOnWriteArrayList<>();
        CompletableFuture<Solution> waiting = CompletableFuture.supplyAsync(() -> client.await(running, events::add));
        await().atMost(Duration.ofMinutes(1))
                .until(() -> events.stream().anyMatch(JobEvent.Progress.class::isInstance));

        Known.check(solve(Known.job(Known.top(2), "data:rows.npy")), 2);
        String third = client.submit(endless);
        await().atMost(Duration.ofMinutes(1)).until(() -> client.status(third).round() > 0);

        assertThatThrownBy(() -> client.submit(endless))
                .isInstanceOf(ClusterException.class)
                .hasMessageContaining("queue is full");
        assertThat(send("GET /metrics", ""))
                .contains("eigenpeel_jobs{state=\"running\"} 3\n", "eigenpeel_members_up 1\n");
        assertThat(send("GET /v1/jobs/" + running + "/result/model.json", "")).contains(" 409 ");
        assertThat(send("DELETE /v1/jobs/" + running, "")).contains(" 409 ", "cancel it first");
        assertThat(List.of(second, third)).allMatch(id -> client.cancel(id).state() == JobState.CANCELLED);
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
        assertThat(raw(
                        "PUT /v1/jobs/big",
                        "Host: localhost\r\nTransfer-Encoding: chunked",
                        "20001\r\n" + " ".repeat(131_073) + "\r\n0\r\n\r\n"))
                .contains(" 413 ", "131072");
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
            await().until(() -> Stream.of(scratch.toFile().listFiles()).anyMatch(draft -> draft.length() == 3));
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
            DELETE /v1/jobs/a                        | Accept: */*                  | 404
            DELETE /v1/jobs/a                        | Sec-Fetch-Site: same-site    | 403
            POST /v1/jobs/a/cancel                   | Origin: http://127.0.0.1:1   | 403
            GET /v1/jobs                             | Sec-Fetch-Site: same-origin  | 200
            GET //v1/jobs/                           | Accept: text/html            | 200
            GET /                                    | Accept: text/html            | 200
            GET /v2                                  | Accept: */*                  | 404
            POST /v1/jobs/a                          | Accept: */*                  | 405
            """)
    void requestsGetTheirStatus(String start, String header, int status) throws IOException {
        assertThat(raw(start, "Host: 127.0.0.1:" + port + "\r\n" + header, "")).startsWith("HTTP/1.1 " + status);
    }

    @Test
    void eachDocumentedPathTakesItsDocumentedMethodsAndNoOther() throws IOException {
        JsonNode paths = new YAMLMapper()
                .readTree(Path.of(System.getProperty("project.root"), "docs/openapi.yaml")
                        .toFile())
                .get("paths");
        assertThat(paths).isNotEmpty();
        for (Map.Entry<String, JsonNode> path : paths.properties()) {
            String methods = path.getValue().properties().stream()
                    .map(Map.Entry::getKey)
                    .filter(key -> !key.equals("parameters"))
                    .map(key -> key.toUpperCase(Locale.ROOT))
                    .collect(Collectors.joining(" or "));
            assertThat(send("PATCH " + path.getKey().replaceAll("[{}]", ""), ""))
                    .contains(" 405 ", "takes " + methods + "\"");
        }
    }

    @Test
    void theNodesOwnPageMaySendRequestsAndAnotherMayLinkToIt() throws IOException {
        String host = "Host: 127.0.0.1:" + port + "\r\n";
        String link = host + "Sec-Fetch-Site: cross-site\r\nSec-Fetch-Dest: ";
        assertThat(raw("GET /v1/jobs", host + "Origin: http://127.0.0.1:" + port, ""))
                .startsWith("HTTP/1.1 200");
        assertThat(raw("GET /", link + "document", "")).startsWith("HTTP/1.1 200");
        assertThat(raw("GET /", link + "iframe", "")).startsWith("HTTP/1.1 403");
        assertThat(raw("GET /v1/jobs", link + "document", "")).startsWith("HTTP/1.1 403");
    }

    @Test
    void withoutATokenOnlyLoopbackNamesAreServed() throws IOException {
        assertThat(raw("GET /v1/jobs", "Host: 127.0.0.1.page.example:" + port, ""))
                .startsWith("HTTP/1.1 403");
        assertThat(raw("GET /v1/jobs", "Host: [::1]:" + port, "")).startsWith("HTTP/1.1 200");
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
