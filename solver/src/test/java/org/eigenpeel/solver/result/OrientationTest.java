package org.eigenpeel.solver.result;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import org.eigenpeel.solver.linalg.Natives;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class OrientationTest {
    @BeforeAll
    static void loadBlas() {
        Natives.loadBlas();
    }

    @ParameterizedTest
    @CsvSource({"3, 0, 2", "2048, 2046, 2047", "5000, 2047, 2048", "5000, 2100, 4999", "5000, 4100, 4200"})
    void theFirstOfTiedEntriesBecomesPositive(int size, int first, int largest) {
        for (double tie : new double[] {1e-6, 0.3}) {
            double[] vector = new double[size];
            vector[first] = -3;
            vector[largest] = 4;
            double sign = tie > 0.25 ? -1 : 1;
            double[] expected = new double[size];
            expected[first] = -0.6 * sign;
            expected[largest] = 0.8 * sign;

            Orientation.fix(vector, tie);

            assertThat(vector).containsExactly(expected, within(1e-15));
            assertThat(Arrays.stream(vector).filter(entry -> entry == 0).map(zero -> 1 / zero))
                    .containsOnly(Double.POSITIVE_INFINITY);
        }
    }
}
