package org.eigenpeel.solver.linalg;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class TrianglesTest {

    @ParameterizedTest
    @ValueSource(ints = {1, 2, 7, 8, 9, 33, 130})
    void theLargestOnTheDiagonalIsFoundAtEveryPlace(int size) {
        try (Natives natives = Natives.hold();
                Arena arena = new Arena()) {
            natives.awaitAll();
            Tile matrix = arena.tile(size + 3, size, true).rows(0, size);
            float[] column = new float[size];
            for (int place = 0; place < size; place++) {
                for (int j = 0; j < size; j++) {
                    Arrays.fill(column, 1e9f);
                    column[j] = j == place ? 1 << 24 : (1 << 24) - 1;
                    matrix.write(j, column);
                }
                assertThat(Triangles.largestOnDiagonal(matrix)).isEqualTo(1 << 24);
            }
        }
    }
}
