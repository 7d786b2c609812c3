package org.eigenpeel.solver.operator;

import org.eigenpeel.solver.linalg.Arena;
import org.eigenpeel.solver.linalg.Matrix;
import org.jspecify.annotations.Nullable;

/** A matrix that is kept from one product to the next, and grows when a larger one is asked for. */
final class Scratch implements AutoCloseable {
    private final Arena arena = new Arena();
    private @Nullable Matrix cells;

    /** Its content is whatever was left there. */
    Matrix of(int rows, int columns) {
        if (cells == null || (long) cells.rows() * cells.columns() < (long) rows * columns) {
            close();
            cells = arena.matrix(rows, columns);
        }
        return cells.reshaped(rows, columns);
    }

    @Override
    public void close() {
        cells = null;
        arena.close();
    }
}
