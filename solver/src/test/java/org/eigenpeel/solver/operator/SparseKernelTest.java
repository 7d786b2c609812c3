package org.eigenpeel.solver.operator;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.Random;
import java.util.stream.IntStream;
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
        int[] filled =
                IntStream.range(0, cells.length).filter(at -> cells[at] != 0).toArray();
        SparseKernel.Band band = SparseKernel.Band.copyOf(
                0,
                Arrays.stream(filled)
                        .map(at -> (at % SIZE) << SparseKernel.ROW_BITS | (at / SIZE))
                        .toArray(),
                Arrays.stream(filled).mapToDouble(at -> cells[at]).toArray(),
                filled.length,
                ByteBuffer.allocateDirect(filled.length * SparseKernel.Band.ENTRY_BYTES));
        for (int registers = 1; registers <= SparseKernel.MOST_REGISTERS; registers++) {
            SparseKernel kernel = plain ? new PlainKernel() : SparseKernel.best(registers);
            int width = registers * kernel.register(single);
            double[] in = random.doubles(SIZE * width).toArray();
            for (boolean transposed : new boolean[] {true, false}) {
                double[] out = single
                        ? inFloats(kernel, band, in, width, transposed)
                        : inDoubles(kernel, band, in, width, transposed);
                for (int at = 0; at < out.length; at++) {
                    int i = at / width;
                    int k = at % width;
                    double sum = IntStream.range(0, SIZE)
                            .mapToDouble(j -> cells[transposed ? j * SIZE + i : i * SIZE + j] * in[j * width + k])
                            .sum();
                    assertThat(out[at]).isCloseTo(in[at] + sum, within(single ? 1e-5 : 1e-14));
                }
            }
        }
    }

    private static double[] inDoubles(
            SparseKernel kernel, SparseKernel.Band band, double[] in, int width, boolean transposed) {
        double[] out = in.clone();
        if (transposed) {
            kernel.multiplyTransposed(band, in, out, width);
        } else {
            kernel.multiply(band, in, out, width);
        }
        return out;
    }

    private static double[] inFloats(
            SparseKernel kernel, SparseKernel.Band band, double[] wide, int width, boolean transposed) {
        float[] in = new float[wide.length];
        IntStream.range(0, in.length).forEach(at -> in[at] = (float) wide[at]);
        float[] out = in.clone();
        if (transposed) {
            kernel.multiplyTransposed(band, in, out, width);
        } else {
            kernel.multiply(band, in, out, width);
        }
        return IntStream.range(0, out.length).mapToDouble(at -> out[at]).toArray();
    }
}
