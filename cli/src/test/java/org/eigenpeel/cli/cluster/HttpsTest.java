package org.eigenpeel.cli.cluster;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.net.URI;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import org.eigenpeel.client.ClusterClient;
import org.eigenpeel.client.ClusterException;
import org.eigenpeel.protocol.http.Tokens;
import org.eigenpeel.server.node.Network;
import org.eigenpeel.server.node.Node;
import org.eigenpeel.server.node.Secrets;
import org.eigenpeel.server.queue.QueueSettings;
import org.eigenpeel.server.store.Store;
import org.eigenpeel.solver.BadInputException;
import org.eigenpeel.solver.settings.Resources;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** A node in this JVM with the files that {@code certs} makes. */
@Timeout(120)
class HttpsTest {
    @Test
    void onlyAClientWithTheTokenAndTheCaIsServed(@TempDir Path top) throws IOException {
        Path secrets = top.resolve("secrets");
        Secrets.create(secrets, List.of("pca1.example"), Duration.ofDays(1));
        String token = Tokens.find(secrets.resolve("token"));
        Path ca = secrets.resolve("ca.crt");
        int port = Ports.free();
        Network network = new Network(
                "127.0.0.1",
                port,
                List.of("127.0.0.1:" + port),
                "127.0.0.1",
                "127.0.0.1",
                Ports.free(),
                secrets,
                true,
                token,
                false);
        List<URI> urls = List.of(URI.create("https://localhost:" + network.httpPort()));

        try (Node node = new Node(
                        network,
                        new QueueSettings(Store.open(top.resolve("store")), null, 2, 2, 1),
                        1 << 20,
                        new Resources(2L << 30, 1));
                ClusterClient client = new ClusterClient(urls, token, ca);
                ClusterClient withoutToken = new ClusterClient(urls, null, ca);
                ClusterClient withWrongToken = new ClusterClient(urls, "x" + token, ca);
                ClusterClient withoutCa = new ClusterClient(urls, token, null)) {
            Known.check(
                    client.await(
                            client.submit(Known.job(Known.top(2), Known.write(top.resolve("rows.npy"), 40, 12, 8))),
                            event -> {}),
                    2);

            assertThatThrownBy(withoutToken::jobs)
                    .isInstanceOf(BadInputException.class)
                    .hasMessageContaining("--token-file");
            assertThatThrownBy(withWrongToken::nodes)
                    .message()
                    .contains("missing or wrong")
                    .doesNotContain(token);
            assertThatThrownBy(withoutCa::jobs)
                    .isInstanceOf(ClusterException.class)
                    .hasMessageContaining("--ca-cert");
        }
        assertThat(network.toString()).doesNotContain(token);
        assertThatThrownBy(() -> Secrets.create(secrets, List.of(), Duration.ofDays(1)))
                .hasMessageContaining("already holds");
    }
}
