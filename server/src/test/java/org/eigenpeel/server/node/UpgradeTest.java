package org.eigenpeel.server.node;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import org.apache.commons.io.file.PathUtils;
import org.eigenpeel.client.Known;
import org.eigenpeel.solver.result.RoundRecord;
import org.eigenpeel.solver.result.Solution;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A node takes over jobs that release 0.1.0 left half done. That release wrote the fixture, which must never be changed. */
@Timeout(120)
class UpgradeTest {
    @TempDir
    static Path top;

    private static TestNode node;

    @BeforeAll
    static void start() throws IOException {
        Known.write(top.resolve("data/tall.npy"), 600, 200, 100);
        Known.write(top.resolve("data/wide.npy"), 61, 600, 40);
        PathUtils.copyDirectory(Path.of("src/test/resources/interrupted-v1"), top.resolve("store"));
        node = TestNode.start(top, TestNode.alone(null, null));
    }

    @AfterAll
    static void stop() {
        node.close();
    }

    @ParameterizedTest
    @ValueSource(strings = {"tall", "wide", "power", "share"})
    void aCheckpointedJobFinishes(String id) {
        Solution found = node.client().await(id, event -> {});

        Known.check(found, 3);
        assertThat(found.converged()).isTrue();
        assertThat(node.client().status(id).notices())
                .anyMatch(notice -> notice.contains("Attempt 2 starts from the checkpoint of round"));
        assertThat(found.run().history())
                .extracting(RoundRecord::round)
                .isSorted()
                .doesNotHaveDuplicates()
                .startsWith(1);
    }
}
