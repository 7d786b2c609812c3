package org.eigenpeel.solver.operator;

import java.util.List;
import org.eigenpeel.solver.linalg.Matrix;

/**
 * Dense rows times a few vectors. A general product first repacks its large operand, which with so few vectors costs more
 * than the arithmetic. OpenBLAS skips that for small products on recent CPUs, so these are cut into tiles of that size.
 * Rows come transposed, as the columns of a matrix.
 */
final class ThinProducts {
    private static final int SMALL_MULTIPLIES = 1_000_000;
    private static final int THIN = 64;
    private static final int SCORE_ROWS = 24;
    private static final int SUM_ROWS = 80;
    private static final int MOST_COLUMNS = 1200;

    private ThinProducts() {}

    /** scores = Bᵀ·Yᵀ, a column for each row of Y. */
    static void scores(Matrix scores, Matrix transposedVectors, Matrix rows) {
        int width = transposedVectors.rows();
        if (width > THIN) {
            scores.product(1, transposedVectors, rows, 0);
            return;
        }
        int tile = tileFor(width, SCORE_ROWS);
        for (int j = 0; j < rows.rows(); j += tile) {
            int to = Math.min(rows.rows(), j + tile);
            Matrix vectors = transposedVectors.columns(j, to);
            Matrix cells = rows.rows(j, to);
            for (int i = 0; i < rows.columns(); i += SCORE_ROWS) {
                int end = Math.min(rows.columns(), i + SCORE_ROWS);
                scores.columns(i, end).product(1, vectors, cells.columns(i, end), j == 0 ? 0 : 1);
            }
        }
    }

    /** total += Yᵀ·Z, for Y in several blocks. Each tile of the total takes all the blocks while it is in cache. */
    static void addWeightedRows(Matrix total, List<Matrix> blocks, Matrix z) {
        boolean thin = total.columns() <= THIN;
        int tile = thin ? tileFor(total.columns(), SUM_ROWS) : total.rows();
        int step = thin ? SUM_ROWS : z.rows();
        for (int j = 0; j < total.rows(); j += tile) {
            int to = Math.min(total.rows(), j + tile);
            Matrix result = total.rows(j, to);
            int first = 0;
            for (Matrix block : blocks) {
                for (int i = 0; i < block.columns(); i += step) {
                    int end = Math.min(block.columns(), i + step);
                    result.product(1, block.rows(j, to).columns(i, end), z.rows(first + i, first + end), 1);
                }
                first += block.columns();
            }
        }
    }

    private static int tileFor(int width, int rows) {
        return Math.min(MOST_COLUMNS, SMALL_MULTIPLIES / (width * rows)) / 32 * 32;
    }
}
