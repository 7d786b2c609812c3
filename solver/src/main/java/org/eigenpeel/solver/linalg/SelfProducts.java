package org.eigenpeel.solver.linalg;

/**
 * A block times its own transpose. BLAS's routine for this packs the block twice, which takes a fifth of its time at a
 * thousand columns and half at a hundred. Where the block fits in a core's cache, AVX-512 kernels take strips of it as they lie.
 */
public record SelfProducts(BlasKernels kernels) {
    public static final SelfProducts BEST = new SelfProducts(BlasKernels.IN_USE);

    private static final int MOST_UNPACKED_SIZE = 1100;
    // Short columns are filled all at once, which needs them end to end.
    private static final int MOST_UNPADDED_SIZE = 255;
    private static final int CACHE_LINE = 64;
    // The kernel holds four registers of rows by six columns.
    private static final int STRIP_BYTES = 4 * CACHE_LINE;
    private static final int COLUMN_STEP = 6;
    private static final int STRIP_TERMS = 128;

    /** A block for {@link #add}, with columns of this {@code size}. It has {@code packedTerms} of them if BLAS packs it. */
    public Tile block(int size, int packedTerms, boolean single, Arena arena) {
        if (!skipsPacking(size)) {
            return arena.tile(size, packedTerms, single);
        }
        if (size <= MOST_UNPADDED_SIZE) {
            return arena.tile(size, STRIP_TERMS, single);
        }
        // Columns that lie an odd number of lines apart spread over the whole cache.
        int line = CACHE_LINE / (single ? Float.BYTES : Double.BYTES);
        int stride = ((size + line - 1) / line | 1) * line;
        return arena.tile(stride, STRIP_TERMS, single).rows(0, size);
    }

    /**
     * Readies a sum that holds zeros. A fresh page that is first read is copied when written, which interrupts every core
     * and splits a huge page. A large sum is left so, as its upper triangle then takes no memory.
     */
    public static Tile touched(Tile zeros) {
        if (zeros.rows() <= MOST_UNPACKED_SIZE) {
            zeros.clear();
        }
        return zeros;
    }

    /** The lower triangle of C = A·Aᵀ + β·C. What lies above it is undefined. */
    public void add(Tile c, Tile a, double beta) {
        int size = a.rows();
        if (!skipsPacking(size) || a.columns() == 0) {
            Blas.square(c, 1, a, false, beta);
            return;
        }
        int height = STRIP_BYTES / (a.single() ? Float.BYTES : Double.BYTES);
        int width = BlasKernels.UNPACKED_MULTIPLIES / (height * STRIP_TERMS) / COLUMN_STEP * COLUMN_STEP;
        for (int from = 0; from < a.columns(); from += STRIP_TERMS) {
            Tile terms = a.columns(from, Math.min(a.columns(), from + STRIP_TERMS));
            for (int top = 0; top < size; top += height) {
                int bottom = Math.min(size, top + height);
                Tile strip = terms.rows(top, bottom);
                Tile sums = c.rows(top, bottom);
                for (int left = 0; left < bottom; left += width) {
                    int right = Math.min(bottom, left + width);
                    Blas.outer(sums.columns(left, right), 1, strip, terms.rows(left, right), from == 0 ? beta : 1);
                }
            }
        }
    }

    private boolean skipsPacking(int size) {
        return kernels == BlasKernels.AVX_512 && size <= MOST_UNPACKED_SIZE;
    }
}
