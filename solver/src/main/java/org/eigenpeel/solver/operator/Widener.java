package org.eigenpeel.solver.operator;

import org.eigenpeel.solver.linalg.Matrix;
import org.eigenpeel.solver.linalg.Vectors;
import org.eigenpeel.solver.rows.CellType;
import org.eigenpeel.solver.rows.DenseRows;
import org.jspecify.annotations.Nullable;

/** Shows dense rows to BLAS as doubles, copying only when it has to. */
final class Widener implements AutoCloseable {
    private final Scratch scratch = new Scratch();
    private double[] row = new double[0];

    /** The block's transpose, less {@code shift} in every row if there is one. It lasts until the next call. */
    Matrix transposeOf(DenseRows block, double @Nullable [] shift) {
        if (needsNoCopy(block, shift)) {
            return Matrix.over(block.cells(), block.columns(), block.rows());
        }
        if (row.length != block.columns()) {
            row = new double[block.columns()];
        }
        Matrix wide = scratch.of(block.columns(), block.rows());
        for (int i = 0; i < block.rows(); i++) {
            block.copyRow(i, row);
            if (shift != null) {
                Vectors.subtract(row, shift);
            }
            wide.setColumn(i, row);
        }
        return wide;
    }

    static boolean needsNoCopy(DenseRows block, double @Nullable [] shift) {
        return shift == null
                && block.type() == CellType.FLOAT64
                && block.cells().isDirect();
    }

    @Override
    public void close() {
        scratch.close();
    }
}
