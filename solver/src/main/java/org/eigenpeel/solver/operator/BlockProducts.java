package org.eigenpeel.solver.operator;

import org.eigenpeel.solver.linalg.Tile;

/** One thread's part in the products with blocks of whole columns Ŷ. The long vectors V have a row for each of the node's. */
interface BlockProducts {

    /** Starts a sum of the same shape as {@code like}. */
    void clear(Tile like);

    /** Adds Ŷ·Ŷᵀ·U to the sum. */
    void addProduct(int block, FewVectors u);

    /** Adds Ŷ·V to the sum. */
    void addScores(int block, Tile v);

    void addSumTo(Tile out);

    /** Sets the block's rows of V to Ŷᵀ·U. */
    void combineRows(int block, FewVectors u, Tile v);
}
