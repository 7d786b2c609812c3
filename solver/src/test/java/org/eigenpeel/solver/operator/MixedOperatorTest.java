package org.eigenpeel.solver.operator;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.eigenpeel.solver.Operator;
import org.eigenpeel.solver.linalg.Arena;
import org.eigenpeel.solver.linalg.Blas;
import org.eigenpeel.solver.linalg.Conversion;
import org.eigenpeel.solver.linalg.Cores;
import org.eigenpeel.solver.linalg.Lanes;
import org.eigenpeel.solver.linalg.Natives;
import org.eigenpeel.solver.linalg.Tile;
import org.eigenpeel.solver.linalg.Vectors;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** T·Tᵀ against plain loops, for a T of several pieces whose norm is about 1. */
class MixedOperatorTest {
    private static final int SIZE = 1100;
    private static final int COLUMNS = 601;

    private final Natives natives = Natives.hold();
    private final Lanes lanes = new Lanes(new Cores(2));
    private final Arena arena = new Arena();
    private final double[][] columns = IntStream.range(0, COLUMNS)
            .mapToObj(j -> Vectors.random(1, j, SIZE))
            .toArray(double[][]::new);
    private MixedOperator operator;
    private Tile cells;
    private int passes;

    @BeforeEach
    void copy() {
        natives.awaitAll();
        copyTimes(4);
    }

    private void copyTimes(double scale) {
        Tile wide = arena.tile(SIZE, COLUMNS);
        cells = arena.tile(SIZE, COLUMNS, true);
        IntStream.range(0, COLUMNS).forEach(j -> wide.write(j, Vectors.times(scale, columns[j])));
        Conversion.copy(wide, cells);
        operator =
                new MixedOperator(this::pass, COLUMNS, new Float32Copy(cells, 1 / scale, lanes, arena), lanes, arena);
    }

    @AfterEach
    void close() {
        arena.close();
        lanes.close();
        natives.close();
    }

    private void pass(Tile x, Tile inner, Tile out) {
        passes++;
        IntStream.range(0, x.columns()).forEach(k -> inner.write(k, inner(x.read(k))));
        IntStream.range(0, x.columns()).forEach(k -> out.write(k, product(x.read(k))));
    }

    private double[] inner(double[] x) {
        return Arrays.stream(columns)
                .mapToDouble(column -> Vectors.dot(column, x))
                .toArray();
    }

    private double[] product(double[] x) {
        return Arrays.stream(columns)
                .reduce(new double[SIZE], (sum, column) -> Vectors.plus(sum, Vectors.dot(column, x), column));
    }

    private Tile random(int seed, int width) {
        Tile x = arena.tile(SIZE, width);
        IntStream.range(0, width).forEach(k -> x.write(k, Vectors.random(seed, k, SIZE)));
        return x;
    }

    private Tile times(Operator by, Tile x) {
        Tile out = arena.tile(SIZE, x.columns());
        by.multiply(x.array(), out.array());
        return out;
    }

    private double error(Operator by, Tile x) {
        Tile out = times(by, x);
        return IntStream.range(0, x.columns())
                .mapToDouble(k -> Vectors.norm(Vectors.plus(out.read(k), -1, product(x.read(k)))))
                .max()
                .orElseThrow();
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 3, 8, 13, 40})
    void roughProductsAreThoseOfFloat32AndReadNothing(int width) {
        assertThat(error(operator.rough(), random(2, width))).isBetween(1e-9, 1e-6);
        assertThat(passes).isZero();
    }

    @Test
    void onlyABlockFarFromTheLastTakesAnotherPass() {
        Tile x = random(2, 5);
        assertThat(error(operator, x)).isLessThan(1e-14);
        assertThat(error(operator.rough(), x)).isLessThan(1e-14);
        Blas.add(x, 1e-8, random(3, 5));
        assertThat(error(operator, x)).isLessThan(2e-14);
        assertThat(passes).isEqualTo(1);
        Blas.add(x.column(4), 1e-5, random(4, 1));
        assertThat(error(operator, x)).isLessThan(1e-14);
        assertThat(passes).isEqualTo(2);
    }

    @Test
    void aBlockThatTwoRoundsRefinedTakesNoFurtherProduct() {
        Tile x = random(2, 3);
        times(operator, x);
        for (int round = 1; round <= 2; round++) {
            Tile directions = random(2 + round, 3);
            times(operator.rough(), directions);
            Blas.add(x, 1e-8, directions);
        }
        cells.clear();

        assertThat(error(operator, x)).isLessThan(2e-14);
        Tile inner = arena.tile(COLUMNS, 3);
        assertThat(operator.innerIfNear(x, inner)).isTrue();
        assertThat(inner.read(2)).containsExactly(inner(x.read(2)), within(1e-15));
        assertThat(passes).isEqualTo(1);
    }

    @Test
    void roughProductsDoNotStandInForAPass() {
        times(operator, random(2, 3));
        Tile far = random(3, 3);
        for (int seed : new int[] {3, 3, 4, 5, 6}) {
            assertThat(error(operator.rough(), random(seed, 3))).isLessThan(1e-6);
        }
        assertThat(operator.innerIfNear(far, arena.tile(COLUMNS, 3))).isFalse();
        assertThat(error(operator, far)).isLessThan(1e-14);
        assertThat(passes).isEqualTo(2);
    }

    @Test
    void aProductThatUnderflowsIsNotRemembered() {
        copyTimes(1e-20);
        Tile x = random(2, 2);
        times(operator, x);
        Tile other = random(3, 2);
        Blas.add(x, 1e-13, other);
        Blas.scale(x, 1e-8);
        times(operator.rough(), x);

        assertThat(error(operator.rough(), other)).isLessThan(1e-6);
    }

    @Test
    void theRoughOperatorIsSymmetricBetweenTheKnownVectorsAndTheRest() {
        Tile known = random(2, 1);
        Tile other = random(3, 1);
        Tile image = times(operator, known);
        assertThat(Blas.dot(known, times(operator.rough(), other))).isCloseTo(Blas.dot(other, image), within(1e-15));
    }
}
