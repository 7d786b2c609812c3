package org.eigenpeel.solver.linalg;

import static org.bytedeco.openblas.global.openblas_nolapack.CblasColMajor;
import static org.bytedeco.openblas.global.openblas_nolapack.CblasLower;
import static org.bytedeco.openblas.global.openblas_nolapack.cblas_daxpy;
import static org.bytedeco.openblas.global.openblas_nolapack.cblas_dsyr;
import static org.bytedeco.openblas.global.openblas_nolapack.cblas_dsyr2;
import static org.bytedeco.openblas.global.openblas_nolapack.cblas_isamax;

import org.bytedeco.javacpp.BytePointer;
import org.bytedeco.javacpp.DoublePointer;

/** Symmetric matrices that are known by their lower triangles. */
public final class Triangles {

    private static final int PANEL = 64;

    private Triangles() {}

    /** The term may be float32 where the total is float64. */
    public static void add(Tile total, Tile term) {
        if (term.single() && !total.single()) {
            addWidened(total, term);
            return;
        }
        for (int j = 0; j < total.columns(); j++) {
            Blas.add(total.column(j).rows(j, total.rows()), 1, term.column(j).rows(j, total.rows()));
        }
    }

    /** Three pointers move along, as tiles for each column would be most of a short job's garbage. */
    private static void addWidened(Tile total, Tile term) {
        int size = total.rows();
        term.requireLike(term, size, size);
        try (Arena arena = new Arena()) {
            DoublePointer wide = arena.tile(size, 1).doubles();
            BytePointer terms = new BytePointer(term.floats());
            DoublePointer sums = total.doubles();
            for (int j = 0; j < size; j++) {
                Conversion.widen(terms.position(j * (term.stride() + 1L) * Float.BYTES), size - j, wide);
                cblas_daxpy(size - j, 1, wide, 1, sums.position(j * (total.stride() + 1L)), 1);
            }
        }
    }

    public static void scale(Tile lower, double factor) {
        for (int j = 0; j < lower.columns(); j++) {
            Blas.scale(lower.column(j).rows(j, lower.rows()), factor);
        }
    }

    /** lower += weight·x·xᵀ. */
    public static void addOuter(Tile lower, double weight, double[] x) {
        try (Arena arena = new Arena()) {
            Tile column = columnOf(x, lower, arena);
            cblas_dsyr(
                    CblasColMajor, CblasLower, x.length, weight, column.doubles(), 1, lower.doubles(), lower.stride());
        }
    }

    /** lower += x·yᵀ + y·xᵀ. */
    public static void addOuter(Tile lower, double[] x, double[] y) {
        try (Arena arena = new Arena()) {
            cblas_dsyr2(
                    CblasColMajor,
                    CblasLower,
                    x.length,
                    1,
                    columnOf(x, lower, arena).doubles(),
                    1,
                    columnOf(y, lower, arena).doubles(),
                    1,
                    lower.doubles(),
                    lower.stride());
        }
    }

    private static Tile columnOf(double[] x, Tile matrix, Arena arena) {
        Tile column = arena.column(x);
        matrix.requireLike(column, x.length, x.length);
        return column;
    }

    public static void setDiagonal(Tile matrix, double[] values) {
        try (Arena arena = new Arena()) {
            Blas.transpose(diagonalOf(matrix), columnOf(values, matrix, arena));
        }
    }

    /** With one more than its stride, a matrix's first row runs down the diagonal. */
    private static Tile diagonalOf(Tile matrix) {
        return new Tile(matrix.address(), 1, matrix.rows(), matrix.stride() + 1, matrix.single());
    }

    public static double[] diagonal(Tile matrix) {
        try (Arena arena = new Arena()) {
            Tile column = arena.tile(matrix.rows(), 1);
            Blas.transpose(column, diagonalOf(matrix));
            return column.read(0);
        }
    }

    /** The largest in size, for a matrix of float32. */
    public static float largestOnDiagonal(Tile matrix) {
        long place = cblas_isamax(matrix.rows(), matrix.floats(), matrix.stride() + 1);
        return Math.abs(matrix.floats().get(place * (matrix.stride() + 1)));
    }

    /** Fills in the upper triangle. */
    public static void mirror(Tile matrix, Lanes lanes) {
        int size = matrix.rows();
        lanes.forEach((size + PANEL - 1) / PANEL, (panel, lane) -> {
            int from = panel * PANEL;
            int to = Math.min(size, from + PANEL);
            Blas.transpose(
                    matrix.columns(from, to).rows(0, from),
                    matrix.rows(from, to).columns(0, from));
            for (int j = from + 1; j < to; j++) {
                Blas.transpose(
                        matrix.column(j).rows(from, j), matrix.rows(j, j + 1).columns(from, j));
            }
        });
    }

    /** Room for a triangle of this size, folded into a block of half as many columns. */
    public static Tile folded(int size, Arena arena) {
        return arena.tile(size + 1, (size + 1) / 2);
    }

    /** Copies a lower triangle into a {@link #folded} block, or back when {@code unfold}: column j shares one with column d − 1 − j. */
    public static void fold(Tile lower, Tile folded, boolean unfold) {
        int size = lower.rows();
        for (int j = 0; j < size; j++) {
            Tile whole = lower.column(j).rows(j, size);
            Tile packed = j < folded.columns()
                    ? folded.column(j).rows(0, size - j)
                    : folded.column(size - 1 - j).rows(j + 1, size + 1);
            (unfold ? whole : packed).set(unfold ? packed : whole);
        }
    }
}
