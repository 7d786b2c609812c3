package org.eigenpeel.solver.operator;

import java.util.function.BiConsumer;
import org.eigenpeel.solver.Operator;
import org.eigenpeel.solver.linalg.Blas;
import org.eigenpeel.solver.linalg.Tile;
import org.nd4j.linalg.api.ndarray.INDArray;

/** (A + Aᵀ)/2, where {@code sum} sets its second block to A + Aᵀ times its first. */
record TransposeAverage(int size, BiConsumer<Tile, Tile> sum) implements Operator {

    @Override
    public void multiply(INDArray x, INDArray out) {
        sum.accept(Tile.of(x), Tile.of(out));
        Blas.scale(Tile.of(out), 0.5);
    }
}
