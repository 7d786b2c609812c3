package org.eigenpeel.solver.operator;

import org.eigenpeel.solver.Operator;
import org.eigenpeel.solver.linalg.Arena;
import org.eigenpeel.solver.linalg.Lanes;
import org.eigenpeel.solver.linalg.Tile;
import org.eigenpeel.solver.rows.Blocks;

/** Σ given by its own rows. With only a share of the rows, the product is zero in all the others. */
public interface Matrix extends Operator {

    /** A smaller dense matrix stays in cache, and gains nothing from being taken as a triangle. */
    int LEAST_TRIANGLE = 1500;

    /** Writes the lower triangle at least over zeros, for LAPACK. */
    void copyTo(Tile dense);

    /** (A + Aᵀ)/2, for a matrix that is symmetric only up to rounding. It costs more than twice a product with A. */
    Operator averagedWithTranspose();

    /**
     * The matrix divided by {@code unit}, which is negative to turn the spectrum round.
     *
     * @param mirrored whether its triangles are known to agree as far as float64 can tell, so that one may stand for both
     */
    static Matrix of(int size, Blocks blocks, boolean sparse, boolean mirrored, double unit, Lanes lanes, Arena arena) {
        if (mirrored && suitsTriangle(size, sparse) && blocks.rows() == size) {
            return new TriangleMatrix(size, blocks, unit, lanes, arena);
        }
        return sparse
                ? new SparseMatrix(size, blocks, unit, lanes, arena)
                : new DenseMatrix(size, blocks, unit, lanes, arena);
    }

    /** Whether a node that has all the rows needs only their lower triangle, if that is mirrored. */
    static boolean suitsTriangle(double size, boolean sparse) {
        return !sparse && size >= LEAST_TRIANGLE;
    }
}
