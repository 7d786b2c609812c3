package org.eigenpeel.server.node;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.file.Files;
import java.nio.file.Path;
import org.eigenpeel.client.ClusterClient;
import org.eigenpeel.client.Known;
import org.eigenpeel.protocol.http.JobState;
import org.eigenpeel.solver.settings.Method;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** Uses the page in Chromium, and leaves a screenshot in {@code target/screenshots}. */
@Tag("system")
@Timeout(300)
class StatusPageTest {
    private static final String TOKEN = "0123456789abcdef0123456789abcdef";
    private static final String MARKUP = "<img src=x><b>rows.npy";

    @Test
    void itFollowsJobsCancelsOneAndLeadsToAReport(@TempDir Path top) throws Exception {
        Known.write(top.resolve("data").resolve(MARKUP), 600, 200, 100);
        Files.writeString(top.resolve("data/<b>ragged.csv"), "a,b\n1,2\n3,4\n5,6,7\n8,9\n");
        try (TestNode node = TestNode.start(top, TestNode.alone(null, TOKEN));
                Browser browser = new Browser(top.resolve("profile"))) {
            ClusterClient client = node.client();
            client.await(client.submit(Known.job(Known.top(2), "data:" + MARKUP)), event -> {});
            String bad = client.submit(Known.job(Known.top(1), "data:<b>ragged.csv"));
            assertThatThrownBy(() -> client.await(bad, event -> {})).hasMessageContaining("ragged.csv");
            browser.open("http://any:" + TOKEN + "@127.0.0.1:" + node.port() + "/");
            browser.awaitText("#nodes", "up, coordinator", "2.0 GB");
            browser.awaitText("#ended", MARKUP, "done", "failed", "<b>ragged.csv");

            String endless =
                    client.submit(Known.job(Known.top(6).method(Method.POWER).rounds(1_000_000), "data:" + MARKUP));
            browser.awaitText("#running", endless, MARKUP, "Worst residual by round", "moving, 0 waiting");
            // A share of variance in so many columns needs the whole node.
            Files.writeString(
                    top.resolve("data/wide.mtx"),
                    "%%MatrixMarket matrix coordinate real general\n20000 20000 1\n1 1 1\n");
            String queued =
                    client.submit(Known.job(Known.top(1).components(null).variance(0.9), "data:wide.mtx"));
            browser.awaitText("#queue", queued, "memory");
            browser.screenshot(Path.of("target/screenshots/status.png"));
            assertThat(browser.evaluate("document.querySelectorAll('img, b').length"))
                    .isEqualTo("0");
            assertThat(browser.evaluate("document.querySelector('polyline').points.length > 1"))
                    .isEqualTo("true");

            browser.evaluate("confirm = () => true; document.querySelector('#queue button').click()");
            browser.awaitText("#ended", queued, "cancelled");
            browser.evaluate("document.querySelector('#running button').click()");
            browser.awaitText("#ended", endless);
            assertThat(client.status(endless).state()).isEqualTo(JobState.CANCELLED);

            browser.evaluate("document.querySelector('#ended a').click()");
            browser.awaitText("title", "Principal components");
            browser.awaitText("body", "600", "200");
            assertThat(browser.evaluate("origin + ' ' + (document.querySelectorAll('canvas').length > 0)"))
                    .isEqualTo("null true");
        }
    }
}
