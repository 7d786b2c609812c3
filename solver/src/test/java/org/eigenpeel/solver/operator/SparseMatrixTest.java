package org.eigenpeel.solver.operator;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.eigenpeel.solver.Operator;
import org.eigenpeel.solver.linalg.Arena;
import org.eigenpeel.solver.linalg.Cores;
import org.eigenpeel.solver.linalg.Lanes;
import org.eigenpeel.solver.linalg.Natives;
import org.eigenpeel.solver.linalg.Tile;
import org.eigenpeel.solver.rows.Blocks;
import org.eigenpeel.solver.rows.SparseRows;
import org.eigenpeel.solver.rows.WeightedRows;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Panels against plain loops over the rows, with more rows and columns than one place can name. Integers add up exactly. */
class SparseMatrixTest {
    private static final int SIZE = (2 << SparseKernel.COLUMN_BITS) + 77;

    @ParameterizedTest
    @CsvSource({"true, true", "true, false", "false, false"})
    void aProductAndItsTransposeReachEveryBand(boolean held, boolean handedOver) {
        Random random = new Random(1);
        double[] x = random.ints(SIZE, -9, 10).asDoubleStream().toArray();
        double[] expected = new double[SIZE];
        List<WeightedRows> rows = new ArrayList<>();
        int first = 0;
        for (int count : new int[] {1, 100_000, 3, SIZE - 100_004}) {
            SparseRows block = randomRows(count, random);
            for (int i = 0; i < count; i++) {
                for (int entry = block.start()[i]; entry < block.start()[i + 1]; entry++) {
                    expected[first + i] += block.value()[entry] * x[block.column()[entry]] / 4;
                    expected[block.column()[entry]] += block.value()[entry] * x[first + i] / 4;
                }
            }
            rows.add(new WeightedRows(block, null));
            first += count;
        }
        int[] columns = ((SparseRows) rows.get(1).block()).column();
        int[] before = columns.clone();
        try (Natives natives = Natives.hold();
                Lanes lanes = new Lanes(new Cores(2));
                Arena arena = new Arena()) {
            natives.awaitAll();
            Tile in = arena.tile(SIZE, 1);
            Tile out = arena.tile(SIZE, 1);
            in.write(0, x);
            Matrix.of(SIZE, new Kept(Blocks.of(rows), held, handedOver), true, false, 2, lanes, arena)
                    .averagedWithTranspose()
                    .multiply(in.array(), out.array());
            double[] found = out.read(0);
            assertThat(IntStream.range(0, SIZE)
                            .filter(i -> found[i] != expected[i])
                            .limit(5))
                    .isEmpty();
        }
        assertThat(columns).isEqualTo(before);
    }

    /** Row i has one entry, 4, in the next column. Later blocks go in groups as wide as the first, and the last two overlap. */
    @ParameterizedTest
    @CsvSource({"1, 23", "4, 5", "7, 23", "23, 3"})
    void aBlockGivesTheSameProductWhateverCameBeforeIt(int first, int second) {
        int size = 50;
        SparseRows cycle = new SparseRows(
                size,
                IntStream.rangeClosed(0, size).toArray(),
                IntStream.range(0, size).map(i -> (i + 1) % size).toArray(),
                IntStream.range(0, size).mapToDouble(i -> 4).toArray());
        Random random = new Random(1);
        try (Natives natives = Natives.hold();
                Lanes lanes = new Lanes(new Cores(2));
                Arena arena = new Arena()) {
            natives.awaitAll();
            Operator neighbours = Matrix.of(
                            size, Blocks.of(List.of(new WeightedRows(cycle, null))), true, false, 2, lanes, arena)
                    .averagedWithTranspose();
            for (int vectors : new int[] {first, second}) {
                Tile in = arena.tile(size, vectors);
                Tile out = arena.tile(size, vectors);
                IntStream.range(0, vectors)
                        .forEach(k -> in.write(
                                k, random.ints(size, 1, 99).asDoubleStream().toArray()));
                neighbours.multiply(in.array(), out.array());
                for (int k = 0; k < vectors; k++) {
                    double[] x = in.read(k);
                    assertThat(out.read(k))
                            .isEqualTo(IntStream.range(0, size)
                                    .mapToDouble(i -> x[(i + 1) % size] + x[(i + size - 1) % size])
                                    .toArray());
                }
            }
        }
    }

    private static SparseRows randomRows(int count, Random random) {
        int[] start = new int[count + 1];
        IntStream.Builder columns = IntStream.builder();
        for (int i = 0; i < count; i++) {
            start[i + 1] = start[i];
            for (int j = random.nextInt(SIZE + 9000); j < SIZE; j += 1 + random.nextInt(SIZE / 2)) {
                columns.add(j);
                start[i + 1]++;
            }
        }
        double[] values = random.ints(start[count], 1, 10).asDoubleStream().toArray();
        return new SparseRows(SIZE, start, columns.build().toArray(), values);
    }

    private record Kept(Blocks all, boolean held, boolean handedOver) implements Blocks {
        @Override
        public int count() {
            return all.count();
        }

        @Override
        public WeightedRows block(int index, int lane) {
            return all.block(index, lane);
        }

        @Override
        public long firstRow(int index) {
            return all.firstRow(index);
        }

        @Override
        public int rows(int index) {
            return all.rows(index);
        }

        @Override
        public boolean isHeld(int index) {
            return held;
        }

        @Override
        public ByteBuffer handOver(int index) {
            // Too little for the large blocks, which have to take more.
            return ByteBuffer.allocateDirect(handedOver ? 200_000 : 0);
        }
    }
}
