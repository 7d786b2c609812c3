package org.eigenpeel.formats.store;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.eigenpeel.formats.BlockReader;
import org.eigenpeel.solver.BadInputException;
import org.eigenpeel.solver.rows.DenseRows;
import org.eigenpeel.solver.rows.SparseRows;
import org.eigenpeel.solver.rows.WeightedRows;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class RowStoreTest {
    private static final DenseRows DENSE = DenseRows.of(3, 2, new double[] {1, 2, 3, 4, 5, 6});
    private static final SparseRows SPARSE =
            new SparseRows(2, new int[] {0, 1, 1, 3}, new int[] {1, 0, 1}, new double[] {7, 8, 9});

    private static List<Double> cells(List<WeightedRows> blocks) {
        List<Double> cells = new ArrayList<>();
        double[] row = new double[2];
        for (WeightedRows block : blocks) {
            for (int i = 0; i < block.rows(); i++) {
                block.block().copyRow(i, row);
                cells.addAll(List.of(row[0], row[1]));
            }
        }
        return cells;
    }

    @ParameterizedTest
    @CsvSource({"0,0", "100,2", "1000,3"})
    void rowsComeBackWhereverTheyAreKept(long budget, long held) {
        try (RowStore store = new RowStore(budget, 1)) {
            store.add(new WeightedRows(DENSE, null), 0, null).run();
            store.add(new WeightedRows(SPARSE, null), 3, null).run();
            store.add(new WeightedRows(DENSE, null), 6, null).run();
            assertThat(IntStream.range(0, 3).filter(store::isHeld).count()).isEqualTo(held);
            assertThat(cells(List.of(store.block(1, 0)))).containsExactly(0.0, 7.0, 0.0, 0.0, 8.0, 9.0);
            assertThat(cells(List.of(store.block(2, 0)))).containsExactly(1.0, 2.0, 3.0, 4.0, 5.0, 6.0);
            assertThat(cells(store.rows(2, 7))).containsExactly(5.0, 6.0, 0.0, 7.0, 0.0, 0.0, 8.0, 9.0, 1.0, 2.0);
            assertThat(cells(store.rows(8, 99))).containsExactly(5.0, 6.0);
        }
    }

    @Test
    void onlyTheColumnsThatAreNeededCountTowardsTheBudget() {
        try (RowStore store = new RowStore(50, 1)) {
            for (int block = 0; block < 3; block++) {
                store.add(new WeightedRows(DENSE, null), 3L * block, null, 1).run();
            }
            assertThat(store.block(1, 0).block()).isEqualTo(DenseRows.of(3, 1, new double[] {1, 3, 5}));
            assertThat(store.isHeld(2)).isFalse();
            assertThat(store.block(2, 0).block()).isEqualTo(DENSE);
        }
    }

    @Test
    void aBlockInLentMemoryIsCopied() {
        ByteBuffer lent = ByteBuffer.allocateDirect(48).put(0, DENSE.cells(), 0, 48);
        try (RowStore store = new RowStore(1000, 1)) {
            store.add(new WeightedRows(new DenseRows(3, 2, DENSE.type(), lent), null), 0, null)
                    .run();
            lent.put(new byte[48]);
            assertThat(cells(List.of(store.block(0, 0)))).containsExactly(1.0, 2.0, 3.0, 4.0, 5.0, 6.0);
        }
    }

    @Test
    void weightsStayWithTheirRows() {
        try (RowStore store = new RowStore(60, 1)) {
            store.add(new WeightedRows(DENSE, new double[] {1, 2, 3}), 0, null).run();
            store.add(new WeightedRows(SPARSE, new double[] {4, 5, 6}), 3, null).run();
            assertThat(store.weights()).containsExactly(1, 2, 3, 4, 5, 6);
            assertThat(store.rows(2, 5))
                    .extracting(WeightedRows::weights)
                    .containsExactly(new double[] {3}, new double[] {4, 5});
        }
    }

    @Test
    void anInputThatChangesUnderAJobIsRefused(@TempDir Path folder) throws IOException {
        Path file = Files.write(folder.resolve("rows.bin"), DENSE.cells().array());
        try (RowStore store = new RowStore(0, 1)) {
            store.add(new WeightedRows(DENSE, null), 0, new BlockReader.Region(file, 0))
                    .run();
            assertThat(cells(List.of(store.block(0, 0)))).startsWith(1.0, 2.0);
            Files.setLastModifiedTime(file, FileTime.fromMillis(0));
            assertThatThrownBy(() -> store.block(0, 0))
                    .isInstanceOf(BadInputException.class)
                    .hasMessageContaining("changed while");
        }
    }

    @Test
    void eachEpochHasEveryBatchOnce() {
        try (RowStore store = new RowStore(0, 1)) {
            store.add(
                            new WeightedRows(
                                    DenseRows.of(
                                            21,
                                            2,
                                            IntStream.range(0, 42)
                                                    .asDoubleStream()
                                                    .toArray()),
                                    null),
                            0,
                            null)
                    .run();
            ShuffledBatches batches = new ShuffledBatches(store, 21, 2, 2, 5);
            List<Double> inOrder = cells(store.rows(0, 21));
            for (int epoch = 0; epoch < 2; epoch++) {
                List<Double> seen = cells(Stream.generate(batches)
                        .limit(11)
                        .flatMap(batch -> batch.orElseThrow().stream())
                        .toList());
                assertThat(seen).containsExactlyInAnyOrderElementsOf(inOrder).isNotEqualTo(inOrder);
            }
            assertThat(batches.get()).isEmpty();
        }
    }
}
