package org.eigenpeel.cli.cluster;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.eigenpeel.cli.cluster.ProcessCluster.Member;
import org.eigenpeel.client.Known;
import org.eigenpeel.formats.model.ModelFolder;
import org.eigenpeel.protocol.http.Json;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The services of docker-compose.yml, with its own commands, environment and volumes, in namespaces in place of containers. */
@Tag("system")
class ComposeIT {
    private static final Path ROOT = Path.of(System.getProperty("project.root"));
    private static final String AS_JSON =
            "docker-compose --file \"$0\" config | /usr/bin/python3 -c 'import json, sys, yaml; json.dump(yaml.safe_load(sys.stdin), sys.stdout)'";

    @TempDir
    static Path top;

    private static JsonNode services;
    private static Namespaces network;
    private static ProcessCluster cluster;

    @BeforeAll
    static void up() throws IOException {
        network = new Namespaces();
        cluster = new ProcessCluster("compose");
        Known.write(top.resolve("data/rows.npy"), 600, 200, 100);
        services = Json.MAPPER
                .readTree(Launched.run(
                        "env",
                        "EIGENPEEL_DATA=" + top.resolve("data"),
                        "bash",
                        "-o",
                        "pipefail",
                        "-c",
                        AS_JSON,
                        ROOT.resolve("docker-compose.yml")))
                .get("services");
        services.fieldNames().forEachRemaining(network::addHost);
        Files.writeString(top.resolve("hosts"), network.hostsFile());
        for (Map.Entry<String, JsonNode> service : services.properties()) {
            String name = service.getKey();
            cluster.add(
                    name + ":7070",
                    "http://127.0.0.1:8070",
                    inside(
                            name,
                            ROOT.resolve("docker/entrypoint.sh"),
                            List.of(service.getValue().get("command").asText().split(" "))),
                    Launched.command(
                            network.on(name),
                            "sh",
                            "-c",
                            "[ -f \"$0\" ] && exec curl --oauth2-bearer \"$(cat \"$0\")\" \"$@\"",
                            top.resolve("secrets/cluster/token")));
        }
        cluster.bringUp(3);
    }

    /** A command as {@code docker compose exec} would run it. */
    private static List<String> inside(String service, Object... words) throws IOException {
        StringBuilder mounts =
                new StringBuilder("mount --bind " + top.resolve("hosts") + " /etc/hosts; mount -t tmpfs srv /srv; ");
        for (JsonNode volume : services.get(service).get("volumes")) {
            String[] parts = volume.asText().split(":");
            mounts.append("mkdir %2$s; mount --bind -o %3$s %1$s %2$s; "
                    .formatted(Files.createDirectories(top.resolve(parts[0])), parts[1], parts[2]));
        }
        List<String> environment = services.get(service).get("environment").properties().stream()
                .map(entry -> entry.getKey() + "=" + entry.getValue().asText())
                .toList();
        return Launched.command(
                network.on(service),
                "sh",
                "-ec",
                mounts + "exec \"$@\"",
                "sh",
                "env",
                "PATH=" + ROOT.resolve("bin") + ":" + System.getenv("PATH"),
                environment,
                Launched.command(words));
    }

    private static String host(Member member) {
        return member.address.split(":")[0];
    }

    @AfterAll
    static void down() {
        cluster.close();
        network.close();
    }

    @Test
    void theServicesAreHealthyAndTakeTheDocumentedCommand(@TempDir Path model) throws IOException {
        cluster.bringUp(3);
        for (Map.Entry<String, JsonNode> service : services.properties()) {
            List<String> check = service.getValue()
                    .at("/healthcheck/test")
                    .valueStream()
                    .skip(1)
                    .map(JsonNode::asText)
                    .toList();
            assertThat(Launched.run(inside(service.getKey(), check))).contains("up");
            assertThat(service.getValue().get("ports"))
                    .isNotEmpty()
                    .allMatch(port -> port.asText().startsWith("127.0.0.1:"));
        }

        cluster.launch(
                        "submit",
                        inside(
                                "node1",
                                "sh",
                                "-c",
                                "exec eigenpeel submit - -k 6 --groups 3 --out " + model + " < "
                                        + top.resolve("data/rows.npy")))
                .expect(0);

        Known.check(ModelFolder.read(model), 6);
        assertThat(ModelFolder.read(model).run().nodes()).isEqualTo(3);
    }

    @Test
    void theApiNeedsTheTokenAndNodesNeedTheCertificate() throws IOException {
        cluster.bringUp(3);
        String token = Files.readString(top.resolve("secrets/cluster/token")).strip();
        for (String header : List.of(
                "Accept: */*",
                "Authorization: Bearer x" + token,
                "Authorization: " + token,
                "Authorization: Bearer " + token + " \"")) {
            assertThat(Launched.run(inside(
                            "node2",
                            "curl",
                            "--silent",
                            "--header",
                            header,
                            "--write-out",
                            "%{http_code}",
                            "http://node1:8070/v1/jobs")))
                    .endsWith("401");
        }

        Launched stranger = cluster.launch(
                "stranger",
                inside(
                        "node2",
                        "curl",
                        "--silent",
                        "--show-error",
                        "--insecure",
                        "--verbose",
                        "--max-time",
                        20,
                        "https://node1:7070"));

        assertThat(stranger.exitStatus()).isNotZero();
        assertThat(stranger.output())
                .contains("Request CERT")
                .containsPattern("bad certificate|certificate required|reset by peer|Broken pipe");
        assertThat(cluster.members())
                .noneMatch(member -> member.running().output().contains(token));
    }

    @Test
    void aCoordinatorThatIsCutOffStopsAndTheOthersFinishItsJob(@TempDir Path model) throws IOException {
        cluster.bringUp(3);
        Member minority = cluster.byAge().get(0);
        Member survivor = cluster.byAge().get(1);
        Launched submit = cluster.launch(
                "submit",
                inside(host(survivor), "eigenpeel", "submit", "data:rows.npy", FaultsIT.LONG_JOB, "--out", model));
        String id = survivor.awaitCheckpoint(top.resolve("store"));

        network.cutOff(host(minority));

        survivor.awaitRecovery(id, "a partition of the coordinator");
        submit.expect(0);
        Known.check(ModelFolder.read(model), 6);
        assertThat(ModelFolder.read(model).run().nodes()).isEqualTo(2);
        assertThat(minority.running().expect(1))
                .contains("this node has stopped")
                .doesNotContain(id + " starts attempt 2", id + " is over");
        survivor.awaitJob(id, job -> job.attempt() == 2);
        // Compose would restart it. It is the first seed, yet it must not found a cluster of its own.
        minority.start();
        ProcessCluster.patiently().until(() -> minority.running().output().contains("Couldn't join seed nodes"));
        assertThat(minority.view()).isEmpty();
        network.reconnect(host(minority));
        cluster.bringUp(3);
    }
}
