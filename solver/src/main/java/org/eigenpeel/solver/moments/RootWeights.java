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
        if (roots == null) {
            return;
        }
        double[] column = new double[roots.length];
        for (int j = 0; j < columns.columns(); j++) {
            Vectors.multiply(columns.read(j, column), roots);
            columns.write(j, column);
        }
    }
}
