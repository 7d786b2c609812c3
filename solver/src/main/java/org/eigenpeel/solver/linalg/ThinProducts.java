package org.eigenpeel.solver.linalg;

import com.sun.management.HotSpotDiagnosticMXBean;
import java.lang.management.ManagementFactory;

/**
 * A large matrix times a few vectors. A general product first repacks its large operand, which with so few vectors costs
 * more than the arithmetic. With AVX-512, OpenBLAS skips that for small products, so there these are cut to that size.
 */
public final class ThinProducts {

    private static final int SMALL_MULTIPLIES = 1_000_000;
    private static final int THIN = 64;
    private static final int LEFT_COLUMNS = 24;
    private static final int RIGHT_COLUMNS = 80;
    private static final int MOST_ROWS = 1200;

    private ThinProducts() {}

    /** out = α·few·large + β·out, where the vectors are the rows of {@code few}. */
    public static void fromLeft(Tile out, double alpha, Tile few, Tile large, double beta) {
        multiply(out, alpha, few, large, beta, true);
    }

    /** out = large·few + β·out, where the vectors are the columns of {@code few}. */
    public static void fromRight(Tile out, Tile large, Tile few, double beta) {
        multiply(out, 1, few, large, beta, false);
    }

    private static void multiply(Tile out, double alpha, Tile few, Tile large, double beta, boolean left) {
        int width = left ? few.rows() : few.columns();
        boolean cut =
                width <= THIN && (long) large.rows() * large.columns() * width > 4 * SMALL_MULTIPLIES && Avx512.PRESENT;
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

    /** Asked only for a large product, since it starts the JVM's management classes. */
    private static final class Avx512 {
        static final boolean PRESENT = detect();

        private static boolean detect() {
            try {
                return Integer.parseInt(ManagementFactory.getPlatformMXBean(HotSpotDiagnosticMXBean.class)
                                .getVMOption("UseAVX")
                                .getValue())
                        >= 3;
            } catch (IllegalArgumentException notX86) {
                return false;
            }
        }
    }
}
