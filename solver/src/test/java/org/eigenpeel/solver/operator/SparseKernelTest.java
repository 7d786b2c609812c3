package org.eigenpeel.solver.operator;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Random;
import java.util.stream.IntStream;
import org.eigenpeel.solver.rows.DenseRows;
import org.eigenpeel.solver.rows.SparseRows;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Both kernels against the dense product, at every width. */
class SparseKernelTest {
    private static final int SIZE = 37;

    @Test
    void theVectorKernelLoadsWithoutAFlagThatWarns() {
        assertThat(SparseKernel.best(1)).isNotInstanceOf(PlainKernel.class);
    }

    @ParameterizedTest
    @CsvSource({"true, true", "true, false", "false, true", "false, false"})
    void productsMatchTheDenseOnes(boolean plain, boolean single) {

        Random random = new Random(1);
        double[] cells =
                random.doubles(SIZE * SIZE).map(u -> u < 0.2 ? 10 * u - 1 : 0).toArray();
        SparseRows rows = SparseRows.of(DenseRows.of(SIZE, SIZE, cells));
        SparseKernel.Lines lines =
                new SparseKernel.Lines(rows.start(), 0, SIZE, null, rows.column(), rows.value(), 0.5);
        for (int registers = 1; registers <= SparseKernel.MOST_REGISTERS; registers++) {
            SparseKernel kernel = plain ? new PlainKernel() : SparseKernel.best(registers);
            int width = registers * kernel.register(single);
            double[] in = random.doubles(SIZE * width).toArray();
            for (boolean gather : new boolean[] {true, false}) {
                double[] out = single
                        ? inFloats(kernel, lines, in, width, gather)
                        : inDoubles(kernel, lines, in, width, gather);
                for (int at = 0; at < out.length; at++) {
                    int i = at / width;
                    int k = at % width;
                    double sum = IntStream.range(0, SIZE)
                            .mapToDouble(j -> cells[gather ? i * SIZE + j : j * SIZE + i] * in[j * width + k])
                            .sum();
                    assertThat(out[at]).isCloseTo(in[at] + 0.5 * sum, within(single ? 1e-5 : 1e-14));
                }
            }
        }
    }

    private static double[] inDoubles(
            SparseKernel kernel, SparseKernel.Lines lines, double[] in, int width, boolean gather) {
        double[] out = in.clone();
        if (gather) {
            kernel.gather(lines, in, out, width);
        } else {
            kernel.scatter(lines, in, out, width);
        }
        return out;
    }

    private static double[] inFloats(
            SparseKernel kernel, SparseKernel.Lines lines, double[] wide, int width, boolean gather) {
        float[] in = new float[wide.length];
        IntStream.range(0, in.length).forEach(at -> in[at] = (float) wide[at]);
        float[] out = in.clone();
        if (gather) {
            kernel.gather(lines, in, out, width);
        } else {
            kernel.scatter(lines, in, out, width);
        }
        return IntStream.range(0, out.length).mapToDouble(at -> out[at]).toArray();
    }
}
