package org.eigenpeel.cli.cluster;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.stream.Stream;
import org.eigenpeel.cli.Main;
import org.eigenpeel.client.Known;
import org.eigenpeel.client.Ports;
import org.eigenpeel.server.node.Network;
import org.eigenpeel.server.node.Node;
import org.eigenpeel.server.queue.QueueSettings;
import org.eigenpeel.server.store.DataRoot;
import org.eigenpeel.server.store.Store;
import org.eigenpeel.solver.settings.Resources;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** The cluster's commands, against one node in this JVM. */
@Timeout(120)
class CommandsTest {
    @TempDir
    static Path top;

    private static Node node;
    private static int port;
    private static String address;
    private static Path rows;

    @BeforeAll
    static void start() throws IOException {
        rows = Known.write(top.resolve("data/rows.npy"), 40, 12, 8);
        port = Ports.free();
        int nodePort = Ports.free();
        address = "127.0.0.1:" + nodePort;
        node = new Node(
                new Network(
                        "127.0.0.1",
                        nodePort,
                        List.of(address),
                        "127.0.0.1",
                        "127.0.0.1",
                        port,
                        null,
                        false,
                        null,
                        false),
                new QueueSettings(
                        Store.open(top.resolve("store")),
                        new DataRoot(top.resolve("data")),
                        2,
                        100,
                        100_000,
                        result -> new byte[0]),
                new Resources(2L << 30, 1));
        ask(0, "jobs");
    }

    @AfterAll
    static void stop() {
        node.close();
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

    @Test
    void anEndedJobIsListedShownAndDeleted() {
        String id = ask(0, "submit", rows.toString(), "-k", "2", "--detach").strip();

        await().atMost(Duration.ofMinutes(1))
                .untilAsserted(() -> assertThat(ask(0, "status", id, "--json")).contains("\"state\":\"done\""));

        assertThat(ask(0, "jobs")).containsPattern(id + " +done");
        assertThat(ask(0, "cancel", id))
                .containsPattern("state +done")
                .containsPattern("started +20")
                .containsPattern("ended +20");
        assertThat(ask(0, "delete", id)).contains(id);
        assertThat(ask(2, "delete", id)).contains("no job " + id);
    }

    @Test
    void aBadFileFailsWithTheMessageOfFit() throws IOException {
        Path ragged = Files.writeString(
                Files.createDirectory(top.resolve("bad")).resolve("my rows.csv"), "a,b\n1,2\n3,4\n5,6,7\n8,9\n");

        for (Path input : List.of(
                ragged, ragged.getParent(), top.resolve("none.csv"), Files.createDirectory(top.resolve("empty")))) {
            String local = cli(2, "fit", input.toString());
            assertThat(ask(2, "submit", input.toString())).endsWith(local.substring(local.indexOf("eigenpeel: ")));
        }
    }

    @Test
    void theCommandsSayWhatIsWrong() {
        String store = top.resolve("store").toString();
        assertThat(ask(0, "nodes", "--json"))
                .matches("\\[\\{\"address\":\"127.0.0.1:\\d+\",\"coordinator\":true,\"reachable\":true,.*}]\\s*");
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
                        address))
                .contains("share one --store");
        assertThat(ask(0, "nodes")).hasLineCount(2);
    }
}
