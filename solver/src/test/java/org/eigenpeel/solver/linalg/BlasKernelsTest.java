package org.eigenpeel.solver.linalg;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class BlasKernelsTest {
    @TempDir
    Path folder;

    @ParameterizedTest
    @CsvSource({
        ", flags : avx2 avx512f avx512vl gfni, AVX_512",
        ", flags : avx2 avx512f, PACKING",
        ", Features : fp asimd, PACKING",
        "Haswell, flags : avx2 avx512f avx512vl, PACKING",
        "SKYLAKEX, flags : avx2 avx512f avx512vl, AVX_512"
    })
    void aForcedCoreCountsBeforeTheProcessor(String forced, String flags, BlasKernels expected) throws IOException {
        Path cpuInfo = Files.writeString(folder.resolve("cpuinfo"), "processor : 0\n" + flags + "\n");
        assertThat(BlasKernels.of(forced, cpuInfo)).isEqualTo(expected);
    }

    @Test
    void anUnknownProcessorIsTakenToPack() {
        assertThat(BlasKernels.of(null, folder.resolve("absent"))).isEqualTo(BlasKernels.PACKING);
    }
}
