package org.eigenpeel.cli.cluster;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.eigenpeel.cli.cluster.ProcessCluster.Member;
import org.eigenpeel.client.Known;
import org.eigenpeel.formats.model.ModelFolder;
import org.eigenpeel.protocol.http.JobState;
import org.eigenpeel.protocol.http.JobStatus;
import org.eigenpeel.protocol.http.NodeStatus;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Three nodes in network namespaces suffer {@code -Dfaults=N} faults, drawn from {@code -Dseed=S}, amid mixed jobs. */
@Tag("system")
class RandomFaultsIT {
    private static final int FAULTS = Integer.getInteger("faults", 4);
    private static final List<String> HOSTS = List.of("one", "two", "three");

    /** The file is uploaded, and must give its top {@code components}; with none, the job must fail on its input. */
    private record Kind(String file, int components, String options) {}

    private static final List<Kind> LONG = List.of(
            new Kind("tall.npy", 6, "'k': 6, 'method': 'power', 'groups': 3, 'rounds': 1200"),
            new Kind("wide.npy", 6, "'k': 6, 'method': 'power', 'layout': 'sharded', 'rounds': 600"));
    private static final List<Kind> SHORT = List.of(
            new Kind("tall.npy", 30, "'k': 30, 'tol': 1e-9"),
            new Kind("wide.npy", 5, "'k': 5, 'tol': 1e-9"),
            new Kind("low.npy", 4, "'variance': 0.6, 'tol': 1e-9"),
            new Kind("low.npy", 4, "'k': 4, 'batch': 20"),
            new Kind("ragged.csv", 0, "'k': 1"));

    private enum Fault {
        KILL,
        FREEZE,
        PARTITION,
        FULL_STORE
    }

    @TempDir
    Path top;

    private final Random random = new Random(Long.getLong("seed", 1));
    private final Map<String, Kind> jobs = new LinkedHashMap<>();
    private final ProcessCluster cluster = new ProcessCluster("random");
    private List<String> curl;

    @Test
    void noJobIsLostAndNoAnswerIsWrong() throws Exception {
        Known.write(top.resolve("tall.npy"), 600, 200, 100);
        Known.write(top.resolve("wide.npy"), 61, 3000, 40);
        Known.write(top.resolve("low.npy"), 4000, 40, 8);
        Files.writeString(top.resolve("ragged.csv"), "a,b\n1,2\n3,4\n5,6,7\n8,9\n");
        Path store = Files.createDirectory(top.resolve("store"));
        Launched.run("mount", "-t", "tmpfs", "-o", "size=128m", "store", store);
        try (Namespaces network = new Namespaces();
                cluster) {
            layOut(network, store);
            List<Fault> deck = new ArrayList<>(List.of(Fault.values()));
            for (int i = 0; i < FAULTS; i++) {
                if (i % deck.size() == 0) {
                    Collections.shuffle(deck, random);
                }
                Member entry = restore();
                String id = submit(entry, LONG.get(random.nextInt(LONG.size())));
                entry.awaitJob(id, job -> job.round() > 0);
                for (int more = 0; more < 3; more++) {
                    submit(entry, SHORT.get(random.nextInt(SHORT.size())));
                }
                inflict(deck.get(i % deck.size()), network, store);
            }
            Member entry = restore();
            for (String id : jobs.keySet()) {
                check(entry, id);
            }
        } finally {
            Launched.run("umount", store);
        }
    }

    private void layOut(Namespaces network, Path store) {
        List<String> addresses = HOSTS.stream().map(network::addHost).toList();
        network.addHost("client");
        curl = Launched.command(network.on("client"), "curl", "--noproxy", "*");
        String seeds = String.join(":7070,", addresses) + ":7070";
        for (int i = 0; i < HOSTS.size(); i++) {
            String host = addresses.get(i);
            List<String> command = Launched.command(
                    network.on(HOSTS.get(i)),
                    Launched.EIGENPEEL,
                    "node",
                    "--host",
                    host,
                    "--seeds",
                    seeds,
                    "--store",
                    store,
                    "--trusted-network",
                    "--memory",
                    "1500m",
                    "--threads",
                    1);
            cluster.add(host + ":7070", "http://" + host + ":8070", command, curl);
        }
    }

    /** Restarts nodes as they exit, until each sees all three. */
    private Member restore() {
        ProcessCluster.patiently().until(() -> {
            cluster.members().stream().filter(member -> !member.alive()).forEach(Member::start);
            return cluster.members().stream()
                    .allMatch(member ->
                            member.view().stream().filter(NodeStatus::reachable).count() == 3);
        });
        return cluster.members().get(random.nextInt(3));
    }

    private String submit(Member entry, Kind kind) {
        String id = "job-" + jobs.size();
        String url = entry.url + "/v1/jobs/" + id;
        insist("-T", top.resolve(kind.file()), url + "/uploads/" + kind.file());
        insist(
                "-X",
                "PUT",
                "-d",
                ("{'inputs': ['" + kind.file() + "'], " + kind.options() + "}").replace('\'', '"'),
                url);
        jobs.put(id, kind);
        return id;
    }

    private void insist(Object... request) {
        ProcessCluster.patiently()
                .until(() -> Launched.attempt(curl, "--silent", "--fail", "--max-time", 20, Launched.command(request))
                        .isPresent());
    }

    /** A fault lasts up to 15 s, so some pass unnoticed, some are false alarms, and some get the node downed. */
    private void inflict(Fault fault, Namespaces network, Path store) throws IOException, InterruptedException {
        int victim = random.nextInt(3);
        Launched node = cluster.members().get(victim).running();
        int millis = 1000 + random.nextInt(14_000);
        System.out.println(fault + " on node " + HOSTS.get(victim) + " for " + millis + " ms");
        Path filler = store.resolve("filler");
        switch (fault) {
            case KILL -> node.kill();
            case FREEZE -> node.signal("STOP");
            case PARTITION -> network.cutOff(HOSTS.get(victim));
            case FULL_STORE ->
                assertThatThrownBy(() -> Files.write(filler, new byte[128 << 20]))
                        .hasMessageContaining("No space");
        }
        Thread.sleep(millis);
        if (fault == Fault.FREEZE) {
            node.signal("CONT");
        }
        network.reconnect(HOSTS.get(victim));
        Files.deleteIfExists(filler);
    }

    private void check(Member entry, String id) throws IOException {
        JobStatus job = entry.awaitJob(id, any -> any.state().over());
        Kind kind = jobs.get(id);
        System.out.println(id + " " + kind + ": " + job.state().label() + " in attempt " + job.attempt());
        if (kind.components() == 0) {
            assertThat(job)
                    .matches(JobStatus::badInput)
                    .matches(failed -> failed.error().contains("ragged.csv"));
            return;
        }
        assertThat(job).matches(done -> done.state() == JobState.DONE);
        Path model = Files.createDirectory(top.resolve(id));
        ModelFolder.REQUIRED.forEach(
                file -> insist("-o", model.resolve(file), entry.url + "/v1/jobs/" + id + "/result/" + file));
        Known.check(ModelFolder.read(model), kind.components());
    }
}
