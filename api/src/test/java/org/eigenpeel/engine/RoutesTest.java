package org.eigenpeel.engine;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.IntToDoubleFunction;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.eigenpeel.formats.Table;
import org.eigenpeel.solver.Reference;
import org.eigenpeel.solver.linalg.Vectors;
import org.eigenpeel.solver.result.Solution;
import org.eigenpeel.solver.rows.Shape;
import org.eigenpeel.solver.settings.Missing;
import org.eigenpeel.solver.settings.ReadOptions;
import org.eigenpeel.solver.settings.Resources;
import org.eigenpeel.solver.settings.SolverSettings;
import org.eigenpeel.solver.settings.Which;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Every route, locally and on a cluster, against LAPACK. Residuals are worked out again from the returned vectors. */
class RoutesTest extends EngineTestBase {
    private static final int ROWS = 70;
    private static final int COLUMNS = 130;

    private static TestCluster cluster;
    private static LocalEngine noRoom;

    @TempDir
    Path folder;

    @BeforeAll
    static void start() {
        cluster = new TestCluster(3, 4L << 30);
        noRoom = new LocalEngine(new Resources(1 << 20, 2));
    }

    @AfterAll
    static void stop() {
        noRoom.close();
        cluster.close();
    }

    /** Rows whose k-th direction, none of them an axis, has this spread. */
    private static double[][] mixed(int rows, int columns, int rank, IntToDoubleFunction spread) {
        double[][] directions = Reference.gaussian(columns, rank, 1);
        return Arrays.stream(Reference.gaussian(rows, rank, 2))
                .map(scores -> Reference.times(
                        directions,
                        IntStream.range(0, rank)
                                .mapToDouble(k -> scores[k] * spread.applyAsDouble(k))
                                .toArray()))
                .toArray(double[][]::new);
    }

    private static double[][] byColumn(double[][] rows, IntToDoubleFunction factor, IntToDoubleFunction offset) {
        return Arrays.stream(rows)
                .map(row -> IntStream.range(0, row.length)
                        .mapToDouble(j -> row[j] * factor.applyAsDouble(j) + offset.applyAsDouble(j))
                        .toArray())
                .toArray(double[][]::new);
    }

    private static double[][] whole(double[][] rows, double spread, double least, double most) {
        return Reference.map(
                rows, cell -> Math.max(least, Math.min(most, Math.rint(spread * cell + (least + most) / 2))));
    }

    static Stream<RowsCase> rowsCases() {
        double[][] plain = mixed(ROWS, COLUMNS, 60, k -> 1 / (1.0 + k));
        double[][] tall = mixed(2500, 30, 30, k -> 1 / (1.0 + k));
        double[][] sparse = Reference.map(plain, cell -> Math.abs(cell) < 1.8 ? 0 : cell);
        double[][] counts = byColumn(whole(plain, 0.7, 0, 2), j -> j % 40 == 3 ? 0 : 1, j -> j == 43 ? 2 : 0);
        IntToDoubleFunction offsets = j -> j % 3 == 0 ? 1e9 : 0;
        return Stream.of(
                new RowsCase("offsets", "<f8", byColumn(plain, j -> 1, offsets)),
                new RowsCase("offsets", "<f4", byColumn(plain, j -> 1, j -> 1e5)),
                new RowsCase("offsets", "sparse", byColumn(sparse, j -> 1, j -> j % 30 == 0 ? 1e9 : 0)),
                new RowsCase("scale", "<f8", byColumn(plain, j -> j == 7 ? 0 : Math.pow(10, j % 9 - 4), j -> 50))
                        .with(job -> job.scale(true)),
                new RowsCase("scale", "sparse", sparse).with(job -> job.scale(true)),
                new RowsCase("no centring", "|u1", whole(plain, 60, 0, 255)).with(job -> job.center(false)),
                new RowsCase("plain", "|i1", whole(plain, 60, -128, 127)),
                new RowsCase("scale", "|u1", whole(tall, 60, 0, 255)).with(job -> job.scale(true)),
                new RowsCase("constant", "<f8", Reference.map(plain, cell -> 0.7)),
                new RowsCase("filled gaps", "<f4", plain).withGaps(Missing.MEAN).with(job -> job.scale(true)),
                new RowsCase("filled gaps", "<f8", byColumn(plain, j -> 1, j -> 1e3)).withGaps(Missing.MEAN),
                new RowsCase("filled gaps, no centring", "<f8", byColumn(plain, j -> 1, j -> 5))
                        .withGaps(Missing.MEAN)
                        .with(job -> job.center(false)),
                new RowsCase("filled gaps, no centring", "<f4", byColumn(plain, j -> 1, j -> 5))
                        .withGaps(Missing.MEAN)
                        .with(job -> job.center(false).scale(true)),
                new RowsCase("filled gaps, no centring", "text", byColumn(plain, j -> 1, j -> 5))
                        .withGaps(Missing.MEAN)
                        .with(job -> job.center(false)),
                new RowsCase("land", "<f4", byColumn(plain, j -> 1, j -> 285)).withLand(Missing.ERROR),
                new RowsCase("land", "<f8", plain).withLand(Missing.DROP).with(job -> job.scale(true)),
                new RowsCase("land, no centring", "<f4", plain)
                        .withLand(Missing.ERROR)
                        .with(job -> job.center(false)),
                new RowsCase("dropped rows", "text", plain).withGaps(Missing.DROP),
                new RowsCase("huge", "<f4", byColumn(plain, j -> 4e37, j -> 0)),
                new RowsCase("tiny", "<f4", byColumn(plain, j -> 1e-39, j -> 0)),
                new RowsCase(
                        "several blocks", "<f4", byColumn(mixed(4500, 40, 20, k -> 1 / (1.0 + k)), j -> 1, j -> 9)),
                new RowsCase("huge", "sparse", byColumn(sparse, j -> 4e38, j -> 0)),
                new RowsCase("tiny", "sparse", byColumn(sparse, j -> 1e-44, j -> 0)),
                new RowsCase("row weights", "<f8", byColumn(plain, j -> 1, offsets)).weighingRows(),
                new RowsCase("column weights", "|i1", whole(plain, 60, -128, 127)).weighingColumns(),
                new RowsCase("both weights", "|u1", whole(plain, 60, 0, 255))
                        .weighingRows()
                        .weighingColumns()
                        .with(job -> job.scale(true)),
                new RowsCase("both weights", "sparse", sparse).weighingRows().weighingColumns(),
                new RowsCase("both weights, no centring", "<f4", tall)
                        .weighingRows()
                        .weighingColumns()
                        .with(job -> job.center(false)),
                new RowsCase("genotypes", "|i1", counts).with(job -> job.genotypeScale(true)),
                new RowsCase("genotypes", "sparse", counts).with(job -> job.genotypeScale(true)),
                new RowsCase("variance", "<f4", plain)
                        .with(job -> job.components(null).variance(0.995)),
                new RowsCase("variance", "sparse", sparse)
                        .with(job -> job.components(null).variance(0.9)));
    }

    static Stream<RowsCase> lowRankAndSteepCases() {
        double[][] plain = mixed(ROWS, COLUMNS, 60, k -> 1 / (1.0 + k));
        double[][] sparse = Reference.map(plain, cell -> Math.abs(cell) < 1.8 ? 0 : cell);
        return Stream.of(
                new RowsCase("rank 4", "<f8", mixed(ROWS, COLUMNS, 4, k -> 1)),
                new RowsCase("rank 4", "sparse", byColumn(sparse, j -> j < 4 ? 1 : 0, j -> 0)),
                new RowsCase("as many as rows", "<f4", Arrays.copyOf(plain, 9)),
                new RowsCase("all components", "<f8", mixed(40, COLUMNS, 40, k -> Math.pow(0.8, k)))
                        .with(job -> job.components(40)),
                new RowsCase(
                                "all components",
                                "sparse",
                                Arrays.copyOf(byColumn(plain, j -> Math.pow(0.9, j), j -> 0), 30))
                        .with(job -> job.components(29)),
                new RowsCase(
                                "all components, empty columns",
                                "sparse",
                                Arrays.copyOf(byColumn(sparse, j -> Math.pow(0.9, j), j -> 0), 30))
                        .with(job -> job.components(29)),
                new RowsCase("as many as rows", "sparse", Arrays.copyOf(sparse, 9)),
                new RowsCase("few columns to spare", "<f8", mixed(20, 22, 5, k -> 1)).with(job -> job.components(20)),
                new RowsCase("steep", "<f8", mixed(ROWS, COLUMNS, 30, k -> Math.pow(0.2, k))),
                new RowsCase("steep", "<f4", mixed(ROWS, COLUMNS, 30, k -> Math.pow(0.5, k))),
                new RowsCase("steep", "sparse", byColumn(sparse, j -> Math.pow(0.3, Math.min(20, j)), j -> 0)));
    }

    @ParameterizedTest
    @MethodSource({"rowsCases", "lowRankAndSteepCases"})
    void everyRouteForRowsAgrees(RowsCase problem) throws IOException {
        Reference.Eigen expected = problem.expected();
        assertEveryWay(problem.ways(), problem.write(folder), problem.reading(folder), problem.settings, solution -> {
            assertThat(solution.eigenvalues()).hasSize(problem.count());
            Reference.assertSolves(solution, expected.matrix(), expected.values());
            assertThat(solution.totalVariance())
                    .isCloseTo(Arrays.stream(expected.values()).sum(), withinPercentage(1e-10));
        });
    }

    @Test
    void onlyWholeColumnsOfWideRowsMayBeMissing() throws IOException {
        double[][] rows = Reference.gaussian(12, 3000, 4);
        Arrays.stream(rows).forEach(row -> row[1] = Double.NaN);
        Path file = Files.write(folder.resolve("land.npy"), Forms.npy(rows, "<f4"));
        Solution solution = solve(engine, open(file), job(top(2), null, null));
        assertThat(solution.run().plan()).contains("Gram");
        assertThat(solution.run().notices()).contains("Missing in every row, so given no weight: column 2.");

        rows[11][1] = 3;
        Files.write(file, Forms.npy(rows, "<f4"));
        assertThatThrownBy(() -> solve(engine, open(file), job(top(2), null, null)))
                .hasMessageContainingAll("row 1, column 2", "missing");

        Files.write(file, Forms.npy(Reference.map(rows, cell -> Double.NaN), "<f4"));
        assertThatThrownBy(() -> solve(engine, open(file), job(top(2), null, null)))
                .hasMessageContainingAll("row 1, column 1", "missing");
    }

    /** Long rows lie apart in BLAS's tiles, and short ones reach a lane several blocks at a time. */
    static Stream<RowsCase> longAndShortRows() {
        double[][] longRows = whole(mixed(1100, 270, 20, k -> 1 / (1.0 + k)), 60, 0, 255);
        double[][] shortRows = whole(mixed(25_000, 14, 14, k -> 1 / (1.0 + k)), 60, 0, 255);
        return Stream.of("<f4", "<f8", "|u1", "text", "sparse")
                .flatMap(type -> Stream.of(
                        new RowsCase("long rows", type, longRows), new RowsCase("short rows", type, shortRows)));
    }

    @ParameterizedTest
    @MethodSource("longAndShortRows")
    void theCovarianceAgreesWhateverTheRowsLength(RowsCase problem) throws IOException {
        Reference.Eigen expected = problem.expected();
        assertEveryWay(
                List.of(new Way("covariance+plain", 0, null, null, 1)),
                problem.write(folder),
                ReadOptions.DEFAULTS,
                problem.settings,
                solution -> Reference.assertSolves(solution, expected.matrix(), expected.values()));
    }

    @ParameterizedTest
    @ValueSource(strings = {"<f4", "sparse"})
    void everyRouteAgreesWhenOwnersTakeTurns(String type) throws IOException {
        double[][] rows =
                Reference.map(mixed(100, 120, 100, k -> 1 / (1.0 + k)), cell -> Math.abs(cell) < 1 ? 0 : cell);
        RowsCase problem = new RowsCase("many", type, rows).with(job -> job.components(90));
        List<Way> ways = problem.ways().stream()
                .filter(way -> way.route().endsWith("+plain") || way.route().endsWith("+filter"))
                .map(Way::narrowed)
                .toList();
        assertEveryWay(ways, problem.write(folder), ReadOptions.DEFAULTS, problem.settings, solution -> {
            assertThat(solution.run().plan()).contains("at a time");
            Reference.assertSolves(
                    solution, problem.expected().matrix(), problem.expected().values());
        });
    }

    /** The long vectors overlap as much as the short ones' residuals do, unless those are rotated. */
    @ParameterizedTest
    @ValueSource(strings = {"<f8", "sparse"})
    void componentsAreOrthogonalWhenTheShortSideLocksInSeveralRounds(String type) throws IOException {
        double[][] rows = mixed(400, 450, 400, k -> 1 / Math.sqrt(1.0 + k));
        RowsCase problem = new RowsCase("many", type, rows).with(job -> job.components(60));
        Reference.Eigen expected = problem.expected();
        assertEveryWay(
                List.of(
                        new Way("short-side+float32", 0, null, null, 1),
                        new Way("gram+lanczos+4", 0, null, null, 1),
                        new Way("gram+plain+13", 0, null, null, 1),
                        new Way("short-side+lanczos+4", 0, null, null, 1)),
                problem.write(folder),
                ReadOptions.DEFAULTS,
                problem.settings,
                solution -> Reference.assertSolves(solution, expected.matrix(), expected.values()));
    }

    static Stream<RowsCase> wideCases() {
        double[][] rows = mixed(48, 24_000, 12, k -> 1 / (1.0 + k));
        return Stream.of(
                new RowsCase("wide", "|u1", whole(rows, 60, 0, 255)),
                new RowsCase("wide", "<f8", byColumn(rows, j -> 1, j -> 30)).withGaps(Missing.MEAN),
                new RowsCase("wide", "<f4", byColumn(rows, j -> 1 + j % 4, j -> 1e4))
                        .weighingRows()
                        .weighingColumns()
                        .with(job -> job.scale(true)));
    }

    /** These have several blocks of columns. */
    @ParameterizedTest
    @MethodSource("wideCases")
    void theShortSideAgreesOverManyColumns(RowsCase problem) throws IOException {
        double[] values = problem.valuesByGram();
        UnaryOperator<double[]> product = problem.product();
        List<Way> ways = List.of(
                new Way("gram+plain", 0, null, null, 1),
                new Way("short-side+filter", 0, null, null, 1),
                new Way("short-side+float32", 0, null, null, 1),
                new Way("short-side+float32", 2, null, null, 1),
                new Way("rows+float32", 1, null, null, 1),
                new Way("short-side+lanczos+4", 0, null, null, 1),
                new Way("gram+whole", 3, null, null, 1),
                new Way("short-side+plain", 2, null, 1, 1));
        assertEveryWay(
                ways, problem.write(folder), problem.reading(folder), problem.settings.components(3), solution -> {
                    assertThat(solution.eigenvalues())
                            .containsExactly(Arrays.copyOf(values, 3), within(1e-12 * values[0]));
                    for (int k = 0; k < 3; k++) {
                        double[] v = solution.components()[k];
                        double[] left = Reference.plus(product.apply(v), -solution.eigenvalues()[k], v);
                        assertThat(Reference.dot(v, v)).isCloseTo(1, within(1e-12));
                        assertThat(Math.sqrt(Reference.dot(left, left)))
                                .isLessThan(1e-8 * values[k])
                                .isCloseTo(solution.residuals()[k], within(5e-14 * values[0]));
                    }
                });
    }

    static Stream<RowsCase> streamCases() {
        double[][] rows = mixed(2500, 18, 18, k -> 1 / (1.0 + k));
        double[][] sparse = Reference.map(rows, cell -> Math.abs(cell) < 1.5 ? 0 : cell);
        return Stream.of(
                new RowsCase("offsets", "<f8", byColumn(rows, j -> 1, j -> 1e6)).weighingRows(),
                new RowsCase("huge", "<f4", byColumn(rows, j -> 3e37, j -> 0)),
                new RowsCase("scale", "sparse", sparse)
                        .weighingRows()
                        .weighingColumns()
                        .with(job -> job.scale(true)),
                new RowsCase("rank 4", "<f8", mixed(2500, 18, 4, k -> 1)),
                new RowsCase("genotypes", "|i1", whole(rows, 0.7, 0, 2)).with(job -> job.genotypeScale(true)));
    }

    /** With 2K = d the summary loses nothing. */
    @ParameterizedTest
    @MethodSource("streamCases")
    void aStreamAgrees(RowsCase problem) throws IOException {
        double[] values = Arrays.copyOf(problem.expected().values(), problem.count());
        List<Way> ways = List.of(new Way("stream", 0, null, null, 1), new Way("stream", 1, null, null, 1));
        assertEveryWay(ways, problem.write(folder), problem.reading(folder), problem.settings.batch(400), solution -> {
            assertThat(solution.eigenvalues()).containsExactly(values, within(1e-9 * values[0]));
            assertThat(Reference.error(problem.expected().vectors(), Arrays.copyOf(solution.components(), 4)))
                    .isLessThan(1e-8);
        });
    }

    static Stream<Arguments> matrices() {
        double[][] signed =
                Reference.withSpectrum(90, i -> (i % 3 == 0 ? -4.0 : 3.0) / i).matrix();
        double[][] path = new double[90][90];
        for (int i = 1; i < path.length; i++) {
            path[i][i - 1] = -1;
            path[i - 1][i] = -1;
            path[i][i]++;
            path[i - 1][i - 1]++;
        }
        return Stream.of(
                Arguments.of("signed", "<f8", Which.LARGEST, signed),
                Arguments.of("signed", "<f8", Which.SMALLEST, signed),
                Arguments.of("signed", "sparse", Which.MAGNITUDE, signed),
                Arguments.of("huge", "<f4", Which.MAGNITUDE, Reference.map(signed, cell -> (float) (3e38 * cell))),
                Arguments.of("tiny", "<f4", Which.SMALLEST, Reference.map(signed, cell -> (float) (1e-38 * cell))),
                Arguments.of("Laplacian", "sparse", Which.SMALLEST, path),
                Arguments.of("Laplacian", "|i1", Which.LARGEST, path),
                Arguments.of(
                        "rank 3",
                        "<f8",
                        Which.LARGEST,
                        Reference.withSpectrum(90, i -> Math.max(0, 4 - i)).matrix()),
                Arguments.of(
                        "steep",
                        "<f8",
                        Which.LARGEST,
                        Reference.withSpectrum(90, i -> Math.pow(0.03, i)).matrix()));
    }

    @ParameterizedTest(name = "{0} {1} {2}")
    @MethodSource("matrices")
    void everyRouteForAMatrixAgrees(String name, String type, Which which, double[][] matrix) throws IOException {
        Path file = type.equals("sparse")
                ? Files.writeString(folder.resolve("matrix.mtx"), Forms.matrixMarket(matrix))
                : Files.write(folder.resolve("matrix.npy"), Forms.npy(matrix, type));
        double[] values = Arrays.stream(Reference.lapack(matrix).values())
                .boxed()
                .sorted(Comparator.comparing(value -> switch (which) {
                    case LARGEST -> -value;
                    case SMALLEST -> value;
                    case MAGNITUDE -> -Math.abs(value);
                }))
                .mapToDouble(value -> value)
                .toArray();
        assertEveryWay(
                Way.forMatrix(), file, ReadOptions.DEFAULTS, top(7).matrix(true).which(which), solution -> {
                    assertThat(solution.eigenvalues()).hasSize(7);
                    Reference.assertSolves(solution, matrix, values);
                });
    }

    /** PLINK's figures are those of {@code plink2 --pca 3 meanimpute}: ours times (samples − 1) / variants. */
    @ParameterizedTest
    @CsvSource({
        "chr11, 16.9477219, 1.91435385, 1.10433413",
        "plink_sim_10s_100v_10pmiss, 1.29538079, 1.15648962, 1.08041195",
        "some_missing, 2.89283450, 2.74369939, 2.59133087",
        "toydata.5chrom, 1.49855242, 1.49649174, 1.48047608",
        "smallmode0, 3.14375995, 1.09568590, 0.516109700"
    })
    void genotypeScaleGivesPlinksEigenvalues(String name, double first, double second, double third) {
        Path file = Path.of(System.getProperty("project.root"), "../shared/data/plink", name + ".bed");
        Shape shape;
        try (Table table = open(file)) {
            shape = table.shape();
        }
        List<Way> ways = shape.columns() > 1000
                ? List.of(new Way("", 1, null, null, 1), new Way("gram", 3, null, null, 1))
                : Way.forRows(shape.rows() < shape.columns(), false).stream()
                        .filter(way -> !way.route().endsWith("+whole"))
                        .toList();
        double factor = (shape.rows() - 1.0) / shape.columns();
        assertEveryWay(
                ways,
                file,
                ReadOptions.DEFAULTS,
                top(3).genotypeScale(true),
                solution -> assertThat(Vectors.times(factor, solution.eigenvalues()))
                        .containsExactly(new double[] {first, second, third}, within(1e-7)));
    }

    /** A way that keeps the data runs again with no memory for it. All failures are listed, as their pattern shows the cause. */
    private static void assertEveryWay(
            List<Way> ways, Path file, ReadOptions reading, SolverSettings.Builder settings, Consumer<Solution> check) {
        List<String> failures = new ArrayList<>();
        for (Way way : ways) {
            for (LocalEngine on : way.keepsData() ? List.of(engine, noRoom) : List.of(engine)) {
                try {
                    Solution solution = way.solve(on, cluster, file, reading, settings);
                    assertThat(solution.run().nodes()).isEqualTo(Math.max(1, way.nodes()));
                    check.accept(solution);
                } catch (AssertionError | RuntimeException e) {
                    failures.add(way + (on == noRoom ? ", beyond memory: " : ": ") + e);
                }
            }
        }
        assertThat(failures).isEmpty();
    }
}
