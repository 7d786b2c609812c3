package org.eigenpeel.solver.linalg;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class CacheLinesTest {
    @Test
    void arraysBeginAllOverALineAndNeedNoMoreThanOneToSpare() {
        int[] firsts = IntStream.range(0, 500).mapToObj(double[]::new).toList().stream()
                .mapToInt(array -> CacheLines.firstAligned(array, Double.BYTES))
                .toArray();
        assertThat(firsts).containsOnly(0, 1, 2, 3, 4, 5, 6, 7);
    }
}
