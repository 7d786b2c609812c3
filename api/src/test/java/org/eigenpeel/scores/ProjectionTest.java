package org.eigenpeel.scores;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import org.eigenpeel.solver.BadInputException;
import org.eigenpeel.solver.result.Solution;
import org.eigenpeel.solver.rows.DenseRows;
import org.eigenpeel.solver.rows.RowBlock;
import org.eigenpeel.solver.rows.SparseRows;
import org.eigenpeel.synthetic.Problem;
import org.eigenpeel.synthetic.Spectrum;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ProjectionTest {
    @Test
    void centresScalesAndWhitens() {
        double[][] row = {{13, 28, 34}};
        Solution model = Handmade.small().build();
        assertThat(new Projection(model, false).transform(row)[0]).containsExactly(new double[] {5, 1}, within(1e-14));
        Projection white = new Projection(model, true);
        assertThat(white.transform(row)[0]).containsExactly(new double[] {2.5, 2}, within(1e-14));
        assertThat(white.inverse(new double[][] {{2.5, 2}})[0])
                .containsExactly(new double[] {13, 28, 34}, within(1e-14));
        assertThat(row[0]).containsExactly(13, 28, 34);
    }

    /** Large enough that the first blocks are multiplied in Java and the later ones by BLAS. */
    @Test
    void recoversTheWeightsThatRowsWereBuiltFrom() {
        double[][] components = new Problem(Spectrum.POWER_LAW, 300, 1).truth(20);
        SplittableRandom random = new SplittableRandom(1);
        double[][] weights = new double[12_000][];
        double[][] rows = new double[weights.length][300];
        for (int i = 0; i < rows.length; i++) {
            weights[i] = random.doubles(20).toArray();
            for (int k = 0; k < 20; k++) {
                for (int j = 0; j < 300; j++) {
                    rows[i][j] += weights[i][k] * components[k][j];
                }
            }
        }
        Projection projection = new Projection(new Handmade(new double[20], components).build(), false);
        assertThat(distance(projection.transform(rows), weights)).isLessThan(1e-13);
        assertThat(distance(projection.inverse(weights), rows)).isLessThan(1e-13);
    }

    private static double distance(double[][] found, double[][] expected) {
        assertThat(found).hasSameDimensionsAs(expected);
        double worst = 0;
        for (int i = 0; i < found.length; i++) {
            for (int j = 0; j < found[i].length; j++) {
                worst = Math.max(worst, Math.abs(found[i][j] - expected[i][j]));
            }
        }
        return worst;
    }

    @ParameterizedTest
    @ValueSource(longs = {3, Long.MAX_VALUE})
    void hugeMeansCancelNothingInDenseOrSparseRows(long rowsInAll) {
        Handmade model = Handmade.small();
        model.mean = new double[] {1e15, 1e15, 0.5};
        Projection projection = new Projection(model.build(), false);
        double[] cells = {1e15 + 3, 1e15 + 8, 0, 1e15, 1e15, 4.5, 0, 1e15, 0.5};
        SparseRows sparse = new SparseRows(
                3,
                new int[] {0, 2, 5, 7},
                new int[] {0, 1, 0, 1, 2, 1, 2},
                Arrays.stream(cells).filter(cell -> cell != 0).toArray());
        for (RowBlock block : List.of(DenseRows.of(3, 3, cells), sparse)) {
            assertThat(projection.scores(List.of(block), rowsInAll))
                    .containsExactly(new double[] {5, -0.125, 0, 1, -6e14, 0}, within(1e-14));
        }
    }

    @ParameterizedTest
    @CsvSource({
        "1, 0, 0, 0",
        "1, 3e-16, 0, 0",
        "1, -3e-16, 0, 0",
        "1, 1e-12, 0, 1e6",
        "1, 1e-12, 1e11, 0",
        "1e-200, 1e-202, 0, 1e101",
        "0, 0, 0, 0"
    })
    void whiteningStopsAtTheNumericalRank(double first, double second, double offset, double expected) {
        Handmade model = new Handmade(new double[] {first, second}, new double[][] {{1, 0}, {0, 1}});
        model.mean = new double[] {0, offset};
        Projection projection = new Projection(model.build(), true);
        assertThat(projection.transform(new double[][] {{1, offset + 1}})[0][1])
                .isCloseTo(expected, within(1e-12 * expected));
        assertThat(projection.beyondRank().contains(2)).isEqualTo(expected == 0);
    }

    @Test
    void refusesWhatHasNoAnswer() {
        Projection projection = new Projection(Handmade.small().build(), true);
        assertThatThrownBy(() -> projection.transform(new double[][] {{1, 2, 3}, {1, 2}}))
                .hasMessageContaining("row 2 has 2 values");
        assertThatThrownBy(() -> projection.transform(new double[][] {{1, Double.NaN, 3}}))
                .hasMessageContaining("row 1, column 2 is NaN");
        assertThatThrownBy(() -> projection.inverse(new double[][] {{1e308, 0}}))
                .hasMessageContaining("too large");

        Handmade matrix = Handmade.small();
        matrix.eigenvalues = new double[] {4, -3};
        matrix.settings.matrix(true);
        assertThatThrownBy(() -> new Projection(matrix.build(), true))
                .isInstanceOf(BadInputException.class)
                .hasMessageContaining("component 2 is -3");
    }
}
