package org.eigenpeel.solver.linalg;

import java.util.Arrays;
import org.nd4j.linalg.api.ndarray.INDArray;

/** Runs of columns of a block of vectors. */
public final class Columns {

    private Columns() {}

    /** A view of columns {@code from} up to but not including {@code to}, of a block that the caller keeps alive. */
    public static INDArray of(INDArray block, int from, int to) {
        return from == 0 && to == count(block)
                ? block
                : Tile.of(block).columns(from, to).array();
    }

    public static int count(INDArray block) {
        return (int) block.size(1);
    }

    /** A zeroed block that is not tied to an {@link Arena}, to be handed to another actor, which closes it. */
    public static INDArray detached(int size, int count, boolean single) {
        return DetachedArray.of(size, count, single);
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
