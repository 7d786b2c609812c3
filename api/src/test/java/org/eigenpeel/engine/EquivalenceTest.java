package org.eigenpeel.engine;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.eigenpeel.coordinator.job.JobEvent;
import org.eigenpeel.solver.Reference;
import org.eigenpeel.solver.result.Checkpoint;
import org.eigenpeel.solver.result.Solution;
import org.eigenpeel.solver.settings.Layout;
import org.eigenpeel.solver.settings.Method;
import org.eigenpeel.solver.settings.Missing;
import org.eigenpeel.solver.settings.ReadOptions;
import org.eigenpeel.solver.settings.Resources;
import org.eigenpeel.solver.settings.Schedule;
import org.eigenpeel.solver.settings.SolverSettings;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.MethodSource;

/** The same components from every operator, layout, format and memory budget, in one JVM and across three nodes. */
@Timeout(300)
class EquivalenceTest extends EngineTestBase {
    private static final int K = 5;
    private static final double[][] ROWS =
            Reference.map(Reference.graded(2300, 60, 21), cell -> Math.min(255, Math.max(0, Math.rint(60 * cell))));
    private static final Reference.Eigen EXPECTED = Reference.pca(ROWS);

    @TempDir
    static Path folder;

    private static List<Path> forms;
    private static TestCluster cluster;
    private static LocalEngine noRoom;

    @BeforeAll
    static void start() throws IOException {
        forms = Forms.all(ROWS, folder);
        cluster = new TestCluster(3, 4L << 30);
        noRoom = new LocalEngine(new Resources(1 << 20, 3));
    }

    @AfterAll
    static void stop() {
        noRoom.close();
        cluster.close();
    }

    static List<Path> forms() {
        return forms;
    }

    private static void assertSame(Solution solution, Reference.Eigen expected, String plan) {
        assertThat(solution.run().plan()).containsPattern(plan);
        Reference.assertSolves(solution, expected.matrix(), expected.values());
        assertThat(Reference.error(expected.vectors(), solution.components())).isLessThan(1e-6);
    }

    private static Solution locally(LocalEngine on, Path file, SolverSettings.Builder settings) {
        return solve(on, open(file), job(settings, null, null));
    }

    /** The sharded layout keeps the rows, which is how a test asks for the wide operator on tall data. */
    private static SolverSettings.Builder byRows() {
        return top(K).layout(Layout.SHARDED);
    }

    /** Left to itself, the plan gives so small a job one node. */
    private static SolverSettings.Builder onAll(int components) {
        return top(components).layout(Layout.REPLICATED);
    }

    @ParameterizedTest
    @MethodSource("forms")
    void everyWayAgrees(Path file) {
        assertSame(locally(engine, file, top(K)), EXPECTED, "covariance|sparse");
        assertSame(locally(engine, file, byRows().groups(2)), EXPECTED, "(wide|sparse) operator.*in memory");
        assertSame(locally(noRoom, file, byRows()), EXPECTED, "read again each round");
        assertSame(cluster.solve(file, onAll(K)), EXPECTED, "3 groups, replicated on 3 nodes");
        assertSame(cluster.solve(file, byRows()), EXPECTED, "1 group, sharded on 3 nodes");
        assertSame(cluster.solve(file, byRows().groups(3)), EXPECTED, "3 groups, sharded on 3 nodes");
    }

    @ParameterizedTest
    @MethodSource("forms")
    void scalingAndNoCentringAgree(Path file) {
        for (boolean center : List.of(true, false)) {
            Reference.Eigen expected = Reference.lapack(Reference.covariance(ROWS, center, center));
            assertSame(locally(engine, file, top(K).center(center).scale(center)), expected, "covariance|sparse");
            assertSame(locally(engine, file, byRows().center(center).scale(center)), expected, "operator");
        }
    }

    @Test
    void hugeMeansCancelNothingInTheImplicitOperators() throws IOException {
        double[][] shifted = Reference.map(ROWS, cell -> cell);
        Arrays.stream(shifted).forEach(row -> Arrays.setAll(row, j -> j % 3 == 0 ? row[j] + 1e9 : row[j]));
        for (Path file : List.of(
                Files.write(folder.resolve("huge.npy"), Forms.npy(shifted, "<f8")),
                Files.writeString(folder.resolve("huge.libsvm"), Forms.libsvm(shifted)))) {
            assertSame(locally(engine, file, byRows()), EXPECTED, "operator");
            assertSame(cluster.solve(file, byRows()), EXPECTED, "sharded");
            assertSame(cluster.solve(file, onAll(K)), EXPECTED, "3 nodes");
        }
    }

    /** Sorted rows of low rank are the worst case: rounding adds up, and the zero eigenvalues have the tightest goal. */
    @ParameterizedTest
    @CsvSource({"20, 31", "3000, 0.9", "3000, 7", "40000, 0.9", "40000, 31"})
    void largeAndSmallMeansReachTheTightestGoal(int count, double meanOverSpread) throws IOException {
        double[][] direction = Reference.gaussian(1, 100, 5);
        double[] unit = Reference.unit(direction[0]);
        double[][] rows = new double[count][100];
        for (int i = 0; i < count; i++) {
            double score = i < count / 2 ? -1 : 1;
            Arrays.setAll(rows[i], j -> meanOverSpread / 10 + score * unit[j]);
        }

        Path file = Files.write(folder.resolve("sorted.npy"), Forms.npy(rows, "<f8"));

        for (LocalEngine on : List.of(engine, noRoom)) {
            Solution solution = locally(on, file, byRows());
            assertThat(solution.converged()).isTrue();
            assertThat(solution.eigenvalues())
                    .containsExactly(new double[] {count / (count - 1.0), 0, 0, 0, 0}, within(1e-12));
        }
    }

    @ParameterizedTest
    @CsvSource({"1", "10", "23"})
    void sparseRowsAgreeOverSeveralPanelsAndStrips(int components) throws IOException {
        double[][] rows = Reference.map(Reference.graded(30_000, 50, 3), cell -> Math.abs(cell) < 0.2 ? 0 : cell);
        Path file = Files.writeString(folder.resolve("panels.libsvm"), Forms.libsvm(rows));
        Reference.Eigen expected = Reference.pca(rows);

        assertSame(
                forced("rows", 1, () -> locally(engine, file, top(components))),
                expected,
                "sparse operator.*in memory");
        assertSame(forced("rows", 1, () -> locally(noRoom, file, top(components))), expected, "read again each round");
    }

    @Test
    void aMatrixAgreesDenseOrSparse() throws IOException {
        double[][] matrix = new double[1100][1100];
        for (int i = 0; i < matrix.length; i++) {
            matrix[i][i] = 1.0 / (1 + (i * 7) % matrix.length);
            matrix[i][matrix.length - 1 - i] = 0.01;
        }
        Reference.Eigen expected = Reference.lapack(matrix);
        for (Path file : List.of(
                Files.write(folder.resolve("matrix.npy"), Forms.npy(matrix, "<f8")),
                Files.writeString(folder.resolve("matrix.mtx"), Forms.matrixMarket(matrix)))) {
            assertSame(locally(engine, file, top(K).matrix(true)), expected, "matrix.*in memory");
            assertSame(locally(noRoom, file, top(K).matrix(true)), expected, "read again");
            assertSame(cluster.solve(file, onAll(K).matrix(true)), expected, "replicated on 3");
            assertSame(cluster.solve(file, byRows().matrix(true)), expected, "sharded on 3");
        }
    }

    @Test
    void tinyAndEmptySharesChangeNothing() throws IOException {
        double[][] two = Arrays.copyOf(ROWS, 2);
        Path file = Files.write(folder.resolve("two.npy"), Forms.npy(two, "<f8"));
        assertSame(cluster.solve(file, top(1).layout(Layout.SHARDED)), Reference.pca(two), "sharded on 3");
        assertSame(
                forced("covariance", 3, () -> cluster.solve(file, top(1))), Reference.pca(two), "covariance.*3 nodes");
        Path narrow =
                Files.write(folder.resolve("narrow.npy"), Forms.npy(new double[][] {{1, 2, 4}, {3, 2, 0}}, "<f8"));
        assertThat(forced("gram", 3, () -> cluster.solve(narrow, top(1))).eigenvalues())
                .containsExactly(new double[] {10}, within(1e-13));
    }

    /** Estimates, products and the covariance are each larger than a frame here. */
    @Test
    void messagesLargerThanAFrameArrive() throws IOException {
        double[][] wide = Reference.map(Reference.gaussian(12, 70_000, 3), Math::rint);
        double[] mean = IntStream.range(0, 70_000)
                .mapToDouble(j -> Arrays.stream(wide).mapToDouble(row -> row[j]).sum() / 12)
                .toArray();
        List<double[]> centred =
                Arrays.stream(wide).map(row -> Reference.plus(row, -1, mean)).toList();
        double[][] gram = centred.stream()
                .map(one -> centred.stream()
                        .mapToDouble(other -> Reference.dot(one, other) / 11)
                        .toArray())
                .toArray(double[][]::new);
        Path file = Files.write(folder.resolve("wide.npy"), Forms.npy(wide, "<f4"));
        for (Layout layout : Layout.values()) {
            Solution solution = forced(
                    "rows", 3, () -> cluster.solve(file, top(3).layout(layout).groups(3)));
            assertThat(solution.eigenvalues())
                    .containsExactly(Arrays.copyOf(Reference.lapack(gram).values(), 3), within(1e-7));
            assertThat(solution.run().bytesSent()).isGreaterThan(3 * 8 * 70_000);
        }
        double[][] tall = Reference.graded(2000, 400, 8);
        assertSame(
                cluster.solve(Files.write(folder.resolve("tall.npy"), Forms.npy(tall, "<f8")), onAll(K)),
                Reference.pca(tall),
                "covariance.*3 nodes");
    }

    @ParameterizedTest
    @CsvSource({"POWER,PARALLEL", "EIGENGAME_ALPHA,PARALLEL", "HEBB,ASYNC", "DAVIDSON,ASYNC", "POWER,SEQUENTIAL"})
    void methodsAndSchedulesRunOnACluster(Method method, Schedule schedule) {
        Solution solution = cluster.solve(forms.get(0), top(3).method(method).schedule(schedule));
        assertThat(solution.shortfall()).isNull();
        assertThat(solution.run().nodes()).isEqualTo(3);
        assertThat(Reference.error(EXPECTED.vectors(), solution.components())).isLessThan(1e-6);
    }

    @ParameterizedTest
    @EnumSource(names = {"HEBB", "INCREMENTAL"})
    void everyNodeTakesTheSameBatches(Method method) {
        SolverSettings.Builder settings = top(3).method(method).batch(100);
        assertThat(Reference.error(
                        locally(engine, forms.get(0), settings).components(),
                        forced("stream", method == Method.HEBB ? 3 : 1, () -> cluster.solve(forms.get(4), settings))
                                .components()))
                .isLessThan(1e-9);
    }

    @Test
    void aCheckpointResumesOnOtherNodes() {
        List<String> input = List.of(forms.get(0).toString());
        double[][] repeated = {
            EXPECTED.vectors()[0],
            EXPECTED.vectors()[0],
            EXPECTED.vectors()[7],
            EXPECTED.vectors()[0],
            EXPECTED.vectors()[9]
        };
        Solution solution = TestCluster.solutionOf(cluster.run(
                input, ReadOptions.DEFAULTS, onAll(K), 2, new Checkpoint(40, repeated, List.of(), new double[0])));
        assertSame(solution, EXPECTED, "2 nodes");
        assertThat(solution.run().history().get(0).round()).isEqualTo(41);
    }

    @Test
    void missingCellsAreFilledWithTheMeanOfAllShares() throws IOException {
        double[][] gappy = Reference.map(ROWS, cell -> cell);
        double[][] filled = Reference.map(ROWS, cell -> cell);
        double mean = IntStream.range(100, ROWS.length)
                .mapToDouble(i -> ROWS[i][0])
                .average()
                .orElseThrow();
        for (int i = 0; i < 100; i++) {
            gappy[i][0] = Double.NaN;
            filled[i][0] = mean;
        }
        List<String> input = List.of(
                Files.writeString(folder.resolve("gaps.csv"), Forms.csv(gappy)).toString());
        Solution byMean = TestCluster.solutionOf(
                cluster.run(input, ReadOptions.builder().missing(Missing.MEAN).build(), onAll(K), 3, null));
        assertSame(byMean, Reference.pca(filled), "3 nodes");
        assertThat(byMean.run().notices()).contains("Filled 100 missing cells with the column's mean.");
        Solution dropped = TestCluster.solutionOf(
                cluster.run(input, ReadOptions.builder().missing(Missing.DROP).build(), byRows(), 3, null));
        assertSame(dropped, Reference.pca(Arrays.copyOfRange(ROWS, 100, ROWS.length)), "3 nodes");
        assertThat(dropped.run().notices()).contains("Dropped 100 rows with missing cells.");
    }

    @Test
    void aBadShareGetsTheMessageOfALocalRun() throws IOException {
        double[][] bad = Reference.map(ROWS, cell -> cell);
        bad[2200][4] = Double.NaN;
        Path file = Files.writeString(folder.resolve("bad.csv"), Forms.csv(bad));
        List<JobEvent> events = cluster.run(List.of(file.toString()), ReadOptions.DEFAULTS, onAll(K), 3, null);
        JobEvent.Failed failed = (JobEvent.Failed) events.get(events.size() - 1);
        assertThat(failed.badInput()).isTrue();
        assertThatThrownBy(() -> locally(engine, file, top(K)))
                .hasMessage(failed.message())
                .hasMessageContaining("2202");
    }
}
