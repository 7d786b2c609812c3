package org.eigenpeel.solver.result;

import java.util.Arrays;
import org.eigenpeel.solver.linalg.Vectors;
import org.jspecify.annotations.Nullable;

/** The paper's two measures of a set of estimates. */
public final class Metrics {
    private Metrics() {}

    /** min ‖u ∓ v‖², summed term by term, since 2 − 2|uᵀv| cannot show an error below 1e-8. */
    public static double squaredError(double[] truth, double[] estimate) {
        double[] error = Vectors.plus(truth, Vectors.dot(truth, estimate) < 0 ? 1 : -1, estimate);
        return Vectors.dot(error, error);
    }

    /** E, from each vector's {@link #squaredError}; null when there are none. */
    public static @Nullable Double e(double[] squaredErrors) {
        return squaredErrors.length == 0
                ? null
                : Math.sqrt(Arrays.stream(squaredErrors).sum() / squaredErrors.length);
    }

    /** M = Σₖ λₖ / k. */
    public static double m(double[] values) {
        double sum = 0;
        for (int k = 0; k < values.length; k++) {
            sum += values[k] / (k + 1);
        }
        return sum;
    }
}
