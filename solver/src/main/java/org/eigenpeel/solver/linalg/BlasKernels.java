package org.eigenpeel.solver.linalg;

import org.jspecify.annotations.Nullable;

/** The kinds of OpenBLAS's kernels that call for different tiles and plans. */
public enum BlasKernels {
    /** They repack the operands of every product of matrices. */
    PACKING,
    /** They multiply small matrices where they lie, in registers twice as wide. */
    AVX_512;

    /** The most multiplications in a product that the AVX-512 kernels make without packing. */
    static final int UNPACKED_MULTIPLIES = 1_000_000;

    /** JavaCPP does not bind the call that would tell, so this follows OpenBLAS's own choice. */
    public static final BlasKernels IN_USE = of(System.getenv("OPENBLAS_CORETYPE"), JvmFlags.AVX_512);

    static BlasKernels of(@Nullable String forcedCore, boolean avx512) {
        if (forcedCore != null && !forcedCore.isEmpty()) {
            return forcedCore.matches("(?i)skylakex|cooperlake|sapphirerapids") ? AVX_512 : PACKING;
        }
        return avx512 ? AVX_512 : PACKING;
    }
}
