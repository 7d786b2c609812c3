package org.eigenpeel.solver.linalg;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.nd4j.linalg.api.ndarray.INDArray;

class ColumnsTest {

    @ParameterizedTest
    @CsvSource({"5, 3, false", "5, 3, true", "200000, 1, false", "200000, 3, true", "200000, 3, false"})
    void aDetachedBlockIsZeroedAndClosesWhateverItsSize(int size, int count, boolean single) {
        try (Natives natives = Natives.hold()) {
            natives.awaitAll();
            INDArray block = Columns.detached(size, count, single);
            assertThat(Tile.of(block).single()).isEqualTo(single);
            assertThat(Blas.sumOfSizes(Tile.of(block))).isZero();
            block.putScalar(size - 1, count - 1, -7);
            assertThat(Blas.sumOfSizes(Tile.of(block).column(count - 1).rows(size - 1, size)))
                    .isEqualTo(7);

            assertThat(block.wasClosed()).isFalse();
            block.close();
            assertThat(block.wasClosed()).isTrue();
        }
    }
}
