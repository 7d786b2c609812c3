package org.eigenpeel.solver.rows;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.ByteBuffer;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class TranspositionTest {

    @ParameterizedTest
    @EnumSource(CellType.class)
    void everyCellChangesPlaces(CellType type) {
        Transposition transposition = new Transposition();
        for (int[] shape : new int[][] {{1, 1}, {1, 250}, {121, 2}, {240, 251}}) {
            byte[] cells = new byte[shape[0] * shape[1] * type.bytes()];
            new Random(1).nextBytes(cells);
            DenseRows block = new DenseRows(shape[0], shape[1], type, ByteBuffer.wrap(cells));
            DenseRows turned = transposition.of(block, ByteBuffer.allocateDirect(cells.length + 5));
            assertThat(turned.rows()).isEqualTo(block.columns());
            for (int j = 0; j < block.columns(); j++) {
                int column = j;
                double[] row = new double[block.rows()];
                turned.copyRow(j, row);
                assertThat(row)
                        .isEqualTo(IntStream.range(0, block.rows())
                                .mapToDouble(i -> block.at(i, column))
                                .toArray());
            }
        }
    }
}
