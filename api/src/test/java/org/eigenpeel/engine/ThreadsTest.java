package org.eigenpeel.engine;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Stream;
import org.eigenpeel.coordinator.job.Job;
import org.eigenpeel.formats.Input;
import org.eigenpeel.solver.Reference;
import org.eigenpeel.solver.settings.Resources;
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
}
