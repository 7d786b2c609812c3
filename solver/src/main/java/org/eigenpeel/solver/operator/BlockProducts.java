package org.eigenpeel.solver.operator;

import org.eigenpeel.solver.linalg.Tile;

/** One thread's part in the products with blocks of whole columns Ŷ. The long vectors V have a row for each of the node's. */
interface BlockProducts {

    /** sum += Ŷ·Ŷᵀ·U. */
    void addProduct(int block, FewVectors u, Tile sum);

    /** sum += Ŷ·V. */
    void addScores(int block, Tile v, Tile sum);

    /** Sets the block's rows of V to Ŷᵀ·U. */
    void combineRows(int block, FewVectors u, Tile v);
}
