package org.eigenpeel.solver.operator;

import java.util.SplittableRandom;
import org.eigenpeel.solver.BadInputException;
import org.eigenpeel.solver.linalg.Arena;
import org.eigenpeel.solver.linalg.Blas;
import org.eigenpeel.solver.linalg.CacheLines;
import org.eigenpeel.solver.linalg.Conversion;
import org.eigenpeel.solver.linalg.Scratch;
import org.eigenpeel.solver.linalg.ThinProducts;
import org.eigenpeel.solver.linalg.Tile;
import org.eigenpeel.solver.linalg.Vectors;
import org.eigenpeel.solver.rows.CellType;
import org.eigenpeel.solver.rows.DenseRows;
import org.eigenpeel.solver.rows.RowBlock;
import org.eigenpeel.solver.rows.SparseRows;

/**
 * Tests a matrix for symmetry in one pass over its rows and O(d) memory, by comparing A·u with Aᵀ·u for a random u. Any
 * difference between two mirrored entries shows there, unless u is chosen against it.
 */
public final class SymmetryCheck {

    public static final String WAY_OUT = "leave --matrix out to treat it as rows of data";

    private final double[] probe;
    private final double[] difference;
    private final double[] rowSize;
    private long rows;
    private boolean single = true;
    private boolean whole = true;

    /**
     * What some rows have shown.
     *
     * @param rowSize each row's sum of absolute entries
     * @param single whether the entries look rounded to float32
     */
    public record Findings(long rows, double[] difference, double[] rowSize, boolean single) {

        public Findings plus(Findings other) {
            return new Findings(
                    rows + other.rows,
                    Vectors.plus(difference, 1, other.difference),
                    Vectors.plus(rowSize, 1, other.rowSize),
                    rows == 0 ? other.single : single && (other.single || other.rows == 0));
        }

        /** A bound on every eigenvalue's size. */
        public double norm() {
            return Vectors.largest(rowSize);
        }

        /** The row that differs most from its column, or −1 when none does by more than {@code tolerance} of its size. */
        public int worstRow(double tolerance) {
            double floor = 100 * Math.ulp(1.0) * norm();
            int worst = -1;
            for (int i = 0; i < difference.length; i++) {
                if (Math.abs(difference[i]) > tolerance * rowSize[i] + floor
                        && (worst < 0 || Math.abs(difference[i]) > Math.abs(difference[worst]))) {
                    worst = i;
                }
            }
            return worst;
        }
    }

    public SymmetryCheck(int size) {
        probe = new SplittableRandom(size).doubles(size, 0.5, 1).toArray();
        difference = new double[size];
        rowSize = new double[size];
    }

    public void add(RowBlock block, int firstRow) {
        rows += block.rows();
        if (block instanceof SparseRows sparse) {
            CacheLines.fetch(probe, 0, probe.length, sparse.value().length);
            CacheLines.fetch(difference, 0, difference.length, sparse.value().length);
            for (int r = 0; r < block.rows(); r++) {
                addSparse(sparse, sparse.start()[r], sparse.start()[r + 1], firstRow + r);
            }
        } else if (block instanceof DenseRows dense) {
            addDense(dense, firstRow);
            single &= dense.type() == CellType.FLOAT32;
            whole = false;
        }
    }

    // Sparse rows do not keep their stored type, so fractions that float32 holds exactly are taken as a sign of it.
    private void addSparse(SparseRows sparse, int from, int to, int i) {
        double sum = 0;
        double size = 0;
        for (int entry = from; entry < to; entry++) {
            int j = sparse.column()[entry];
            double value = sparse.value()[entry];
            sum += value * probe[j];
            difference[j] -= value * probe[i];
            size += Math.abs(value);
            single = single && (float) value == value;
            whole = whole && Math.rint(value) == value;
        }
        difference[i] += sum;
        rowSize[i] = size;
    }

    private void addDense(DenseRows block, int firstRow) {
        int size = probe.length;
        int most = Math.max(1, ThinProducts.CACHED_CELLS / size);
        try (Arena arena = new Arena()) {
            Tile u = arena.column(probe);
            Tile sum = arena.column(difference);
            Scratch cached = new Scratch(arena);
            for (int from = 0; from < block.rows(); from += most) {
                int count = Math.min(most, block.rows() - from);
                int top = firstRow + from;
                Tile tile = Conversion.tileOf(block.slice(from, from + count), cached);
                Blas.inner(sum.rows(top, top + count), 1, tile, u, 1);
                Blas.product(sum, -1, tile, u.rows(top, top + count), 1);
                for (int i = 0; i < count; i++) {
                    rowSize[top + i] = Blas.sumOfSizes(tile.column(i));
                }
            }
            sum.read(0, difference);
        }
    }

    public static BadInputException notSquare(String name, String rows, int columns) {
        return new BadInputException(name + " is not a square, symmetric matrix: it has " + rows + " rows and "
                + columns + " columns; " + WAY_OUT);
    }

    public Findings findings() {
        return new Findings(rows, difference, rowSize, single && !whole);
    }
}
