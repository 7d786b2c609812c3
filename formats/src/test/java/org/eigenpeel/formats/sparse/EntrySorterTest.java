package org.eigenpeel.formats.sparse;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.TreeMap;
import org.eigenpeel.formats.BlockReader;
import org.eigenpeel.solver.rows.SparseRows;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class EntrySorterTest {
    @ParameterizedTest
    @ValueSource(ints = {17, 2048, 5000, 1 << 20})
    void givesTheSumsInRowOrderWhateverTheRunLength(int runLength) throws IOException {
        SplittableRandom random = new SplittableRandom(runLength);
        int rows = 700_000;
        long columns = 5_000_000;
        Map<Long, Double> expected = new TreeMap<>();
        List<Map.Entry<Long, Double>> found = new ArrayList<>();
        try (EntrySorter sorter = new EntrySorter(runLength)) {
            for (int i = 0; i < 10_000; i++) {
                int row = random.nextInt(100) * 7001;
                int column = random.nextInt(200) * 24_999;
                sorter.add(row, column, i);
                expected.merge(row * columns + column, (double) i, Double::sum);
            }
            sorter.finish();
            long first = 0;
            try (BlockReader reader = new SortedReader("m", SparseBuilder.shape(rows, (int) columns, 0), sorter)) {
                while (reader.next() instanceof SparseRows block) {
                    for (int row = 0; row < block.rows(); row++) {
                        for (int entry = block.start()[row]; entry < block.start()[row + 1]; entry++) {
                            found.add(Map.entry((first + row) * columns + block.column()[entry], block.value()[entry]));
                        }
                    }
                    first += block.rows();
                }
            }
            assertThat(first).isEqualTo(rows);
        }
        assertThat(found).isEqualTo(List.copyOf(expected.entrySet()));
    }
}
