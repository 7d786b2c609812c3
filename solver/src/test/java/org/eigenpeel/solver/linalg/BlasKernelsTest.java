package org.eigenpeel.solver.linalg;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class BlasKernelsTest {
    @ParameterizedTest
    @CsvSource({
        ", true, AVX_512",
        "'', true, AVX_512",
        ", false, PACKING",
        "Haswell, true, PACKING",
        "SKYLAKEX, false, AVX_512"
    })
    void aForcedCoreCountsBeforeTheProcessor(String forced, boolean avx512, BlasKernels expected) {
        assertThat(BlasKernels.of(forced, avx512)).isEqualTo(expected);
    }
}
