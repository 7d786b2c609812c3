package org.eigenpeel.engine;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.typesafe.config.Config;
import com.typesafe.config.ConfigFactory;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import org.apache.pekko.actor.testkit.typed.javadsl.ActorTestKit;
import org.apache.pekko.actor.testkit.typed.javadsl.TestProbe;
import org.apache.pekko.actor.typed.ActorRef;
import org.apache.pekko.actor.typed.javadsl.Adapter;
import org.apache.pekko.actor.typed.javadsl.Behaviors;
import org.apache.pekko.actor.typed.pubsub.Topic;
import org.apache.pekko.actor.typed.receptionist.Receptionist;
import org.apache.pekko.cluster.typed.Cluster;
import org.apache.pekko.cluster.typed.Join;
import org.eigenpeel.coordinator.job.Job;
import org.eigenpeel.coordinator.job.JobCoordinator;
import org.eigenpeel.coordinator.job.JobEvent;
import org.eigenpeel.node.Worker;
import org.eigenpeel.protocol.Message;
import org.eigenpeel.protocol.Reply;
import org.eigenpeel.protocol.WorkerCommand;
import org.eigenpeel.protocol.wire.Messenger;
import org.eigenpeel.solver.result.Checkpoint;
import org.eigenpeel.solver.result.Solution;
import org.eigenpeel.solver.settings.ReadOptions;
import org.eigenpeel.solver.settings.Resources;
import org.eigenpeel.solver.settings.SolverSettings;

/** Several actor systems in this JVM that talk over loopback, so that every message between them is serialized. */
final class TestCluster implements AutoCloseable {
    private static final Config CONFIG = ConfigFactory.parseString("""
            pekko.actor.provider = cluster
            pekko.remote.artery.canonical { hostname = "127.0.0.1", port = 0 }
            pekko.cluster.jmx.enabled = off
            pekko.cluster.failure-detector.acceptable-heartbeat-pause = 60s
            pekko.coordinated-shutdown.run-by-actor-system-terminate = off
            pekko.coordinated-shutdown.terminate-actor-system = off
            pekko.log-dead-letters = off
            pekko.loglevel = ERROR
            """).withFallback(ConfigFactory.defaultReference());

    private final List<ActorTestKit> nodes = new ArrayList<>();
    private final List<ActorRef<WorkerCommand>> workers;
    private int jobs;

    TestCluster(int size, long memory) {
        for (int node = 0; node < size; node++) {
            ActorTestKit kit = ActorTestKit.create("test", CONFIG);
            nodes.add(kit);
            Cluster.get(kit.system())
                    .manager()
                    .tell(Join.create(
                            Cluster.get(nodes.get(0).system()).selfMember().address()));
            kit.spawn(Worker.create(new Resources(memory, 1 + node % 2)));
        }
        TestProbe<Receptionist.Listing> probe = nodes.get(0).createTestProbe();
        Set<ActorRef<WorkerCommand>> found = await().atMost(Duration.ofSeconds(60))
                .until(
                        () -> {
                            nodes.get(0)
                                    .system()
                                    .receptionist()
                                    .tell(Receptionist.find(WorkerCommand.KEY, probe.ref()));
                            return probe.receiveMessage().getServiceInstances(WorkerCommand.KEY);
                        },
                        listed -> listed.size() == size);
        // The coordinator's node comes last, so that even a job on one node crosses the network.
        Collections.reverse(nodes);
        workers = nodes.stream()
                .map(node -> found.stream()
                        .filter(worker -> node == home()
                                ? Messenger.isHere(worker)
                                : worker.path().address().equals(node.system().address()))
                        .findFirst()
                        .orElseThrow())
                .toList();
    }

    private ActorTestKit home() {
        return nodes.get(nodes.size() - 1);
    }

    String lastJob() {
        return "job-" + jobs;
    }

    /** From now on, whatever is published on a node's topic. */
    List<Message> listenOn(int node) {
        List<Message> heard = Collections.synchronizedList(new ArrayList<>());
        ActorRef<Message> listener = nodes.get(node).spawn(Behaviors.receiveMessage(message -> {
            heard.add(message);
            return Behaviors.same();
        }));
        Adapter.toClassic(nodes.get(node).system())
                .actorSelection(workers.get(node).path().child("topic"))
                .tell(Topic.subscribe(listener), null);
        return heard;
    }

    /** All events of one attempt on the first {@code nodeCount} nodes. */
    List<JobEvent> run(
            List<String> inputs,
            ReadOptions reading,
            SolverSettings.Builder settings,
            int nodeCount,
            Checkpoint resumeFrom) {
        return runUntil(
                event -> false, new Job("", inputs, reading, settings.build(), null, null), nodeCount, resumeFrom);
    }

    /** The same, but the attempt is stopped after the first event that is {@code enough}. */
    List<JobEvent> runUntil(Predicate<JobEvent> enough, Job job, int nodeCount, Checkpoint resumeFrom) {
        TestProbe<JobEvent> probe = home().createTestProbe();
        jobs++;
        Job named = new Job(lastJob(), job.inputs(), job.readOptions(), job.settings(), job.truth(), job.warmStart());
        ActorRef<Reply> coordinator =
                home().spawn(JobCoordinator.create(named, 1, workers.subList(0, nodeCount), resumeFrom, probe.ref()));
        List<JobEvent> events = new ArrayList<>();
        try {
            JobEvent event;
            do {
                event = probe.receiveMessage(Duration.ofSeconds(40));
                events.add(event);
            } while (!(event instanceof JobEvent.Finished || event instanceof JobEvent.Failed || enough.test(event)));
        } finally {
            home().stop(coordinator, Duration.ofSeconds(40));
        }
        return events;
    }

    Solution solve(Path input, SolverSettings.Builder settings) {
        return solutionOf(run(List.of(input.toString()), ReadOptions.DEFAULTS, settings, workers.size(), null));
    }

    static Solution solutionOf(List<JobEvent> events) {
        JobEvent last = events.get(events.size() - 1);
        assertThat(last).isInstanceOf(JobEvent.Finished.class);
        return ((JobEvent.Finished) last).solution();
    }

    @Override
    public void close() {
        nodes.forEach(node -> node.system().terminate());
        nodes.forEach(
                node -> node.system().getWhenTerminated().toCompletableFuture().join());
    }
}
