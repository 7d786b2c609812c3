package org.eigenpeel.server.node;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.typesafe.config.ConfigFactory;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.stream.Stream;
import org.eigenpeel.client.Known;
import org.eigenpeel.client.Ports;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

@Timeout(120)
class StartUpTest {
    @Test
    void aJobWaitsForTheSeedsOnlyUntilANodeLeaves(@TempDir Path top) throws IOException {
        Known.write(top.resolve("data/rows.npy"), 40, 12, 8);
        List<Integer> ports = Stream.generate(Ports::free).limit(3).toList();
        List<String> seeds = ports.stream().map(port -> "127.0.0.1:" + port).toList();
        System.setProperty("eigenpeel.wait-for-seeds", "1h");
        ConfigFactory.invalidateCaches();
        try (TestNode first = TestNode.start(top, TestNode.loopback(ports.get(0), seeds, null, null))) {
            String id;
            try (TestNode second = TestNode.start(top, TestNode.loopback(ports.get(1), seeds, null, null))) {
                await().atMost(Duration.ofMinutes(1))
                        .until(() -> second.client().nodes().size() == 2);
                id = first.client().submit(Known.job(Known.top(2), "data:rows.npy"));
                assertThat(first.client().status(id).waitingFor()).isEqualTo("nodes to join");
            }

            Known.check(first.client().await(id, event -> {}), 2);
        } finally {
            System.clearProperty("eigenpeel.wait-for-seeds");
            ConfigFactory.invalidateCaches();
        }
    }
}
