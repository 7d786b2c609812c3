package org.eigenpeel.solver.rounds;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Random;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.ShrinkingMode;
import org.eigenpeel.solver.Reference;
import org.eigenpeel.solver.linalg.Blas;
import org.eigenpeel.solver.linalg.Columns;
import org.eigenpeel.solver.linalg.Tile;
import org.eigenpeel.solver.linalg.Vectors;
import org.eigenpeel.solver.method.Deflation;
import org.eigenpeel.solver.method.Iteration;
import org.eigenpeel.solver.result.Eigenpairs;
import org.eigenpeel.solver.settings.SolverSettings;
import org.eigenpeel.solver.settings.Which;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.nd4j.linalg.api.ndarray.INDArray;

/** The default method with its stopping rule, against LAPACK on the same matrix. */
class DavidsonTest {

    enum Kind {
        POWER_LAW,
        STEEP,
        FLAT,
        NEGATIVE,
        ALL_NEGATIVE,
        REPEATED,
        CLUSTERED,
        LOW_RANK,
        ZERO;

        double[][] matrix(int size, long seed) {
            Random random = new Random(seed);
            int copies = 1 + random.nextInt(size - 1);
            return Reference.withSpectrum(size, i -> switch (this) {
                        case POWER_LAW -> 1 / Math.sqrt(i);
                        case STEEP -> Math.pow(10, -14.0 * i / size);
                        case FLAT -> 1 - 0.3 * random.nextDouble();
                        case NEGATIVE -> i <= 3 ? 1.0 / i : -random.nextDouble() * 4;
                        case ALL_NEGATIVE -> -0.01 - random.nextDouble();
                        case REPEATED -> i <= 2 ? 2.0 / i + 1 : i <= copies ? 1 : 0.9 * random.nextDouble();
                        case CLUSTERED -> 1.0 / (1 + i / 13) + 1e-7 * random.nextDouble();
                        case LOW_RANK -> i <= 1 + copies / 4 ? 1.0 / i : 0;
                        case ZERO -> 0;
                    })
                    .matrix();
        }
    }

    private static SolverSettings.Builder top(int components) {
        return SolverSettings.builder().matrix(true).components(components);
    }

    private static double[] expected(double[][] matrix, Which which) {
        return Arrays.stream(Reference.lapack(matrix).values())
                .boxed()
                .sorted(Comparator.comparingDouble(value -> -which.rank(value)))
                .mapToDouble(value -> value)
                .toArray();
    }

    /** Recomputes the residuals and the orthogonality from the matrix. */
    private static void assertTop(RoundEffect.End end, double[][] matrix, int count, Which which, double tolerance) {
        double[] values = expected(matrix, which);
        double norm = Vectors.largest(values);
        Eigenpairs found = end.pairs();
        assertThat(end.trouble()).isNull();
        assertThat(end.missing()).isEmpty();
        assertThat(found.values()).hasSize(count);
        for (int k = 0; k < count; k++) {
            double goal = Math.max(tolerance * Math.abs(values[k]), 5e-14 * norm);
            assertThat(which.rank(found.values()[k]))
                    .as("value %d", k)
                    .isCloseTo(which.rank(values[k]), within(2 * goal));
            double residual = Vectors.norm(Reference.plus(
                    Reference.times(matrix, found.vectors()[k]), -found.values()[k], found.vectors()[k]));
            assertThat(residual).isLessThanOrEqualTo(1.01 * goal).isCloseTo(found.residuals()[k], within(2e-14 * norm));
            for (int j = 0; j <= k; j++) {
                assertThat(Vectors.dot(found.vectors()[j], found.vectors()[k]))
                        .isCloseTo(j == k ? 1 : 0, within(1e-12));
            }
        }
    }

    @Property(tries = 300, seed = "1", shrinking = ShrinkingMode.OFF)
    void anySpectrumWindowAndCount(@ForAll Kind kind, @ForAll long seed) {
        Random random = new Random(seed);
        int size = 2 + random.nextInt(130);
        int count = random.nextInt(5) == 0 ? size : 1 + random.nextInt(size);
        double[][] matrix = kind.matrix(size, seed);
        InProcess method = new InProcess();
        method.window = 6 + random.nextInt(20);
        method.groups = random.nextInt(3) == 0 ? 2 + random.nextInt(2) : 1;
        method.wholeSpace = method.groups == 1 && random.nextInt(8) == 0;
        Which which = random.nextInt(4) == 0 ? Which.MAGNITUDE : Which.LARGEST;
        double tolerance = random.nextInt(4) == 0 ? 1e-3 : 1e-8;
        int steps = random.nextBoolean() ? 1 : 2 + random.nextInt(10);
        method.blocks = steps == 1 ? Iteration.USUAL_BLOCKS : 3 + random.nextInt(4);
        RoundEffect.End end = method.solve(
                matrix,
                top(count).which(which).tolerance(tolerance).localSteps(steps).seed(seed));
        assertTop(end, matrix, count, which, tolerance);
        assertThat(method.mostMoving).isLessThanOrEqualTo(method.wholeSpace ? size : method.window);
    }

    @Property(tries = 150, seed = "5", shrinking = ShrinkingMode.OFF)
    void lanczosOnAnySpectrumWindowAndCount(@ForAll Kind kind, @ForAll long seed) {
        Random random = new Random(seed);
        int size = 2 + random.nextInt(160);
        int count = random.nextInt(8) == 0 ? size : 1 + random.nextInt(random.nextBoolean() ? size : 1 + size / 5);
        double[][] matrix = kind.matrix(size, seed);
        InProcess method = new InProcess();
        method.window = random.nextBoolean() ? count : Math.min(count, 6 + random.nextInt(20));
        method.lanczosWidth = 2 << random.nextInt(3);
        method.lanczosSpare = 1 << random.nextInt(3);
        Which which = random.nextInt(4) == 0 ? Which.MAGNITUDE : Which.LARGEST;
        double tolerance = new double[] {1e-2, 1e-8, 1e-8, 1e-12}[random.nextInt(4)];
        RoundEffect.End end = method.solve(
                matrix, top(count).which(which).tolerance(tolerance).seed(seed));
        assertTop(end, matrix, count, which, tolerance);
    }

    @Property(tries = 40, seed = "7", shrinking = ShrinkingMode.OFF)
    void byMagnitudeNeitherEndIsLost(@ForAll long seed) {
        Random random = new Random(seed);
        int count = 1 + random.nextInt(30);
        double sign = random.nextBoolean() ? 1 : -1;
        IntToDoubleFunction even = i -> Math.cos(Math.PI * i / 301.3);
        // Values that stand apart settle long before a crowd at the other end shows how far it reaches.
        IntToDoubleFunction lopsided =
                i -> i <= 40 ? 1 - 0.003 * (i - count / 2.0) : -1.002 * Math.pow((i - 40) / 260.0, 0.25);
        IntToDoubleFunction spectrum = random.nextBoolean() ? lopsided : even;
        double[][] matrix = Reference.withSpectrum(300, i -> sign * spectrum.applyAsDouble(i))
                .matrix();
        InProcess method = new InProcess();
        method.window = random.nextBoolean() ? count : Math.min(count, 6 + random.nextInt(20));
        method.groups = 1 + random.nextInt(3);
        method.lanczosWidth = method.groups == 1 ? 2 * random.nextInt(3) : 0;
        method.plannedSteps = random.nextBoolean() ? 1 : 7;

        RoundEffect.End end =
                method.solve(matrix, top(count).which(Which.MAGNITUDE).seed(seed));

        assertTop(end, matrix, count, Which.MAGNITUDE, 1e-8);
    }

    @Property(tries = 30, seed = "8", shrinking = ShrinkingMode.OFF)
    void byMagnitudeRoundValuesAreClearOfTheParkedDirections(@ForAll long seed) {
        Random random = new Random(seed);
        int copies = 1 + random.nextInt(9);
        double[][] matrix = Reference.withSpectrum(100, i -> Math.pow(-0.1, (i - 1) / copies))
                .matrix();
        int count = 3 * copies + 1 + random.nextInt(3 * copies);
        InProcess method = new InProcess();
        method.window = 10 + random.nextInt(12);
        method.groups = 1 + random.nextInt(3);

        RoundEffect.End end =
                method.solve(matrix, top(count).which(Which.MAGNITUDE).seed(seed));

        assertTop(end, matrix, count, Which.MAGNITUDE, 1e-8);
    }

    @ParameterizedTest
    @ValueSource(ints = {0, 2, 4})
    void aProbeByMagnitudeFindsWhatIsMissingAtTheOtherEnd(int seed) {
        Reference.Eigen problem =
                Reference.withSpectrum(400, i -> i <= 30 ? 1 - 0.002 * i : -0.995 * Math.pow((i - 30) / 370.0, 0.1));
        InProcess method = new InProcess();
        method.warm = List.of(problem.vectors()).subList(0, 4);

        RoundEffect.End end =
                method.solve(problem.matrix(), top(4).which(Which.MAGNITUDE).seed(seed));

        assertTop(end, problem.matrix(), 4, Which.MAGNITUDE, 1e-8);
    }

    @Property(tries = 40, seed = "6", shrinking = ShrinkingMode.OFF)
    void lanczosFindsMoreCopiesThanItHasStarts(@ForAll long seed) {
        Random random = new Random(seed);
        int before = random.nextInt(4);
        int copies = 2 + random.nextInt(20);
        double spread = new double[] {0, 1e-11, 1e-9, 1e-7, 1e-5}[random.nextInt(5)];
        double[][] matrix = Reference.withSpectrum(
                        300,
                        i -> i <= before
                                ? 1 + 0.1 * i
                                : i <= before + copies
                                        ? 1 + spread * random.nextDouble()
                                        : 0.99 * Math.pow(0.8, i - before - copies - 1))
                .matrix();
        InProcess method = new InProcess();
        int count = before + 2 + random.nextInt(copies + 3);
        method.window = count;
        method.lanczosWidth = 2 << random.nextInt(2);
        assertTop(method.solve(matrix, top(count).seed(seed)), matrix, count, Which.LARGEST, 1e-8);
    }

    @Test
    void lanczosHandsOverWhereTheGapsAreTiny() {
        // The spectrum of a path, whose top values crowd together.
        double[][] matrix = Reference.withSpectrum(700, i -> 1 + Math.cos(Math.PI * i / 701))
                .matrix();
        InProcess method = new InProcess();
        method.window = 6;
        method.lanczosWidth = 4;
        assertTop(method.solve(matrix, top(6)), matrix, 6, Which.LARGEST, 1e-8);
        assertThat(method.runs).isEqualTo(2);
    }

    @ParameterizedTest
    @EnumSource(names = {"LARGEST", "MAGNITUDE"})
    void thePlansFilterGrowsWhereTheGapsAreTinyButTheUsersDoesNot(Which which) {
        double[][] matrix = Reference.withSpectrum(600, i -> 0.001 + Math.cos(Math.PI * i / 601))
                .matrix();
        int[] rounds = IntStream.of(1, 4)
                .map(given -> {
                    InProcess method = new InProcess();
                    method.window = 3;
                    method.plannedSteps = 4;
                    RoundEffect.End end =
                            method.solve(matrix, top(3).which(which).localSteps(given));
                    assertTop(end, matrix, 3, which, 1e-8);
                    return end.round();
                })
                .toArray();
        assertThat(2 * rounds[0]).isLessThan(rounds[1]);
    }

    @Test
    void aFilterEndsBelowAValueWithMoreCopiesThanItsSearchSpaceHolds() {
        // As for the normalised adjacency of a graph in 200 pieces.
        double[][] matrix = Reference.withSpectrum(500, i -> i <= 200 ? 1 : 0.99 - (i - 200) / 160.0)
                .matrix();
        InProcess method = new InProcess();
        method.window = 13;
        method.plannedSteps = 10;
        method.blocks = 3;

        RoundEffect.End end = method.solve(matrix, top(10).tolerance(1e-11));

        assertTop(end, matrix, 10, Which.LARGEST, 1e-11);
        assertThat(method.products).isLessThan(10_000);
    }

    @Property(tries = 12, seed = "9", shrinking = ShrinkingMode.OFF)
    void aZeroWithMoreCopiesThanTheSearchSpaceHoldsReachesRounding(@ForAll long seed) {
        // As for the Laplacian of a graph in 200 pieces, turned round.
        double[][] matrix = Reference.withSpectrum(500, i -> i <= 200 ? 0 : -0.005 - (i - 200) / 300.0)
                .matrix();
        Random random = new Random(seed);
        InProcess method = new InProcess();
        method.window = 5 + random.nextInt(12);
        method.plannedSteps = 10;
        method.blocks = 3 + random.nextInt(4);
        int count = 1 + random.nextInt(30);

        RoundEffect.End end = method.solve(matrix, top(count).seed(seed));

        assertTop(end, matrix, count, Which.LARGEST, 1e-8);
        assertThat(end.round()).isLessThan(25 * (1 + (count - 1) / method.window));
    }

    @ParameterizedTest
    @CsvSource({"0, 4", "1e-11, 44"})
    void lanczosMeasuresEachPairAgainOnlyIfItsProductsHaveDrifted(double drift, int multipliedAtTheEnd) {
        double[][] matrix = Kind.POWER_LAW.matrix(400, 0);
        InProcess method = new InProcess();
        method.window = 16;
        method.lanczosWidth = 4;
        AtomicLong multiplied = new AtomicLong();
        method.multiplier = exact -> (x, out) -> exact.multiply(x, out).thenRun(() -> {
            if (multiplied.addAndGet(Columns.count(x)) <= 12) {
                Blas.add(Tile.of(out), drift, Tile.of(x));
            }
        });
        assertTop(method.solve(matrix, top(40)), matrix, 40, Which.LARGEST, 1e-8);
        assertThat(multiplied.get() - method.products).isEqualTo(multipliedAtTheEnd);
    }

    @Test
    void lanczosNeedsFarFewerProductsThanAResidualForEachOwner() {
        double[][] matrix = Kind.POWER_LAW.matrix(600, 0);
        long[] products = IntStream.of(0, 4)
                .mapToLong(width -> {
                    InProcess method = new InProcess();
                    method.window = 40;
                    method.lanczosWidth = width;
                    assertTop(method.solve(matrix, top(40)), matrix, 40, Which.LARGEST, 1e-8);
                    assertThat(method.runs).isEqualTo(1);
                    return method.products;
                })
                .toArray();
        assertThat(products[1]).isLessThan(products[0] / 2);
    }

    @Property(tries = 12, seed = "2", shrinking = ShrinkingMode.OFF)
    void aValueRepeatedMoreOftenThanTheWindowIsWide(@ForAll long seed, @ForAll boolean filter) {
        // The values after the copies stand well apart, so they converge before a new random vector can show another
        // copy.
        double[][] matrix = Reference.withSpectrum(300, i -> i <= 70 ? 1 : i <= 130 ? 0.99 - 0.005 * (i - 71) : 0.01)
                .matrix();
        InProcess method = new InProcess();
        method.window = 13;
        int count = 50 + new Random(seed).nextInt(40);
        assertTop(
                method.solve(matrix, top(count).localSteps(filter ? 6 : 1).seed(seed)),
                matrix,
                count,
                Which.LARGEST,
                1e-8);
    }

    @Property(tries = 60, seed = "3", shrinking = ShrinkingMode.OFF)
    void aWrongWarmStartHidesNothing(@ForAll long seed, @ForAll boolean loose) {
        Random random = new Random(seed);
        Reference.Eigen problem = Reference.withSpectrum(200, i -> 1.0 / i);
        int count = 1 + random.nextInt(12);
        int skipped = 1 + random.nextInt(15);
        InProcess method = new InProcess();
        method.groups = 1 + random.nextInt(2);
        method.warm = IntStream.range(0, count)
                .mapToObj(k -> problem.vectors()[random.nextInt(6) == 0 ? skipped : skipped + k])
                .toList();
        double tolerance = loose ? 1e-2 : 1e-8;
        assertTop(
                method.solve(problem.matrix(), top(count).tolerance(tolerance).seed(seed)),
                problem.matrix(),
                count,
                Which.LARGEST,
                tolerance);
    }

    @Property(tries = 40, seed = "4", shrinking = ShrinkingMode.OFF)
    void aShareOfVarianceGoesOnStartingOwners(@ForAll long seed) {
        Random random = new Random(seed);
        double[][] matrix = Kind.POWER_LAW.matrix(40 + random.nextInt(100), seed);
        double share = 0.02 + 0.97 * random.nextDouble();
        double[] sums = expected(matrix, Which.LARGEST);
        Arrays.parallelPrefix(sums, Double::sum);
        int fewest = 1
                + (int) Arrays.stream(sums)
                        .filter(sum -> sum <= share * sums[sums.length - 1])
                        .count();
        InProcess method = new InProcess();
        method.window = 21;
        method.groups = 1 + random.nextInt(3);
        method.lanczosWidth = method.groups == 1 ? 2 * random.nextInt(3) : 0;
        assertTop(
                method.solve(matrix, SolverSettings.builder().variance(share).seed(seed)),
                matrix,
                fewest,
                Which.LARGEST,
                1e-8);
        assertThat(method.runs).isEqualTo(1);
    }

    @ParameterizedTest
    @ValueSource(ints = {0, 4})
    void withoutTheOwnersDeflationTheAnswerIsWrong(int lanczosWidth) {
        Reference.Eigen problem = Reference.withSpectrum(200, i -> 1 / Math.sqrt(i));
        InProcess method = new InProcess();
        method.window = 13;
        method.lanczosWidth = lanczosWidth;
        assertTop(method.solve(problem.matrix(), top(40).maxRounds(300)), problem.matrix(), 40, Which.LARGEST, 1e-8);

        method.deflation = tall -> new Deflation(tall) {
            @Override
            public void deflate(INDArray g, INDArray x, INDArray v, double[] w, INDArray overlaps) {}

            @Override
            public void deflate(INDArray g, INDArray y, INDArray v, double[] w, INDArray u, int firstOwner) {}
        };
        RoundEffect.End wrong = method.solve(problem.matrix(), top(40).maxRounds(300));
        assertThat(wrong.pairs().values()[1])
                .as("the first eigenvalue, found again")
                .isCloseTo(problem.values()[0], within(1e-6));
        assertThat(wrong.missing()).isNotEmpty();
    }

    @Test
    void productsGrowInProportionToTheComponents() {
        // Equal relative gaps make every component as hard as the first.
        double[][] matrix = Reference.withSpectrum(800, i -> Math.pow(0.985, i)).matrix();
        long[] products = IntStream.of(50, 200)
                .mapToLong(count -> {
                    InProcess method = new InProcess();
                    method.window = 21;
                    assertTop(method.solve(matrix, top(count)), matrix, count, Which.LARGEST, 1e-8);
                    return method.products;
                })
                .toArray();
        assertThat(products[1]).isLessThan(5 * products[0]);
    }

    @Test
    void aRunThatIsCutShortStillGivesEveryComponent() {
        InProcess method = new InProcess();
        method.window = 13;
        RoundEffect.End end = method.solve(Kind.POWER_LAW.matrix(200, 0), top(60).maxRounds(14));
        assertThat(end.pairs().vectors()).hasNumberOfRows(60);
        assertThat(end.missing()).contains(59).doesNotContain(0);
    }

    @Test
    void aWarmStartThatIsCutShortSaysThatItIsUnsure() {
        Reference.Eigen problem = Reference.withSpectrum(200, i -> 1.0 / i);
        InProcess method = new InProcess();
        method.warm = List.of(problem.vectors()).subList(1, 4);
        assertThat(method.solve(problem.matrix(), top(3).maxRounds(1)).trouble())
                .contains("no larger eigenvalue");
    }
}
