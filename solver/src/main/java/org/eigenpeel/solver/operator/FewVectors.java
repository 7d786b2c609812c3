package org.eigenpeel.solver.operator;

import org.eigenpeel.solver.linalg.Blas;
import org.eigenpeel.solver.linalg.Scratch;
import org.eigenpeel.solver.linalg.Tile;
import org.jspecify.annotations.Nullable;

/** The vectors of one product, which all its threads share. BLAS is quicker with them as rows, made when first asked for. */
final class FewVectors {

    private final Tile columns;
    private final Scratch room;
    private @Nullable Tile rows;

    FewVectors(Tile columns, Scratch room) {
        this.columns = columns;
        this.room = room;
    }

    Tile asColumns() {
        return columns;
    }

    synchronized Tile asRows() {
        if (rows == null) {
            rows = room.tile(/* rows= */ columns.columns(), /* columns= */ columns.rows(), false);
            Blas.transpose(rows, columns);
        }
        return rows;
    }
}
