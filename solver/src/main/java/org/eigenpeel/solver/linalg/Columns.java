package org.eigenpeel.solver.linalg;

import java.util.Arrays;
import java.util.Objects;
import org.nd4j.linalg.api.buffer.DataType;
import org.nd4j.linalg.api.ndarray.INDArray;
import org.nd4j.linalg.factory.Nd4j;
import org.nd4j.linalg.indexing.NDArrayIndex;

/** Runs of columns of a block of vectors. */
public final class Columns {

    private Columns() {}

    /** A view of columns {@code from} up to but not including {@code to}. */
    public static INDArray of(INDArray block, int from, int to) {
        Objects.checkFromToIndex(from, to, count(block));
        return from == 0 && to == count(block) ? block : block.get(NDArrayIndex.all(), NDArrayIndex.interval(from, to));
    }

    public static int count(INDArray block) {
        return (int) block.size(1);
    }

    /** A view of the top left corner. */
    public static INDArray corner(INDArray matrix, int rows, int columns) {
        return matrix.get(NDArrayIndex.interval(0, rows), NDArrayIndex.interval(0, columns));
    }

    /** A zeroed block that is not tied to an {@link Arena}, to be handed to another actor, which closes it. */
    public static INDArray detached(int size, int count, boolean single) {
        return Nd4j.create(single ? DataType.FLOAT : DataType.DOUBLE, new long[] {size, count}, 'f');
    }

    public static INDArray detached(double[][] vectors) {
        INDArray block = detached(vectors[0].length, vectors.length, false);
        Tile tile = Tile.of(block);
        for (int j = 0; j < vectors.length; j++) {
            tile.write(j, vectors[j]);
        }
        return block;
    }

    public static double[][] toArrays(INDArray block) {
        double[][] vectors = new double[count(block)][];
        Arrays.setAll(vectors, Tile.of(block)::read);
        return vectors;
    }

    public static INDArray copyOf(INDArray block) {
        Tile source = Tile.of(block);
        INDArray copy = detached(source.rows(), source.columns(), source.single());
        Tile.of(copy).set(source);
        return copy;
    }
}
