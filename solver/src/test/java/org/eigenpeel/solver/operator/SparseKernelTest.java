package org.eigenpeel.solver.operator;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Both kernels against the dense product, at every width. */
class SparseKernelTest {
    private static final int IN = 3;
    private static final int OUT = 6;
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
                List.of(),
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
            SparseKernel kernel, SparseKernel.Band band, double[] numbers, int width, boolean transposed) {
        double[] in = after(IN, numbers);
        double[] out = after(OUT, numbers);
        if (transposed) {
            kernel.multiplyTransposed(band, in, out, new SparseKernel.Layout(width, IN, OUT));
        } else {
            kernel.multiply(band, in, out, new SparseKernel.Layout(width, IN, OUT));
        }
        return Arrays.copyOfRange(out, OUT, out.length);
    }

    private static double[] inFloats(
            SparseKernel kernel, SparseKernel.Band band, double[] numbers, int width, boolean transposed) {
        float[] in = narrowed(after(IN, numbers));
        float[] out = narrowed(after(OUT, numbers));
        if (transposed) {
            kernel.multiplyTransposed(band, in, out, new SparseKernel.Layout(width, IN, OUT));
        } else {
            kernel.multiply(band, in, out, new SparseKernel.Layout(width, IN, OUT));
        }
        return IntStream.range(OUT, out.length).mapToDouble(at -> out[at]).toArray();
    }

    private static double[] after(int zeros, double[] numbers) {
        return DoubleStream.concat(Arrays.stream(new double[zeros]), Arrays.stream(numbers))
                .toArray();
    }

    private static float[] narrowed(double[] wide) {
        float[] narrow = new float[wide.length];
        IntStream.range(0, wide.length).forEach(at -> narrow[at] = (float) wide[at]);
        return narrow;
    }
}
