package org.eigenpeel.solver.linalg;

/**
 * A large matrix times a few vectors. A general product first repacks its large operand, which with so few vectors costs
 * more than the arithmetic. The matrix is therefore cut into pieces that stay in cache. OpenBLAS's AVX-512 kernels multiply
 * those without packing; with its other kernels, the vectors go over each piece one by one.
 */
public record ThinProducts(BlasKernels kernels) {

    public static final ThinProducts BEST = new ThinProducts(BlasKernels.IN_USE);

    /** The numbers in a piece that stays in cache. */
    public static final int CACHED_CELLS = 1 << 15;

    private static final int ONE_BY_ONE = 4;
    // Float32 halves the arithmetic, but not the time to pack.
    private static final int ONE_BY_ONE_IN_FLOAT32 = 12;
    private static final int UNPACKED = 24;
    private static final int THIN = 64;
    private static final int ONE_BY_ONE_ROWS = 2048;
    private static final int UNPACKED_ROWS = 1024;
    private static final int LEFT_COLUMNS = 24;
    private static final int RIGHT_COLUMNS = 80;
    private static final int MOST_ROWS = 1200;

    /** Whether so many vectors are few enough to take a matrix in pieces that stay in cache. */
    public boolean areFew(int vectors) {
        return areFew(vectors, false);
    }

    public boolean areFew(int vectors, boolean single) {
        return vectors <= (skipsPacking() ? UNPACKED : single ? ONE_BY_ONE_IN_FLOAT32 : ONE_BY_ONE);
    }

    /** Whether so many of float32 go over each piece one by one. */
    public boolean goOneByOne(int vectors) {
        return areFew(vectors, true) && !skipsPacking();
    }

    private boolean skipsPacking() {
        return kernels == BlasKernels.AVX_512;
    }

    /** out = α·T·X + β·out, or the same with Tᵀ, for a tile that stays in cache if the vectors are few. */
    public void ofCached(Tile out, double alpha, Tile tile, boolean transposed, Tile x, double beta) {
        if (!areFew(x.columns(), x.single())) {
            Blas.gemm(out, alpha, tile, transposed, x, false, beta);
        } else if (skipsPacking()) {
            inPieces(new Few(out, false), alpha, tile, transposed, new Few(x, false), beta);
        } else {
            onePiece(new Few(out, false), alpha, tile, transposed, new Few(x, false), beta);
        }
    }

    /** out = α·few·large + β·out, where the vectors are the rows of {@code few}. */
    public void fromLeft(Tile out, double alpha, Tile few, Tile large, double beta) {
        multiply(out, alpha, few, large, beta, true);
    }

    /** out = large·few + β·out, where the vectors are the columns of {@code few}. */
    public void fromRight(Tile out, Tile large, Tile few, double beta) {
        multiply(out, 1, few, large, beta, false);
    }

    /** As {@link Blas#gemm}, where either operand may be a few vectors. */
    public void general(Tile c, double alpha, Tile a, boolean transposeA, Tile b, boolean transposeB, double beta) {
        if (c.single() || a.rows() == 0 || a.columns() == 0 || !areFew(Math.min(c.rows(), c.columns()))) {
            Blas.gemm(c, alpha, a, transposeA, b, transposeB, beta);
        } else if (c.columns() <= c.rows()) {
            inPieces(new Few(c, false), alpha, a, transposeA, new Few(b, transposeB), beta);
        } else {
            inPieces(new Few(c, true), alpha, b, !transposeB, new Few(a, !transposeA), beta);
        }
    }

    /** Vectors that are the rows of a tile, or its columns. */
    private record Few(Tile tile, boolean inRows) {

        int count() {
            return inRows ? tile.rows() : tile.columns();
        }

        Tile vector(int index) {
            return inRows ? tile.rows(index, index + 1) : tile.column(index);
        }

        Few part(int from, int to) {
            return new Few(inRows ? tile.columns(from, to) : tile.rows(from, to), inRows);
        }
    }

    private void inPieces(Few out, double alpha, Tile large, boolean transposed, Few in, double beta) {
        int rows = skipsPacking() ? UNPACKED_ROWS : ONE_BY_ONE_ROWS;
        int columns = CACHED_CELLS / Math.max(1, Math.min(rows, large.rows()));
        for (int i = 0; i < large.rows(); i += rows) {
            int below = Math.min(large.rows(), i + rows);
            for (int j = 0; j < large.columns(); j += columns) {
                int beyond = Math.min(large.columns(), j + columns);
                Tile piece = large.rows(i, below).columns(j, beyond);
                if (transposed) {
                    onePiece(out.part(j, beyond), alpha, piece, true, in.part(i, below), i == 0 ? beta : 1);
                } else {
                    onePiece(out.part(i, below), alpha, piece, false, in.part(j, beyond), j == 0 ? beta : 1);
                }
            }
        }
    }

    private void onePiece(Few out, double alpha, Tile piece, boolean transposed, Few in, double beta) {
        if (!skipsPacking()) {
            for (int k = 0; k < out.count(); k++) {
                Blas.gemv(out.vector(k), alpha, piece, transposed, in.vector(k), beta);
            }
        } else if (out.inRows) {
            Blas.gemm(out.tile, alpha, in.tile, !in.inRows, piece, !transposed, beta);
        } else {
            Blas.gemm(out.tile, alpha, piece, transposed, in.tile, in.inRows, beta);
        }
    }

    private void multiply(Tile out, double alpha, Tile few, Tile large, double beta, boolean left) {
        int width = left ? few.rows() : few.columns();
        if (areFew(width)) {
            general(out, alpha, left ? few : large, false, left ? large : few, false, beta);
            return;
        }
        boolean cut = width <= THIN
                && (long) large.rows() * large.columns() * width > 4 * BlasKernels.UNPACKED_MULTIPLIES
                && skipsPacking();
        int columns = !cut ? large.columns() : left ? LEFT_COLUMNS : RIGHT_COLUMNS;
        int rows = !cut
                ? large.rows()
                : Math.min(MOST_ROWS, BlasKernels.UNPACKED_MULTIPLIES / (width * columns)) / 32 * 32;
        for (int i = 0; i < large.rows(); i += rows) {
            int below = Math.min(large.rows(), i + rows);
            for (int j = 0; j < large.columns(); j += columns) {
                int beyond = Math.min(large.columns(), j + columns);
                Tile piece = large.rows(i, below).columns(j, beyond);
                if (left) {
                    Blas.product(out.columns(j, beyond), alpha, few.columns(i, below), piece, i == 0 ? beta : 1);
                } else {
                    Blas.product(out.rows(i, below), alpha, piece, few.rows(j, beyond), j == 0 ? beta : 1);
                }
            }
        }
    }
}
