package org.eigenpeel.cli.cluster;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.function.Supplier;
import org.eigenpeel.cli.cluster.ProcessCluster.Member;
import org.eigenpeel.client.Known;
import org.eigenpeel.formats.model.ModelFolder;
import org.eigenpeel.protocol.http.JobState;
import org.eigenpeel.solver.result.RoundRecord;
import org.eigenpeel.solver.result.Solution;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Three nodes on loopback lose one or all of their number in the middle of a job. Each test gets them all back first. */
@Tag("system")
class FaultsIT {
    /** So many rounds outlast the first checkpoint by seconds, and are enough for the power method to converge. */
    static final int ROUNDS = 1200;

    static final List<String> LONG_JOB =
            Launched.command("-k", 6, "--method", "power", "--groups", 3, "--rounds", ROUNDS);

    @TempDir
    static Path top;

    private static ProcessCluster cluster;
    private static Path store;
    private static Path rows;

    @TempDir
    Path model;

    private Member coordinator;
    private Member survivor;
    private Member worker;

    @BeforeAll
    static void prepare() throws IOException {
        store = top.resolve("store");
        rows = Known.write(top.resolve("data/rows.npy"), 600, 200, 100);
        cluster = ProcessCluster.onLoopback("faults", 3, 3, "--store", store, "--data-root", rows.getParent());
    }

    @BeforeEach
    void bringUp() {
        cluster.bringUp(3);
        List<Member> nodes = cluster.byAge();
        coordinator = nodes.get(0);
        survivor = nodes.get(1);
        worker = nodes.get(2);
    }

    @AfterAll
    static void stop() {
        cluster.close();
    }

    /** The client talks to the victim, so it must move on to the next URL. */
    private String strike(Member victim, String signal, Object... job) {
        Launched submit = cluster.client(victim, "submit", Launched.command(job), "--out", model);
        String id = survivor.awaitCheckpoint(store);
        victim.running().signal(signal);
        Duration recovery = survivor.awaitRecovery(
                id, "SIG" + signal + " of " + (victim == worker ? "a worker" : "the coordinator"));
        assertThat(recovery)
                .as("the sum of the timeouts in node.conf, with room to spare")
                .isLessThan(Duration.ofSeconds(30));
        submit.expect(0);

        Solution found = ModelFolder.read(model);
        Known.check(found, 6);
        assertThat(found.run().nodes()).isEqualTo(2);
        survivor.awaitJob(id, done -> done.attempt() == 2);
        return id;
    }

    @ParameterizedTest
    @CsvSource({"KILL, false, 137", "KILL, true, 137", "TERM, false, 143", "TERM, true, 143"})
    void aNodeEnds(String signal, boolean ofCoordinator, int exitStatus) {
        Member victim = ofCoordinator ? coordinator : worker;

        strike(victim, signal, rows, LONG_JOB);

        victim.running().expect(exitStatus);
        assertThat(ModelFolder.read(model).run().history())
                .extracting(RoundRecord::round)
                .isSorted()
                .doesNotHaveDuplicates()
                .endsWith(ROUNDS);
    }

    @Test
    void aFrozenCoordinatorIsReplacedAndChangesNothingWhenItWakes() {
        String id = strike(coordinator, "STOP", rows, LONG_JOB);
        ProcessCluster.patiently()
                .until(() -> !Files.exists(store.resolve("uploads").resolve(id)));
        Supplier<String> files = () -> Launched.run(
                "find", store.resolve("state"), "-type", "f", "!", "-name", "lease", "-printf", "%p %T@\\n");
        String before = files.get();

        coordinator.running().signal("CONT");

        assertThat(coordinator.running().expect(1)).contains("this node has stopped");
        assertThat(files.get()).isEqualTo(before);
        assertThat(survivor.view()).hasSize(2);
    }

    @Test
    void aShardedJobGivesALostNodesRowsToTheOthers() throws IOException {
        Known.write(rows.resolveSibling("wide.npy"), 61, 3000, 40);

        strike(
                worker,
                "KILL",
                "data:wide.npy",
                "-k",
                6,
                "--method",
                "power",
                "--rounds",
                ROUNDS / 2,
                "--layout",
                "sharded");

        assertThat(ModelFolder.read(model).run().plan()).containsIgnoringCase("sharded");
    }

    /** The rows' rank is so low that the stream's summary is exact: a batch that is lost or read twice would show. */
    @Test
    void aStreamGoesOnFromItsCheckpoint() throws IOException {
        int count = 12_000;
        Known.write(rows.resolveSibling("low.npy"), count, 40, 6);
        Launched submit = cluster.client(survivor, "submit", "data:low.npy", "-k", 6, "--batch", 5, "--out", model);
        String id = survivor.awaitCheckpoint(store);

        coordinator.running().kill();

        survivor.awaitRecovery(id, "SIGKILL of a stream's coordinator");
        submit.expect(0);
        Known.check(ModelFolder.read(model), 6);
        assertThat(ModelFolder.read(model).rows()).isEqualTo(count);
    }

    @Test
    void allNodesAndTheClientAreKilled() {
        String finished = cluster.client(survivor, "submit", rows, "-k", 2, "--detach")
                .expect(0)
                .strip();
        survivor.awaitJob(finished, job -> job.state() == JobState.DONE);
        Launched submit = cluster.client(survivor, "submit", rows, LONG_JOB);
        String id = survivor.awaitCheckpoint(store);

        submit.kill();
        cluster.members().forEach(member -> member.running().kill());
        cluster.members().forEach(Member::start);

        survivor.awaitRecovery(id, "a restart of all nodes");
        survivor.awaitJob(id, job -> job.state() == JobState.DONE);
        cluster.client(survivor, "fetch", id, "--out", model).expect(0);
        Known.check(ModelFolder.read(model), 6);
        cluster.client(survivor, "fetch", finished, "--out", model).expect(0);
        Known.check(ModelFolder.read(model), 2);
    }
}
