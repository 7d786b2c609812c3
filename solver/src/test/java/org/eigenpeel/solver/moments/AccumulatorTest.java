package org.eigenpeel.solver.moments;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.eigenpeel.solver.linalg.Arena;
import org.eigenpeel.solver.linalg.Cores;
import org.eigenpeel.solver.linalg.Lanes;
import org.eigenpeel.solver.linalg.Tile;
import org.eigenpeel.solver.rows.CellType;
import org.eigenpeel.solver.rows.DenseRows;
import org.eigenpeel.solver.rows.RowBlock;
import org.eigenpeel.solver.rows.SparseRows;
import org.eigenpeel.solver.rows.WeightedRows;
import org.eigenpeel.solver.settings.SolverSettings;
import org.junit.jupiter.api.Test;

/** Every route to the moments, against sums in exact integers. */
class AccumulatorTest {
    private static final int SIZE = 4;

    @Property(tries = 40, seed = "4")
    void anyMixOfBlocksGivesTheExactScatter(
            @ForAll long seed, @ForAll @IntRange(min = 1, max = 12) int blocks, @ForAll boolean withScatter) {
        Random random = new Random(seed);
        List<long[]> all = new ArrayList<>();
        Moments moments;
        double[][] covariance = null;
        var products = withScatter ? Accumulator.Products.ALL : Accumulator.Products.SQUARES;
        try (Accumulator one = new Accumulator(SIZE, products);
                Accumulator other = new Accumulator(SIZE, products)) {
            for (int block = 0; block < blocks; block++) {
                int form = random.nextInt(4);
                // The extremes, at which float32 sums come closest to being inexact, and a constant column.
                List<long[]> rows = Stream.generate(() -> new long[] {
                            form == 1 ? -128 : 0, form == 1 ? 127 : 255 * random.nextInt(2), random.nextInt(100), 9
                        })
                        .limit(1 + random.nextInt(2500))
                        .toList();
                all.addAll(rows);
                (random.nextBoolean() ? one : other).add(new WeightedRows(blockOf(rows, form), null));
            }
            moments = one.moments().plus(other.moments());
            if (withScatter) {
                Standardisation standard = Standardisation.of(
                        moments, new Scaling(SolverSettings.builder().build(), null), String::valueOf);
                Tile lower =
                        Accumulator.covariance(List.of(one, other), standard, new Lanes(new Cores(2)), new Arena());
                covariance = IntStream.range(0, SIZE).mapToObj(lower::read).toArray(double[][]::new);
            }
        }
        long n = all.size();
        assertThat(moments.rows()).isEqualTo(n);
        assertThat(moments.varies()[3]).isFalse();
        assertThat(moments.squares()[3]).isZero();
        for (int j = 0; j < SIZE; j++) {
            assertThat(moments.mean()[j]).isCloseTo((double) sum(all, j, -1) / n, within(1e-12));
            for (int i = j; i < SIZE; i++) {
                double exact = (double) (n * sum(all, i, j) - sum(all, i, -1) * sum(all, j, -1)) / n;
                if (withScatter || i == j) {
                    assertThat(withScatter ? covariance[j][i] * Math.max(1, n - 1) : moments.squares()[j])
                            .isCloseTo(exact, within(1e-8 * n));
                }
            }
        }
    }

    @Test
    void aColumnVariesEvenIfItsDeviationsCancelAndTheirSquaresUnderflow() {
        try (Accumulator sums = new Accumulator(2, Accumulator.Products.ALL)) {
            sums.add(new WeightedRows(DenseRows.of(3, 2, new double[] {0, 7, 1e-200, 7, -1e-200, 7}), null));
            assertThat(sums.moments().varies()).containsExactly(true, false);
        }
    }

    private static long sum(List<long[]> rows, int column, int times) {
        return rows.stream()
                .mapToLong(row -> row[column] * (times < 0 ? 1 : row[times]))
                .sum();
    }

    private static RowBlock blockOf(List<long[]> rows, int form) {
        double[] cells =
                rows.stream().flatMapToLong(Arrays::stream).asDoubleStream().toArray();
        if (form < 2) {
            byte[] bytes = new byte[cells.length];
            IntStream.range(0, cells.length).forEach(i -> bytes[i] = (byte) (int) cells[i]);
            return new DenseRows(rows.size(), SIZE, form == 0 ? CellType.UINT8 : CellType.INT8, ByteBuffer.wrap(bytes));
        }
        if (form == 2) {
            return DenseRows.of(rows.size(), SIZE, cells);
        }
        int[] stored =
                IntStream.range(0, cells.length).filter(i -> cells[i] != 0).toArray();
        int[] start = new int[rows.size() + 1];
        Arrays.stream(stored).forEach(i -> start[i / SIZE + 1]++);
        Arrays.parallelPrefix(start, Integer::sum);
        return new SparseRows(
                SIZE,
                start,
                Arrays.stream(stored).map(i -> i % SIZE).toArray(),
                Arrays.stream(stored).mapToDouble(i -> cells[i]).toArray());
    }
}
