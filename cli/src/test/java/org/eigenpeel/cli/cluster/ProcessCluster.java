package org.eigenpeel.cli.cluster;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.core.JsonProcessingException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.awaitility.core.ConditionFactory;
import org.eigenpeel.client.Ports;
import org.eigenpeel.protocol.http.JobState;
import org.eigenpeel.protocol.http.JobStatus;
import org.eigenpeel.protocol.http.Json;
import org.eigenpeel.protocol.http.NodeStatus;

/** Nodes in JVMs of their own, watched with curl. Their logs stay in target/cluster-logs. */
final class ProcessCluster implements AutoCloseable {
    private final String name;
    private final List<Member> members = new ArrayList<>();
    private final List<Launched> launched = new ArrayList<>();

    /** A node that may be started again and again. */
    final class Member {
        final String address;
        final String url;
        private final List<String> command;
        private final List<String> curl;
        private Launched running;

        private Member(String address, String url, List<String> command, List<String> curl) {
            this.address = address;
            this.url = url;
            this.command = command;
            this.curl = curl;
        }

        void start() {
            running = launch(address.replace(':', '-'), command);
        }

        Launched running() {
            return running;
        }

        boolean alive() {
            return running != null && running.process().isAlive();
        }

        /** Empty unless the node answers with success. */
        <T> Optional<T> get(String path, Class<T> type) {
            return Launched.attempt(curl, "--silent", "--fail", "--max-time", 6, url + path)
                    .map(body -> {
                        try {
                            return Json.MAPPER.readValue(body, type);
                        } catch (JsonProcessingException e) {
                            throw new UncheckedIOException(e);
                        }
                    });
        }

        List<NodeStatus> view() {
            return get("/v1/nodes", NodeStatus[].class).map(List::of).orElse(List.of());
        }

        /** Waits until the job is as wanted; it must not be over before that. */
        JobStatus awaitJob(String id, Predicate<JobStatus> wanted) {
            JobStatus status = patiently()
                    .until(
                            () -> get("/v1/jobs/" + id, JobStatus.class),
                            found -> found.filter(wanted.or(job -> job.state().over()))
                                    .isPresent())
                    .orElseThrow();
            assertThat(status).matches(wanted);
            return status;
        }

        /** Waits for a running job to have a checkpoint in {@code store}, and gives its id. */
        String awaitCheckpoint(Path store) {
            return patiently()
                    .until(
                            () -> Stream.of(get("/v1/jobs", JobStatus.Summary[].class)
                                            .orElse(new JobStatus.Summary[0]))
                                    .filter(job -> job.state() == JobState.RUNNING)
                                    .map(JobStatus.Summary::id)
                                    .filter(id -> Launched.attempt(
                                                    "find", store, "-path", "*/" + id + "/*/checkpoint-*")
                                            .filter(found -> !found.isEmpty())
                                            .isPresent())
                                    .findAny(),
                            Optional::isPresent)
                    .orElseThrow();
        }

        /** How long it is until a later attempt has gone past the checkpoint of the first. */
        Duration awaitRecovery(String id, String fault) {
            long start = System.nanoTime();
            JobStatus status = awaitJob(
                    id,
                    job -> job.attempt() > 1
                            && (job.state() == JobState.DONE
                                    || (job.progress() != null && job.progress().solving() != null)));
            Duration taken = Duration.ofNanos(System.nanoTime() - start);
            System.out.println("Rounds advance " + taken.toMillis() / 1000.0 + " s after " + fault);
            assertThat(status.notices()).anyMatch(notice -> notice.contains("from the checkpoint of round"));
            return taken;
        }
    }

    ProcessCluster(String name) {
        this.name = name;
    }

    /** Nodes on loopback, not yet started, of which the first {@code seeds} are seeds. */
    static ProcessCluster onLoopback(String name, int size, int seeds, Object... options) {
        ProcessCluster cluster = new ProcessCluster(name);
        List<Integer> ports = Stream.generate(Ports::free).limit(size).toList();
        String seedList =
                ports.stream().limit(seeds).map(port -> "127.0.0.1:" + port).collect(Collectors.joining(","));
        for (int port : ports) {
            int httpPort = Ports.free();
            cluster.add(
                    "127.0.0.1:" + port,
                    "http://127.0.0.1:" + httpPort,
                    Launched.command(
                            Launched.EIGENPEEL,
                            "node",
                            "--port",
                            port,
                            "--http-port",
                            httpPort,
                            "--seeds",
                            seedList,
                            "--memory",
                            "1500m",
                            "--threads",
                            1,
                            List.of(options)),
                    List.of("curl"));
        }
        return cluster;
    }

    static ConditionFactory patiently() {
        return await().atMost(Duration.ofMinutes(3))
                .pollDelay(Duration.ZERO)
                .pollInterval(Duration.ofMillis(150))
                .pollInSameThread();
    }

    Member add(String address, String url, List<String> command, List<String> curl) {
        Member member = new Member(address, url, command, curl);
        members.add(member);
        return member;
    }

    List<Member> members() {
        return members;
    }

    /** Starts those of the first {@code count} nodes that are not running, and waits until each sees them all. */
    void bringUp(int count) {
        List<Member> wanted = members.subList(0, count);
        wanted.stream().filter(member -> !member.alive()).forEach(Member::start);
        for (Member member : wanted) {
            patiently()
                    .failFast("a node has ended; see its log", () -> !member.alive())
                    .until(() ->
                            member.view().stream().filter(NodeStatus::reachable).count() == count);
        }
    }

    /** The running nodes, oldest first: the first is the coordinator. */
    List<Member> byAge() {
        return members.stream().filter(Member::alive).findFirst().orElseThrow().view().stream()
                .flatMap(node -> members.stream().filter(member -> member.address.equals(node.address())))
                .toList();
    }

    /** Starts a command that ends with the cluster at the latest. */
    Launched launch(String label, Object... words) {
        Launched process =
                Launched.start(Path.of("target/cluster-logs", name, launched.size() + "-" + label + ".log"), words);
        launched.add(process);
        return process;
    }

    /** Starts a client's command, which tries {@code first} before the other nodes. */
    Launched client(Member first, String command, Object... arguments) {
        String urls = Stream.concat(Stream.of(first), members.stream())
                .distinct()
                .map(member -> member.url)
                .collect(Collectors.joining(","));
        return launch(command, Launched.EIGENPEEL, command, Launched.command(arguments), "--to", urls);
    }

    @Override
    public void close() {
        launched.forEach(Launched::kill);
    }
}
