package org.eigenpeel.solver.operator;

import org.eigenpeel.solver.linalg.Tile;

/** One thread's part in the products with blocks of whole columns Ŷ. The long vectors V have a row for each of the node's. */
interface BlockProducts {

    /** A block's columns from {@code from} up to {@code to}. Only a block that is held comes in several. */
    record Piece(int block, int from, int to) {}

    /** sum += Ŷ·Ŷᵀ·U. */
    void addProduct(Piece piece, FewVectors u, Tile sum);

    /** sum += Ŷ·V. */
    void addScores(Piece piece, Tile v, Tile sum);

    /** Sets the piece's rows of V to Ŷᵀ·U. */
    void combineRows(Piece piece, FewVectors u, Tile v);
}
