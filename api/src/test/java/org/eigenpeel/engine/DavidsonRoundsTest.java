package org.eigenpeel.engine;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.Comparator;
import org.eigenpeel.solver.Reference;
import org.eigenpeel.solver.settings.SolverSettings;
import org.eigenpeel.solver.settings.Which;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** The default method on hard spectra: its error, and its cost in rounds. */
class DavidsonRoundsTest extends EngineTestBase {
    private static final Path KARATE = Path.of(System.getProperty("project.root"), "../shared/data/mtx/karate.mtx");

    private static void check(Reference.Eigen problem, SolverSettings.Builder settings, int... modelRounds) {
        assertRounds(problem.matrix(), problem, settings.matrix(true), null, modelRounds);
    }

    private static Reference.Eigen byMagnitude(Reference.Eigen problem) {
        double[] values = Arrays.stream(problem.values())
                .boxed()
                .sorted(Comparator.comparing(value -> -Math.abs(value)))
                .mapToDouble(value -> value)
                .toArray();
        return new Reference.Eigen(problem.matrix(), values, null);
    }

    @Test
    void powerLaw() {
        check(Reference.withSpectrum(1000, i -> 1 / Math.sqrt(i)), top(30), 15, 21, 25);
    }

    @Test
    void exponential() {
        check(Reference.withSpectrum(1000, i -> Math.pow(1.1, -i)), top(30), 5, 9, 11);
    }

    @Test
    void repeatedEigenvalues() {
        check(Reference.withSpectrum(200, i -> i <= 6 ? 5 : i <= 12 ? 3 : (200.0 - i) / 187), top(9), 11, 18, 16);
    }

    @Test
    void moreComponentsThanTheRank() {
        check(Reference.withSpectrum(100, i -> Math.max(0, 4 - i)), top(6), 2, 3, 4);
    }

    @Test
    void zeroMatrix() {
        check(Reference.withSpectrum(50, i -> 0), top(3), 1, 2, 3);
    }

    @Test
    void negativeEigenvalues() {
        Reference.Eigen problem = Reference.withSpectrum(100, i -> i <= 2 ? 3 - i : -1 - 8.0 * (i - 3) / 97);
        check(problem, top(6), 25, 37, 40);
        check(problem, top(3), 31, 39, 42);
    }

    @Test
    void karateLessItsDegrees() {
        double[][] matrix = rowsOf(open(KARATE));
        for (int i = 0; i < matrix.length; i++) {
            matrix[i][i] = -Arrays.stream(matrix[i]).sum();
        }
        check(Reference.lapack(matrix), top(3), 6, 34, 33);
    }

    @Test
    void karateByMagnitude() {
        // The model has no search for a value missed at the other end.
        int search = 2;
        check(
                byMagnitude(Reference.lapack(rowsOf(open(KARATE)))),
                top(4).which(Which.MAGNITUDE),
                5 + search,
                7 + search,
                18 + search);
    }

    @Test
    void lowRankByMagnitude() {
        check(
                Reference.withSpectrum(100, i -> i == 2 ? -2 : Math.max(0, 4 - i)),
                top(6).which(Which.MAGNITUDE),
                2,
                3,
                4);
    }

    @Test
    void flatNoise() {
        double[][] data = Reference.gaussian(5000, 500, 1);
        assertRounds(data, Reference.pca(data), top(9), null, 35, 45, 52);
    }

    @Test
    void graded() {
        check(Reference.withSpectrum(30, i -> Math.pow(10, -12.0 * (i - 1) / 29)), top(30), 1, 3, 5);
    }

    @Test
    @Tag("system")
    void fashionMnist() {
        double[][] images = rowsOf(open(Path.of("/usr/share/datasets/fashion-mnist/train-images-idx3-ubyte.gz")));
        Reference.Eigen expected = Reference.pca(images);
        assertRounds(images, expected, top(30), null, 11, 15, 17);
        assertRounds(images, expected, top(10), null, 9, 11, 13);
        // The model has no search for a missed value, which takes about half of a cold run.
        int search = 5;
        assertRounds(
                images,
                expected,
                top(10),
                Arrays.copyOfRange(expected.vectors(), 1, 11),
                6 + search,
                8 + search,
                11 + search);
    }
}
