package org.eigenpeel.server.node;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse.BodyHandlers;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import org.eigenpeel.client.ClusterClient;
import org.eigenpeel.client.ClusterException;
import org.eigenpeel.client.Known;
import org.eigenpeel.protocol.http.Tokens;
import org.eigenpeel.protocol.http.Trust;
import org.eigenpeel.solver.BadInputException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** A node in this JVM with the files that {@code certs} makes. */
@Timeout(120)
class HttpsTest {
    @Test
    void onlyAClientWithTheTokenAndTheCaIsServed(@TempDir Path top) throws IOException, InterruptedException {
        Path secrets = top.resolve("secrets");
        Secrets.create(secrets, List.of("pca1.example"), Duration.ofDays(1));
        String token = Tokens.find(secrets.resolve("token"));
        Path ca = secrets.resolve("ca.crt");
        Files.createDirectory(top.resolve("data"));
        Network network = TestNode.alone(secrets, token);
        List<URI> urls = List.of(URI.create("https://localhost:" + network.httpPort()));

        try (TestNode node = TestNode.start(top, network);
                ClusterClient client = new ClusterClient(urls, token, ca);
                ClusterClient withoutToken = new ClusterClient(urls, null, ca);
                ClusterClient withWrongToken = new ClusterClient(urls, "x" + token, ca);
                ClusterClient withoutCa = new ClusterClient(urls, token, null)) {
            Known.check(
                    client.await(
                            client.submit(Known.job(Known.top(2), Known.write(top.resolve("rows.npy"), 40, 12, 8))),
                            event -> {}),
                    2);

            HttpClient http =
                    HttpClient.newBuilder().sslContext(Trust.trusting(ca)).build();
            for (String path :
                    List.of("/", "/metrics", "/v1/limits", "/v1/jobs/a/result/report.html", "/none", "/v1/health")) {
                HttpRequest request = HttpRequest.newBuilder(urls.get(0).resolve(path))
                        .header("Authorization", "Basic YTpi")
                        .build();
                assertThat(http.send(request, BodyHandlers.discarding()).statusCode())
                        .as(path)
                        .isEqualTo(path.endsWith("health") ? 200 : 401);
            }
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
