package org.eigenpeel.engine;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Stream;
import org.apache.pekko.actor.testkit.typed.javadsl.ActorTestKit;
import org.apache.pekko.actor.typed.pubsub.Topic;
import org.eigenpeel.coordinator.job.Job;
import org.eigenpeel.formats.Input;
import org.eigenpeel.node.Worker;
import org.eigenpeel.protocol.Message;
import org.eigenpeel.protocol.NodeCores;
import org.eigenpeel.solver.Reference;
import org.eigenpeel.solver.settings.Resources;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** However many jobs, groups and owners there are, no more threads compute at a time than the engine was given. */
@Timeout(120)
class ThreadsTest {
    private static final Reference.Eigen PROBLEM = Reference.withSpectrum(150, i -> 1.0 / i);

    private final AtomicInteger computing = new AtomicInteger();
    private final AtomicInteger most = new AtomicInteger();

    private Input.Products counted() {
        return new Input.Products() {
            @Override
            public int size() {
                return 150;
            }

            @Override
            public double[][] multiply(double[][] vectors) {
                most.accumulateAndGet(computing.incrementAndGet(), Math::max);
                try {
                    Thread.yield();
                    return Arrays.stream(vectors)
                            .map(x -> Reference.times(PROBLEM.matrix(), x))
                            .toArray(double[][]::new);
                } finally {
                    computing.decrementAndGet();
                }
            }
        };
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 2})
    void jobsShareTheThreads(int threads) {
        try (LocalEngine engine = new LocalEngine(new Resources(4L << 30, threads))) {
            Job job = EngineTestBase.job(EngineTestBase.top(6).matrix(true).groups(3), null, null);
            List<RunningJob> jobs = Stream.generate(() -> engine.start(job, counted(), event -> {}))
                    .limit(5)
                    .toList();
            jobs.forEach(
                    running -> Reference.assertSolves(running.result().join(), PROBLEM.matrix(), PROBLEM.values()));
        }
        assertThat(most.get()).isBetween(1, threads);
    }

    @Test
    void aCoordinatorGetsTheCoresOfItsNodesWorker() {
        ActorTestKit node = ActorTestKit.create();
        try {
            NodeCores cores = NodeCores.of(node.system());
            node.spawn(Worker.create(new Resources(4L << 30, 3), Map.of(), Topic.create(Message.class, "estimates")));
            await().until(() -> cores.orElse(8).count() == 3);
            assertThat(cores.orElse(8)).isSameAs(cores.orElse(1));
        } finally {
            node.shutdownTestKit();
        }
    }
}
