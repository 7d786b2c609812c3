package org.eigenpeel.solver.linalg;

/**
 * A large matrix times a few vectors. A general product first repacks its large operand, which with so few vectors costs
 * more than the arithmetic. Up to four vectors therefore go one by one over each piece of the matrix while it is in cache.
 * With AVX-512, OpenBLAS skips the packing for small products, so there the others are cut to that size.
 */
public final class ThinProducts {

    /** The numbers in a piece that stays in cache. */
    public static final int CACHED_CELLS = 1 << 15;

    private static final int SMALL_MULTIPLIES = 1_000_000;
    private static final int THIN = 64;
    private static final int FEW = 4;
    private static final int CACHED_ROWS = 2048;
    private static final int LEFT_COLUMNS = 24;
    private static final int RIGHT_COLUMNS = 80;
    private static final int MOST_ROWS = 1200;

    private ThinProducts() {}

    /** Whether so many float64 vectors are few enough to go one by one. */
    public static boolean goOneByOne(int vectors) {
        return vectors <= FEW;
    }

    /** out = α·T·X + β·out in float64, or the same with Tᵀ, for a tile that stays in cache. */
    public static void oneByOne(Tile out, double alpha, Tile tile, boolean transposed, Tile x, double beta) {
        for (int k = 0; k < x.columns(); k++) {
            Blas.gemv(out.column(k), alpha, tile, transposed, x.column(k), beta);
        }
    }

    /** out = α·few·large + β·out, where the vectors are the rows of {@code few}. */
    public static void fromLeft(Tile out, double alpha, Tile few, Tile large, double beta) {
        multiply(out, alpha, few, large, beta, true);
    }

    /** out = large·few + β·out, where the vectors are the columns of {@code few}. */
    public static void fromRight(Tile out, Tile large, Tile few, double beta) {
        multiply(out, 1, few, large, beta, false);
    }

    /** As {@link Blas#gemm}, where either operand may be a few vectors. */
    static void general(Tile c, double alpha, Tile a, boolean transposeA, Tile b, boolean transposeB, double beta) {
        if (c.single() || Math.min(c.rows(), c.columns()) > FEW || a.rows() == 0 || a.columns() == 0) {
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

        Tile part(int vector, int from, int to) {
            return inRows
                    ? tile.rows(vector, vector + 1).columns(from, to)
                    : tile.column(vector).rows(from, to);
        }
    }

    private static void inPieces(Few out, double alpha, Tile large, boolean transposed, Few in, double beta) {
        int columns = CACHED_CELLS / Math.max(1, Math.min(CACHED_ROWS, large.rows()));
        for (int i = 0; i < large.rows(); i += CACHED_ROWS) {
            int below = Math.min(large.rows(), i + CACHED_ROWS);
            for (int j = 0; j < large.columns(); j += columns) {
                int beyond = Math.min(large.columns(), j + columns);
                Tile piece = large.rows(i, below).columns(j, beyond);
                for (int k = 0; k < out.count(); k++) {
                    if (transposed) {
                        Blas.gemv(out.part(k, j, beyond), alpha, piece, true, in.part(k, i, below), i == 0 ? beta : 1);
                    } else {
                        Blas.gemv(out.part(k, i, below), alpha, piece, false, in.part(k, j, beyond), j == 0 ? beta : 1);
                    }
                }
            }
        }
    }

    private static void multiply(Tile out, double alpha, Tile few, Tile large, double beta, boolean left) {
        int width = left ? few.rows() : few.columns();
        if (goOneByOne(width)) {
            general(out, alpha, left ? few : large, false, left ? large : few, false, beta);
            return;
        }
        boolean cut = width <= THIN
                && (long) large.rows() * large.columns() * width > 4 * SMALL_MULTIPLIES
                && JvmFlags.AVX_512;
        int columns = !cut ? large.columns() : left ? LEFT_COLUMNS : RIGHT_COLUMNS;
        int rows = !cut ? large.rows() : Math.min(MOST_ROWS, SMALL_MULTIPLIES / (width * columns)) / 32 * 32;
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
