package org.eigenpeel.solver.moments;

import java.nio.ByteBuffer;
import java.util.stream.IntStream;
import org.eigenpeel.solver.linalg.Arena;
import org.eigenpeel.solver.linalg.Blas;
import org.eigenpeel.solver.linalg.Tile;
import org.eigenpeel.solver.rows.DenseRows;

/**
 * Sums products of −1, 0 and 1, which is what allele counts are less 1, in half the operations. Their sums are so small that
 * a float32 holds two of them exactly, as the digits of one number, and so one product serves two rows of the result.
 */
final class TernaryScatter {
    private static final int MOST_TERMS = 5 * ExactScatter.TERMS;
    // Digits run from −MOST_TERMS to MOST_TERMS, and two of them stay below 2²⁴.
    private static final int RADIX = 2 * MOST_TERMS + 1;
    private static final int PANEL = 256;

    private final Tile total;
    private final Tile pairs;
    private final Tile digits;
    private int terms;

    /** It adds to the lower triangle of {@code total}, and to a few entries above it. */
    TernaryScatter(Tile total, Arena arena) {
        this.total = total;
        int size = total.rows();
        int half = (size + 1) / 2;
        pairs = arena.tile(ExactScatter.TERMS, half, true);
        digits = arena.tile(half, size, true);
    }

    /** Whether every cell of a block of bytes is 0, 1 or 2. */
    static boolean suits(DenseRows block) {
        ByteBuffer cells = block.cells();
        long others = 0;
        int at = 0;
        for (; at + Long.BYTES <= cells.limit() && others == 0; at += Long.BYTES) {
            long eight = cells.getLong(at);
            others = (eight & 0xFCFCFCFCFCFCFCFCL) | (eight & (eight >> 1) & 0x0101010101010101L);
        }
        return others == 0 && IntStream.range(at, cells.limit()).allMatch(i -> (cells.get(i) & 0xFF) <= 2);
    }

    /** Adds Aᵀ·A. */
    void add(Tile a) {
        if (terms + a.rows() > MOST_TERMS) {
            flush();
        }
        Tile paired = pairs.rows(0, a.rows());
        for (int i = 0; i < a.columns(); i += 2) {
            paired.column(i / 2).set(a.column(i));
            if (i + 1 < a.columns()) {
                Blas.add(paired.column(i / 2), RADIX, a.column(i + 1));
            }
        }
        for (int from = 0; from < a.columns(); from += PANEL) {
            int to = Math.min(a.columns(), from + PANEL);
            Blas.inner(
                    digits.columns(from, to).rows(from / 2, digits.rows()),
                    1,
                    paired.columns(from / 2, paired.columns()),
                    a.columns(from, to),
                    terms == 0 ? 0 : 1);
        }
        terms += a.rows();
    }

    /** Brings the total up to date. */
    void flush() {
        float[] packed = new float[digits.rows()];
        double[] sums = new double[2 * packed.length];
        for (int j = 0; j < total.columns() && terms > 0; j++) {
            int first = j / 2;
            digits.column(j).rows(first, digits.rows()).read(0, packed);
            Tile column = total.column(j).rows(2 * first, total.rows());
            addDigits(packed, digits.rows() - first, column.read(0, sums));
            column.write(0, sums);
        }
        terms = 0;
    }

    private static void addDigits(float[] packed, int count, double[] sums) {
        for (int i = 0; i < count; i++) {
            double high = Math.rint(packed[i] * (1.0 / RADIX));
            sums[2 * i] += packed[i] - high * RADIX;
            sums[2 * i + 1] += high;
        }
    }
}
