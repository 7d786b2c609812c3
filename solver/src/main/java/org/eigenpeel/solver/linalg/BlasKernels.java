package org.eigenpeel.solver.linalg;

import java.io.BufferedReader;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/** The kinds of OpenBLAS's kernels that call for different tiles and plans. */
public enum BlasKernels {
    /** They repack the operands of every product of matrices. */
    PACKING,
    /** They multiply small matrices where they lie, in registers twice as wide. */
    AVX_512;

    /** JavaCPP does not bind the call that would tell, so this follows OpenBLAS's own choice. */
    public static final BlasKernels IN_USE = of(System.getenv("OPENBLAS_CORETYPE"), Path.of("/proc/cpuinfo"));

    static BlasKernels of(@Nullable String forcedCore, Path cpuInfo) {
        if (forcedCore != null && !forcedCore.isEmpty()) {
            return forcedCore.matches("(?i)skylakex|cooperlake|sapphirerapids") ? AVX_512 : PACKING;
        }
        try (BufferedReader lines = Files.newBufferedReader(cpuInfo)) {
            String line = lines.readLine();
            while (line != null && !line.startsWith("flags")) {
                line = lines.readLine();
            }
            return line != null && line.contains(" avx512vl") ? AVX_512 : PACKING;
        } catch (IOException notLinux) {
            return PACKING;
        }
    }
}
