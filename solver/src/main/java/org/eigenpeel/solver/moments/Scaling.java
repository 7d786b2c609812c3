package org.eigenpeel.solver.moments;

import org.eigenpeel.solver.settings.SolverSettings;
import org.jspecify.annotations.Nullable;

/**
 * The options that say what each column is multiplied by.
 *
 * @param columnWeights a weight for each column's variance, or null
 */
public record Scaling(SolverSettings settings, double @Nullable [] columnWeights) {

    // Values that differ only in their last bits, such as 0.3 and 0.1 + 0.2, are one value.
    private static final double ROUNDING = 4 * Math.ulp(1.0);

    /** Whether every column that is not constant keeps its size. */
    boolean isNone() {
        return !settings.scale() && !settings.genotypeScale() && columnWeights == null;
    }

    /** Column j's factor, which is 0 if it has nothing to give. Only {@code --scale} reads the variance. */
    double weight(int j, double mean, double variance, boolean varies) {
        double weight;
        if (settings.genotypeScale()) {
            weight = varies && mean > 0 && mean < 2 ? 1 / Math.sqrt(mean * (1 - mean / 2)) : 0;
        } else if (settings.scale()) {
            weight = varies && !(variance > 0 && Math.sqrt(variance) <= ROUNDING * Math.abs(mean))
                    ? 1 / Math.sqrt(variance)
                    : 0;
        } else {
            weight = varies || (!settings.center() && mean != 0) ? 1 : 0;
        }
        return weight * givenWeight(j);
    }

    public double givenWeight(int j) {
        return columnWeights == null ? 1 : Math.sqrt(columnWeights[j]);
    }
}
