package org.eigenpeel.solver.moments;

import static java.util.Objects.requireNonNull;

import java.util.Arrays;
import org.eigenpeel.solver.BadInputException;
import org.eigenpeel.solver.linalg.Vectors;
import org.eigenpeel.solver.rows.Shape;
import org.eigenpeel.solver.settings.SolverSettings;

/**
 * How rows are centred and scaled: y becomes (y − mean)·weight, column by column.
 *
 * @param mean zeros when the mean is left in
 * @param weight one over the standard deviation, or 1 when not scaling; 0 for a column that has nothing to give
 * @param trace the total variance afterwards
 */
public record Standardisation(long rows, double[] mean, double[] weight, double trace) {
    // Below this a variance has lost digits to underflow.
    private static final double SMALLEST_VARIANCE = 1e-290;

    /** Refuses rows whose variances a double cannot hold; {@code shape} names the columns for that. */
    public static Standardisation of(Moments moments, SolverSettings settings, Shape shape) {
        double[] mean = moments.mean();
        double[] weight = new double[mean.length];
        double divisor = Math.max(1, moments.rows() - 1);
        double trace = 0;
        boolean anyWeight = false;
        for (int j = 0; j < mean.length; j++) {
            double variance = moments.squares()[j] / divisor;
            double meanSquare =
                    settings.center() ? variance : variance + mean[j] * mean[j] * (moments.rows() / divisor);
            if (!Double.isFinite(meanSquare)) {
                throw outOfRange("column " + shape.nameOf(j), "large");
            } else if (!settings.scale()) {
                weight[j] = moments.varies()[j] || (!settings.center() && mean[j] != 0) ? 1 : 0;
            } else if (moments.varies()[j]) {
                if (variance < SMALLEST_VARIANCE) {
                    throw outOfRange("column " + shape.nameOf(j), "small");
                }
                weight[j] = 1 / Math.sqrt(variance);
            }
            anyWeight |= weight[j] > 0;
            trace += meanSquare * weight[j] * weight[j];
        }
        if (!Double.isFinite(trace * divisor) || (anyWeight && trace < SMALLEST_VARIANCE)) {
            throw outOfRange("the data", trace > 1 ? "large" : "small");
        }
        return new Standardisation(moments.rows(), settings.center() ? mean : new double[mean.length], weight, trace);
    }

    private static BadInputException outOfRange(String what, String how) {
        return new BadInputException("The values of " + what + " are too " + how
                + " for a double to hold their squares; rescale them to between 1e-140 and 1e140");
    }

    /** What each column is divided by. One that has no weight gets 1, which keeps later division safe. */
    public double[] scale() {
        return Arrays.stream(weight).map(factor -> factor == 0 ? 1 : 1 / factor).toArray();
    }

    /** The covariance of the standardised rows, packed as in {@link Moments}, which must hold their scatter. */
    public double[] covariance(Moments moments) {
        double[] packed = requireNonNull(moments.scatter()).clone();
        Moments.addOuter(packed, (double) rows, Vectors.plus(moments.mean(), -1, mean));
        for (int j = 0, at = 0; j < mean.length; j++) {
            double factor = weight[j] / (rows - 1);
            for (int i = j; i < mean.length; i++, at++) {
                packed[at] = packed[at] * factor * weight[i];
            }
        }
        return packed;
    }
}
