package org.eigenpeel.solver.operator;

import java.util.function.BiConsumer;
import org.eigenpeel.solver.Operator;
import org.eigenpeel.solver.linalg.Blas;
import org.eigenpeel.solver.linalg.Tile;
import org.nd4j.linalg.api.ndarray.INDArray;

/** (A + Aᵀ)/2, where {@code addTransposed} adds Aᵀ times its first block to its second. */
record TransposeAverage(Matrix matrix, BiConsumer<Tile, Tile> addTransposed) implements Operator {

    @Override
    public int size() {
        return matrix.size();
    }

    @Override
    public void multiply(INDArray x, INDArray out) {
        matrix.multiply(x, out);
        addTransposed.accept(Tile.of(x), Tile.of(out));
        Blas.scale(Tile.of(out), 0.5);
    }
}
