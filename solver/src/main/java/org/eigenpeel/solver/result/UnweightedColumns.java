package org.eigenpeel.solver.result;

import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.eigenpeel.solver.linalg.Lanes;
import org.eigenpeel.solver.linalg.TallProducts;
import org.eigenpeel.solver.linalg.Vectors;

/** Columns in which Σ is 0. What a component with any variance has there is error, and it would leak into scores. */
public final class UnweightedColumns {
    private static final double NEGLIGIBLE = 1e-14;

    private final int[] columns;

    public UnweightedColumns(int[] columns) {
        this.columns = columns.clone();
    }

    /**
     * Clears them in the {@code settled} components, and returns the length that each component lost. The others, which may
     * lie in these columns, are turned to stay orthogonal.
     */
    public double[] clear(double[][] components, IntPredicate settled, Lanes lanes) {
        double[] lost = new double[components.length];
        TallProducts tall = new TallProducts(lanes);
        tall.forEachColumn(
                columns.length,
                lost.length,
                k -> lost[k] = settled.test(k) ? Math.sqrt(dot(components[k], components[k])) : 0);
        int[] changed = IntStream.range(0, lost.length)
                .filter(k -> lost[k] > NEGLIGIBLE)
                .toArray();
        tall.forEachColumn(components[0].length, lost.length, other -> {
            if (!settled.test(other)) {
                for (int k : changed) {
                    Vectors.add(components[other], dot(components[k], components[other]), components[k]);
                }
            }
        });
        tall.forEachColumn(columns.length, lost.length, k -> {
            if (settled.test(k)) {
                clear(components[k]);
            }
        });
        return lost;
    }

    private double dot(double[] x, double[] y) {
        double sum = 0;
        for (int j : columns) {
            sum += x[j] * y[j];
        }
        return sum;
    }

    private void clear(double[] vector) {
        for (int j : columns) {
            vector[j] = 0;
        }
    }
}
