package org.eigenpeel.formats.store;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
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
import org.eigenpeel.solver.rows.RowBlock;
import org.eigenpeel.solver.rows.SparseRows;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class RowStoreTest {
    private static final DenseRows DENSE = DenseRows.of(3, 2, new double[] {1, 2, 3, 4, 5, 6});
    private static final SparseRows SPARSE =
            new SparseRows(2, new int[] {0, 1, 1, 3}, new int[] {1, 0, 1}, new double[] {7, 8, 9});

    private static List<Double> cells(List<RowBlock> blocks) {
        List<Double> cells = new ArrayList<>();
        double[] row = new double[2];
        for (RowBlock block : blocks) {
            for (int i = 0; i < block.rows(); i++) {
                block.copyRow(i, row);
                cells.addAll(List.of(row[0], row[1]));
            }
        }
        return cells;
    }

    @ParameterizedTest
    @CsvSource({"0,148", "60,48", "1000,0"})
    void rowsComeBackWhereverTheyAreKept(long budget, long onDisk) {
        try (RowStore store = new RowStore(budget, budget, 1)) {
            store.add(DENSE, 0, null);
            store.add(SPARSE, 3, null);
            store.add(DENSE, 6, null);
            assertThat(store.bytesOnDisk()).isEqualTo(onDisk);
            assertThat(cells(List.of(store.block(1, 0)))).containsExactly(0.0, 7.0, 0.0, 0.0, 8.0, 9.0);
            assertThat(cells(List.of(store.block(2, 0)))).containsExactly(1.0, 2.0, 3.0, 4.0, 5.0, 6.0);
            assertThat(cells(store.rows(2, 7))).containsExactly(5.0, 6.0, 0.0, 7.0, 0.0, 0.0, 8.0, 9.0, 1.0, 2.0);
            assertThat(cells(store.rows(8, 99))).containsExactly(5.0, 6.0);
        }
    }

    @Test
    void anInputThatChangesUnderAJobIsRefused(@TempDir Path folder) throws IOException {
        Path file = Files.write(folder.resolve("rows.bin"), DENSE.cells().array());
        try (RowStore store = new RowStore(0, 0, 1)) {
            store.add(DENSE, 0, new BlockReader.Region(file, 0));
            assertThat(cells(List.of(store.block(0, 0)))).startsWith(1.0, 2.0);
            Files.setLastModifiedTime(file, FileTime.fromMillis(0));
            assertThatThrownBy(() -> store.block(0, 0))
                    .isInstanceOf(BadInputException.class)
                    .hasMessageContaining("changed while");
        }
    }

    @Test
    void eachEpochHasEveryBatchOnce() {
        try (RowStore store = new RowStore(0, 0, 1)) {
            store.add(
                    DenseRows.of(21, 2, IntStream.range(0, 42).asDoubleStream().toArray()), 0, null);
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
