package org.eigenpeel.synthetic;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.IntStream;
import org.eigenpeel.formats.model.Destination;
import org.eigenpeel.solver.BadInputException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ProblemTest {
    @TempDir
    Path temp;

    private static double dot(double[] a, double[] b) {
        return IntStream.range(0, a.length).mapToDouble(j -> a[j] * b[j]).sum();
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 2, 3, 8, 17, 64, 127})
    void theTruthIsAnOrthonormalEigenbasisOfTheMatrix(int size) {
        for (Spectrum spectrum : Spectrum.values()) {
            Problem problem = new Problem(spectrum, size, size);
            double[][] matrix = problem.matrix();
            double[][] truth = problem.truth(size);
            double worst = 0;
            for (int k = 0; k < size; k++) {
                double eigenvalue = spectrum == Spectrum.POWER_LAW ? Math.pow(k + 1, -0.5) : 1 / Math.pow(1.1, k + 1);
                for (int j = 0; j < size; j++) {
                    worst = Math.max(worst, Math.abs(dot(truth[k], truth[j]) - (j == k ? 1 : 0)));
                    worst = Math.max(worst, Math.abs(dot(matrix[j], truth[k]) - eigenvalue * truth[k][j]));
                    assertThat(matrix[j][k]).isEqualTo(matrix[k][j]);
                }
            }
            assertThat(worst).isLessThan(1e-14);
        }
    }

    /** The entries of a uniformly random unit vector have a fourth moment of 3 / d². */
    @ParameterizedTest
    @ValueSource(ints = {1000, 1023, 1024, 1025, 50_176})
    void eigenvectorsAreSpreadLikeRandomOnes(int size) {
        double fourth = Arrays.stream(new Problem(Spectrum.POWER_LAW, size, 1).truth(20))
                .flatMapToDouble(Arrays::stream)
                .map(entry -> Math.pow(entry, 4))
                .average()
                .orElseThrow();
        assertThat(fourth * size * size).isBetween(2.7, 3.5);
    }

    @Test
    void rowsAreIndependentWithTheMatrixAsTheirCovariance() {
        int size = 6;
        int count = 40_000;
        Problem problem = new Problem(Spectrum.POWER_LAW, size, 3);
        double[] rows = problem.rows(0, count + 1);
        double[][] matrix = problem.matrix();
        for (int i = 0; i < size; i++) {
            for (int j = 0; j < size; j++) {
                double same = 0;
                double next = 0;
                for (int row = 0; row < count; row++) {
                    same += rows[row * size + i] * rows[row * size + j] / count;
                    next += rows[row * size + i] * rows[(row + 1) * size + j] / count;
                }
                assertThat(same).isCloseTo(matrix[i][j], within(0.02));
                assertThat(next).isCloseTo(0, within(0.02));
            }
        }
    }

    @Test
    void theSeedAloneDecidesWhatIsWritten() throws IOException {
        ByteArrayOutputStream pipe = new ByteArrayOutputStream();
        new Problem(Spectrum.EXPONENTIAL, 5, 1).writeRows(Destination.stream(pipe, false), 1500);
        double[] written = Arrays.stream(pipe.toString().split("[,\n]"))
                .mapToDouble(Double::parseDouble)
                .toArray();
        assertThat(written)
                .isEqualTo(new Problem(Spectrum.EXPONENTIAL, 5, 1).rows(0, 1500))
                .isNotEqualTo(new Problem(Spectrum.EXPONENTIAL, 5, 2).rows(0, 1500));
    }

    @Test
    @Timeout(60)
    void endlessRowsEndWithTheirReaderAndNeverGoToAFile() {
        Problem problem = new Problem(Spectrum.POWER_LAW, 4, 1);
        AtomicLong taken = new AtomicLong();
        OutputStream head = new OutputStream() {
            @Override
            public void write(int letter) throws IOException {
                if (taken.incrementAndGet() > 300_000) {
                    throw new IOException("Broken pipe");
                }
            }
        };
        problem.writeRows(Destination.stream(head, false), Problem.ENDLESS);
        assertThat(taken).hasValue(300_001);
        assertThatThrownBy(() -> problem.writeRows(Destination.file(temp.resolve("x.csv")), Problem.ENDLESS))
                .isInstanceOf(BadInputException.class);
    }
}
