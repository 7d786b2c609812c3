package org.eigenpeel.solver.result;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import org.eigenpeel.solver.linalg.Vectors;
import org.junit.jupiter.api.Test;

class UnweightedColumnsTest {

    @Test
    void componentsStayOrthogonalWhenTheirErrorsThereAreCleared() {
        // The rows of a reflection that all but swaps the second column with the last.
        double[] normal = Vectors.unit(new double[] {2e-5, 1, 3e-5, -1});
        double[][] reflection = new double[4][];
        for (int i = 0; i < 4; i++) {
            reflection[i] = Vectors.times(-2 * normal[i], normal);
            reflection[i][i] += 1;
        }
        double[][] components = {reflection[0], reflection[2], reflection[3], reflection[1]};
        UnweightedColumns last = new UnweightedColumns(new double[] {1, 2, 1, 0});

        double[] lost = last.clear(components, 3, true);

        assertThat(lost).containsExactly(new double[] {2e-5, 3e-5, 0}, within(1e-8));
        for (int k = 0; k < 4; k++) {
            assertThat(components[k][3]).isCloseTo(k < 3 ? 0 : 1, within(k < 3 ? 0 : 1e-8));
            for (int j = 0; j < k; j++) {
                assertThat(Vectors.dot(components[j], components[k])).isCloseTo(0, within(1e-12));
            }
        }
    }
}
