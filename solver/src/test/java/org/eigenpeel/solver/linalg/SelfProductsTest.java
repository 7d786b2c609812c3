package org.eigenpeel.solver.linalg;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.Random;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Products cut for each kind of kernel, whichever this machine has, against sums of integers. */
class SelfProductsTest {
    @ParameterizedTest
    @CsvSource({
        "PACKING, 70, false",
        "AVX_512, 1, false",
        "AVX_512, 33, false",
        "AVX_512, 300, false",
        "AVX_512, 65, true",
        "AVX_512, 257, true"
    })
    void blocksAddUpToTheirSumOfProducts(BlasKernels kernels, int size, boolean single) {
        SelfProducts products = new SelfProducts(kernels);
        Random random = new Random(1);
        double[][] expected = new double[size][size];
        try (Natives natives = Natives.hold();
                Arena arena = new Arena()) {
            natives.awaitAll();
            Tile sum = arena.tile(size, size, single);
            Tile block = products.block(size, 50, single, arena);
            Tile[] terms = {block, block, block.columns(0, 1), arena.tile(size, 300, single)};
            for (int call = 0; call < terms.length; call++) {
                for (int k = 0; k < terms[call].columns(); k++) {
                    double[] term = random.ints(size, -9, 10).asDoubleStream().toArray();
                    write(term, terms[call].column(k), arena);
                    for (int j = 0; call > 0 && j < size; j++) {
                        expected[j] = Vectors.plus(expected[j], term[j], term);
                    }
                }
                // The second call replaces what the first left.
                products.add(sum, terms[call], call < 2 ? 0 : 1);
            }
            Tile found = single ? arena.tile(size, size) : sum;
            if (single) {
                Conversion.copy(sum, found);
            }
            for (int j = 0; j < size; j++) {
                assertThat(Vectors.plus(found.rows(j, size).read(j), -1, Arrays.copyOfRange(expected[j], j, size)))
                        .containsOnly(0);
            }
        }
    }

    private static void write(double[] values, Tile column, Arena arena) {
        Tile wide = column.single() ? arena.tile(values.length, 1) : column;
        wide.write(0, values);
        if (column.single()) {
            Conversion.copy(wide, column);
        }
    }
}
