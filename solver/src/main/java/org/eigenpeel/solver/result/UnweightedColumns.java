package org.eigenpeel.solver.result;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.eigenpeel.solver.linalg.Tile;
import org.eigenpeel.solver.linalg.Vectors;
import org.eigenpeel.solver.method.Pairs;

/** Columns in which Σ is 0. What a component with any variance has there is error, and it would leak into scores. */
public final class UnweightedColumns {
    private static final double NEGLIGIBLE = 1e-13;
    private static final double SLIGHT = 1e-3;

    private final int[] columns;

    public UnweightedColumns(double[] weight) {
        IntStream.Builder found = IntStream.builder();
        for (int j = 0; j < weight.length; j++) {
            if (weight[j] == 0) {
                found.add(j);
            }
        }
        columns = found.build().toArray();
    }

    /**
     * Clears them before the last rotation, which then makes the vectors orthonormal again. Their products stand. A vector
     * with much in those columns is past the rank, and keeps it.
     */
    public void clearErrors(Pairs pairs) {
        if (pairs.vectors() == null || pairs.products() == null || columns.length == 0) {
            return;
        }
        Tile vectors = Tile.of(pairs.vectors());
        double[] vector = new double[vectors.rows()];
        for (int k = 0; k < vectors.columns(); k++) {
            vectors.read(k, vector);
            if (dot(vector, vector) < SLIGHT) {
                clear(vector);
                vectors.write(k, vector);
            }
        }
    }

    /**
     * Clears them in the first {@code settled} components, and returns the length that each of those lost.
     *
     * @param orthonormal whether falling, orthonormal components are to be turned so that they stay so
     */
    public double[] clear(double[][] components, int settled, boolean orthonormal) {
        double[] lengths = Arrays.stream(components).mapToDouble(this::lengthIn).toArray();
        for (int later = 1; orthonormal && later < components.length; later++) {
            for (int k = 0; lengths[later] > NEGLIGIBLE && k < Math.min(later, settled); k++) {
                if (lengths[k] * lengths[later] > NEGLIGIBLE) {
                    Vectors.add(components[later], dot(components[k], components[later]), components[k]);
                }
            }
        }
        Arrays.stream(components, 0, settled).forEach(this::clear);
        return Arrays.copyOf(lengths, settled);
    }

    private double lengthIn(double[] component) {
        return Math.sqrt(dot(component, component));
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
