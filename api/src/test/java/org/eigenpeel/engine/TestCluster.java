package org.eigenpeel.engine;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.typesafe.config.Config;
import com.typesafe.config.ConfigFactory;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.apache.pekko.actor.testkit.typed.javadsl.ActorTestKit;
import org.apache.pekko.actor.testkit.typed.javadsl.TestProbe;
import org.apache.pekko.actor.typed.ActorRef;
import org.apache.pekko.actor.typed.receptionist.Receptionist;
import org.apache.pekko.cluster.typed.Cluster;
import org.apache.pekko.cluster.typed.Join;
import org.eigenpeel.coordinator.job.Job;
import org.eigenpeel.coordinator.job.JobCoordinator;
import org.eigenpeel.coordinator.job.JobEvent;
import org.eigenpeel.node.Worker;
import org.eigenpeel.protocol.WorkerCommand;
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
        workers = await().atMost(Duration.ofSeconds(60))
                .until(
                        () -> {
                            nodes.get(0)
                                    .system()
                                    .receptionist()
                                    .tell(Receptionist.find(WorkerCommand.KEY, probe.ref()));
                            return List.copyOf(probe.receiveMessage().getServiceInstances(WorkerCommand.KEY));
                        },
                        found -> found.size() == size);
    }

    /** All events of one attempt on the first {@code nodeCount} nodes. */
    List<JobEvent> run(
            List<String> inputs,
            ReadOptions reading,
            SolverSettings.Builder settings,
            int nodeCount,
            Checkpoint resumeFrom) {
        TestProbe<JobEvent> probe = nodes.get(0).createTestProbe();
        Job job = new Job("job-" + jobs++, inputs, reading, settings.build(), null, null);
        nodes.get(0).spawn(JobCoordinator.create(job, 1, workers.subList(0, nodeCount), resumeFrom, probe.ref()));
        List<JobEvent> events = new ArrayList<>();
        JobEvent event;
        do {
            event = probe.receiveMessage(Duration.ofSeconds(100));
            events.add(event);
        } while (!(event instanceof JobEvent.Finished || event instanceof JobEvent.Failed));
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
