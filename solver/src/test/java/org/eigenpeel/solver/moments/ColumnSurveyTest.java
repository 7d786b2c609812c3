package org.eigenpeel.solver.moments;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.math.BigDecimal;
import java.math.MathContext;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.SplittableRandom;
import org.eigenpeel.solver.linalg.Arena;
import org.eigenpeel.solver.linalg.Cores;
import org.eigenpeel.solver.linalg.Lanes;
import org.eigenpeel.solver.linalg.Natives;
import org.eigenpeel.solver.rows.CellType;
import org.eigenpeel.solver.rows.ColumnBlocks;
import org.eigenpeel.solver.rows.ColumnReader;
import org.eigenpeel.solver.rows.DenseRows;
import org.eigenpeel.solver.settings.SolverSettings;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ColumnSurveyTest {
    private static final int ROWS = 41;
    private static final int COLUMNS = 1100;

    /** Sums are taken about the first row, so that is among the ones moved away. */
    @ParameterizedTest
    @CsvSource({"0, 0, false", "1e9, 0, false", "1e9, 1e4, false", "-1e13, 100, false", "1e9, 1e4, true"})
    void theGramMatrixIsCentredWhereverTheFirstRowLies(double offset, double apart, boolean gap) {
        for (boolean byColumns : new boolean[] {true, false}) {
            assertCentred(offset, apart, gap, byColumns, false);
            assertCentred(offset, apart, gap, byColumns, true);
        }
    }

    private static void assertCentred(double offset, double apart, boolean gap, boolean byColumns, boolean scale) {
        SplittableRandom random = new SplittableRandom(5);
        double[][] columns = new double[COLUMNS][ROWS];
        for (double[] column : columns) {
            Arrays.setAll(column, i -> offset + random.nextGaussian() + (i % 8 == 0 ? apart : 0));
        }
        Arrays.fill(columns[3], offset + 0.1);
        if (gap) {
            columns[700][5] = Double.NaN;
            columns[701][0] = Double.NaN;
            columns[3][0] = Double.NaN;
        }
        double[][] centred =
                Arrays.stream(columns).map(ColumnSurveyTest::centredExactly).toArray(double[][]::new);
        double[][] scaled = Arrays.stream(centred)
                .map(column -> scale ? ofUnitVariance(column) : column)
                .toArray(double[][]::new);
        double trace = Arrays.stream(scaled)
                .flatMapToDouble(Arrays::stream)
                .map(x -> x * x)
                .sum();

        try (Natives natives = Natives.hold();
                Lanes lanes = new Lanes(new Cores(2));
                Arena arena = new Arena()) {
            natives.awaitAll();
            ColumnSurvey survey = new ColumnSurvey(
                    new ColumnBlocks(new Stored(columns, byColumns), null, 0, COLUMNS, 0, lanes, arena),
                    new Scaling(SolverSettings.builder().scale(scale).build(), null),
                    true);
            survey.run(true, lanes, arena, count -> {});

            for (int at = 0; at < ROWS * ROWS; at++) {
                int i = Math.max(at / ROWS, at % ROWS);
                int j = Math.min(at / ROWS, at % ROWS);
                double expected = Arrays.stream(scaled)
                        .mapToDouble(column -> column[i] * column[j])
                        .sum();
                assertThat(survey.gram().read(j)[i] * (ROWS - 1)).isCloseTo(expected, within(2e-15 * trace));
            }
            for (int j = 0; j < COLUMNS; j++) {
                assertThat(survey.moments().varies()[j]).isEqualTo(j != 3);
                assertThat(survey.moments().squares()[j])
                        .isCloseTo(Arrays.stream(centred[j]).map(x -> x * x).sum(), withinPercentage(1e-11));
            }
        }
    }

    private static double[] ofUnitVariance(double[] centred) {
        double deviation = Math.sqrt(Arrays.stream(centred).map(x -> x * x).sum() / (ROWS - 1));
        return Arrays.stream(centred)
                .map(x -> deviation == 0 ? 0 : x / deviation)
                .toArray();
    }

    private static double[] centredExactly(double[] column) {
        double[] present = Arrays.stream(column).filter(Double::isFinite).toArray();
        BigDecimal mean = Arrays.stream(present)
                .mapToObj(BigDecimal::new)
                .reduce(BigDecimal.ZERO, BigDecimal::add)
                .divide(BigDecimal.valueOf(present.length), new MathContext(100));
        return Arrays.stream(column)
                .map(x -> Double.isNaN(x) ? 0 : new BigDecimal(x).subtract(mean).doubleValue())
                .toArray();
    }

    private record Stored(double[][] cells, boolean transposed) implements ColumnReader {
        @Override
        public int rows() {
            return ROWS;
        }

        @Override
        public DenseRows read(int from, int to, ByteBuffer scratch) {
            for (int j = from; j < to; j++) {
                for (int i = 0; i < ROWS; i++) {
                    scratch.asDoubleBuffer()
                            .put(transposed ? (j - from) * ROWS + i : i * (to - from) + j - from, cells[j][i]);
                }
            }
            return new DenseRows(
                    transposed ? to - from : ROWS, transposed ? ROWS : to - from, CellType.FLOAT64, scratch);
        }
    }
}
