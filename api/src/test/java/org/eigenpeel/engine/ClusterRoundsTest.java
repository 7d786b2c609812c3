package org.eigenpeel.engine;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.awaitility.Awaitility.await;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.eigenpeel.coordinator.job.Job;
import org.eigenpeel.coordinator.job.JobEvent;
import org.eigenpeel.protocol.Message;
import org.eigenpeel.protocol.TopicMessage;
import org.eigenpeel.solver.Reference;
import org.eigenpeel.solver.result.Checkpoint;
import org.eigenpeel.solver.result.RoundRecord;
import org.eigenpeel.solver.result.Solution;
import org.eigenpeel.solver.settings.Layout;
import org.eigenpeel.solver.settings.Method;
import org.eigenpeel.solver.settings.ReadOptions;
import org.eigenpeel.solver.settings.Schedule;
import org.eigenpeel.solver.settings.SolverSettings;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

/** Who hears what on a cluster, and how jobs end and resume there. */
class ClusterRoundsTest extends EngineTestBase {
    private static final double[][] ROWS = Reference.map(Reference.graded(3000, 20, 6), cell -> cell + 100);

    @TempDir
    static Path folder;

    private static TestCluster cluster;
    private static Path file;

    @BeforeAll
    static void start() throws IOException {
        cluster = new TestCluster(3, 4L << 30);
        file = Files.write(folder.resolve("rows.npy"), Forms.npy(ROWS, "<f8"));
    }

    @AfterAll
    static void stop() {
        cluster.close();
    }

    private static Job on(Path input, SolverSettings.Builder settings) {
        return new Job("", List.of(input.toString()), ReadOptions.DEFAULTS, settings.build(), null, null);
    }

    private static Solution finish(Job job, int nodes, Checkpoint resumeFrom) {
        return TestCluster.solutionOf(cluster.runUntil(event -> false, job, nodes, resumeFrom));
    }

    /** The groups of an earlier run are stopped in the middle of their products, on a node with one thread. */
    @Test
    void moreAsyncGroupsThanThreadsReachAShareOfVariance() throws IOException {
        double[][] rows = Reference.gaussian(2000, 60, 7);
        Arrays.stream(rows).forEach(row -> Arrays.setAll(row, j -> row[j] * Math.pow(0.85, j / 2.0)));
        double[] values = Reference.pca(rows).values();
        Path input = Files.write(folder.resolve("falling.npy"), Forms.npy(rows, "<f8"));
        Solution solution = finish(
                on(
                        input,
                        SolverSettings.builder()
                                .variance(0.99)
                                .layout(Layout.SHARDED)
                                .schedule(Schedule.ASYNC)
                                .groups(4)
                                .method(Method.POWER)
                                .localSteps(10)
                                .tolerance(1e-2)),
                2,
                null);
        assertThat(solution.shortfall()).isNull();
        assertThat(Arrays.stream(solution.eigenvalues()).sum())
                .isGreaterThan(0.99 * Arrays.stream(values).sum());
        IntStream.range(0, solution.eigenvalues().length)
                .forEach(k -> assertThat(solution.eigenvalues()[k]).isCloseTo(values[k], withinPercentage(1)));
    }

    @Test
    void estimatesGoOnlyToNodesWhoseOwnersDeflateByThem() {
        List<List<Message>> heard =
                IntStream.range(0, 3).mapToObj(cluster::listenOn).toList();
        Solution solution =
                cluster.solve(file, top(4).layout(Layout.SHARDED).groups(2).seed(99));
        assertThat(solution.run().nodes()).isEqualTo(3);
        await().untilAsserted(() -> {
            assertThat(ownersIn(heard.get(0))).containsOnly(0, 1);
            assertThat(ownersIn(heard.get(1))).containsOnly(0, 1, 2, 3);
        });
        assertThat(ownersIn(heard.get(2))).isEmpty();
    }

    /** Those of the newest job, as an earlier one's estimates may have come late. */
    private static Stream<Integer> ownersIn(List<Message> heard) {
        return List.copyOf(heard).stream()
                .filter(message -> message instanceof TopicMessage.Piece piece
                        && piece.run().attempt().job().equals(cluster.lastJob()))
                .map(message -> ((TopicMessage.Piece) message).owner());
    }

    private static Checkpoint firstCheckpoint(SolverSettings.Builder settings, int nodes) {
        List<JobEvent> events =
                cluster.runUntil(JobEvent.Checkpointed.class::isInstance, on(file, settings), nodes, null);
        return ((JobEvent.Checkpointed) events.get(events.size() - 1)).checkpoint();
    }

    @ParameterizedTest
    @EnumSource(names = {"INCREMENTAL", "HEBB", "EIGENGAME_ALPHA"})
    void aResumedStreamEndsAsIfNothingHadHappened(Method method) {
        SolverSettings.Builder settings = top(3).method(method).batch(170).localSteps(2);
        Checkpoint saved = firstCheckpoint(settings.rounds(Integer.MAX_VALUE), 3);
        Job job = on(file, settings.rounds(saved.round() + 5));

        Solution resumed = finish(job, 2, saved);
        Solution straight = finish(job, 2, null);
        assertThat(resumed.run().history())
                .extracting(RoundRecord::round)
                .containsExactlyElementsOf(
                        IntStream.rangeClosed(1, saved.round() + 5).boxed().toList());
        assertThat(resumed.run().history()).startsWith(saved.history().get(0));
        assertThat(Reference.error(straight.components(), resumed.components())).isLessThan(1e-9);
        assertThat(resumed.eigenvalues()).containsExactly(straight.eigenvalues(), within(1e-9));
        assertThat(resumed.rows()).isEqualTo(straight.rows());
    }

    /** Without its eigenvalues a summary stands for none of the rows that it was made from. */
    @ParameterizedTest
    @EnumSource(names = {"INCREMENTAL", "HEBB"})
    void aStreamWhoseCheckpointHasNoStateStartsOver(Method method) {
        Job job = on(file, top(3).method(method).batch(100));
        Solution straight = solve(engine, open(file), job);
        Solution resumed = finish(job, 2, new Checkpoint(25, straight.components(), List.of(), new double[0]));
        assertThat(resumed.eigenvalues()).containsExactly(straight.eigenvalues(), within(1e-9));
        assertThat(resumed.rows()).isEqualTo(ROWS.length);
    }

    /** The plan may change between attempts, and with it the side of the data that the vectors are of. */
    @ParameterizedTest
    @CsvSource({"gram, 30", "gram, 80", "rows, 30", "rows, 80"})
    void aCheckpointFromEitherSideResumes(String route, int length) throws IOException {
        double[][] rows = Reference.graded(30, 80, 8);
        Reference.Eigen expected = Reference.pca(rows);
        Job job = on(Files.write(folder.resolve("short.npy"), Forms.npy(rows, "<f8")), top(4).groups(2));
        double[][] vectors = Arrays.stream(Reference.gaussian(4, length, 9))
                .map(Reference::unit)
                .toArray(double[][]::new);
        Solution solution =
                forced(route, 2, () -> finish(job, 2, new Checkpoint(7, vectors, List.of(), new double[0])));
        Reference.assertSolves(solution, expected.matrix(), expected.values());
    }

    @ParameterizedTest
    @CsvSource({"gram, 80", "rows, 81"})
    void theRoundsOfACheckpointThatIsOfNoUseArePlayedAgain(String route, int length) throws IOException {
        double[][] rows = Reference.graded(30, 80, 8);
        Job job = on(Files.write(folder.resolve("again.npy"), Forms.npy(rows, "<f8")), top(2).rounds(50));
        Checkpoint late = new Checkpoint(49, Reference.gaussian(2, length, 9), List.of(), new double[0]);
        Solution solution = forced(route, 2, () -> finish(job, 2, late));
        assertThat(solution.run().history().get(0).round()).isLessThanOrEqualTo(1);
        assertThat(solution.eigenvalues())
                .containsExactly(Arrays.copyOf(Reference.pca(rows).values(), 2), within(1e-8));
    }
}
