package org.eigenpeel.solver.operator;

import java.util.List;
import org.eigenpeel.solver.linalg.Tile;

/**
 * A few thousand sparse rows, with their entries ordered by column. A product then runs through the long vectors from end to
 * end, and jumps about only in the rows' scores, which stay in cache.
 */
record SparsePanel(long firstRow, int rows, List<SparseKernel.Band> bands) {

    /** Its own among all the rows of a block of vectors. */
    Tile rowsOf(Tile block) {
        return block.rows((int) firstRow, (int) firstRow + rows);
    }

    /** Writes its rows as columns of a matrix of zeros. */
    void copyTo(Tile matrix) {
        double[] cell = new double[1];
        for (SparseKernel.Band band : bands) {
            for (int entry = 0; entry < band.place().limit(); entry++) {
                int column =
                        band.firstColumn() + SparseKernel.columnOf(band.place().get(entry));
                cell[0] = band.value().get(entry);
                matrix.rows(column, column + 1)
                        .write((int) firstRow + SparseKernel.rowOf(band.place().get(entry)), cell);
            }
        }
    }
}
