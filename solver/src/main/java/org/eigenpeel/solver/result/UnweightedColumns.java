package org.eigenpeel.solver.result;

import java.util.Arrays;
import org.eigenpeel.solver.linalg.Vectors;

/** Columns in which Σ is 0. What a component with any variance has there is error, and it would leak into scores. */
public final class UnweightedColumns {
    private static final double NEGLIGIBLE = 1e-13;

    private final int[] columns;

    public UnweightedColumns(int[] columns) {
        this.columns = columns.clone();
    }

    /** Turns falling, orthonormal components so that they still are once the first {@code settled} have been cleared. */
    public void allowForClearing(double[][] components, int settled) {
        double[] lengths = lengthsOf(components, components.length);
        for (int later = 1; later < components.length; later++) {
            for (int k = 0; lengths[later] > NEGLIGIBLE && k < Math.min(later, settled); k++) {
                if (lengths[k] * lengths[later] > NEGLIGIBLE) {
                    Vectors.add(components[later], dot(components[k], components[later]), components[k]);
                }
            }
        }
    }

    /** Clears them in the first {@code settled} components, and returns the length that each of those lost. */
    public double[] clear(double[][] components, int settled) {
        double[] lost = lengthsOf(components, settled);
        Arrays.stream(components, 0, settled).forEach(this::clear);
        return lost;
    }

    private double[] lengthsOf(double[][] components, int count) {
        return Arrays.stream(components, 0, count)
                .mapToDouble(component -> Math.sqrt(dot(component, component)))
                .toArray();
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
