package org.eigenpeel.solver.operator;

import org.eigenpeel.solver.linalg.Arena;
import org.eigenpeel.solver.linalg.Matrix;
import org.jspecify.annotations.Nullable;

/** A matrix that is kept from one product to the next, and grows when a larger one is asked for. */
final class Scratch implements AutoCloseable {
    private final Arena arena = new Arena();
    private @Nullable Matrix matrix;

    /** Its content is whatever was left there. */
    Matrix of(int rows, int columns) {
        if (matrix == null || matrix.rows() < rows || matrix.columns() < columns) {
            int mostRows = matrix == null ? rows : Math.max(rows, matrix.rows());
            int mostColumns = matrix == null ? columns : Math.max(columns, matrix.columns());
            close();
            matrix = arena.matrix(mostRows, mostColumns);
        }
        return matrix.corner(rows, columns);
    }

    @Override
    public void close() {
        matrix = null;
        arena.close();
    }
}
