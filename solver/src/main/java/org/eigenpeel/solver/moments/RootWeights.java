package org.eigenpeel.solver.moments;

import java.util.Arrays;
import org.eigenpeel.solver.linalg.Tile;
import org.eigenpeel.solver.linalg.Vectors;
import org.jspecify.annotations.Nullable;

/** The roots of the rows' weights, for tiles of whole columns. Any thread may use it. */
public final class RootWeights {
    private final double @Nullable [] roots;

    public RootWeights(double @Nullable [] weights) {
        roots = weights == null ? null : Arrays.stream(weights).map(Math::sqrt).toArray();
    }

    public void weigh(Tile columns) {
        if (roots != null) {
            scaleRows(columns, roots);
        }
    }

    /** Multiplies each row of a tile by its factor. */
    static void scaleRows(Tile tile, double[] factors) {
        double[] column = new double[factors.length];
        for (int j = 0; j < tile.columns(); j++) {
            Vectors.multiply(tile.read(j, column), factors);
            tile.write(j, column);
        }
    }
}
