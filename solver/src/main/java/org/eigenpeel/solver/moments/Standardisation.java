package org.eigenpeel.solver.moments;

import java.util.function.IntFunction;
import org.eigenpeel.solver.BadInputException;
import org.eigenpeel.solver.linalg.Vectors;
import org.eigenpeel.solver.settings.SolverSettings;

/**
 * How rows are centred and scaled: y becomes (y − mean − meanRest)·weight, column by column.
 *
 * @param divisor what turns their scatter into Σ
 * @param mean zeros when the mean is left in
 * @param meanRest what rounding took from the mean
 * @param weight 0 for a column that has nothing to give
 * @param mostlyFilled see {@link Moments#isMostlyFilled}
 * @param trace the total variance afterwards
 */
public record Standardisation(
        long rows,
        double divisor,
        double[] mean,
        double[] meanRest,
        double[] weight,
        boolean[] mostlyFilled,
        double trace) {

    // Below this a variance has lost digits to underflow.
    private static final double SMALLEST_VARIANCE = 1e-290;

    /** Refuses rows whose variances a double cannot hold; {@code name} names the columns for that. */
    public static Standardisation of(Moments moments, Scaling scaling, IntFunction<String> name) {
        SolverSettings settings = scaling.settings();
        double[] mean = moments.mean();
        double[] rest = new double[mean.length];
        double[] weight = new double[mean.length];
        boolean[] filled = new boolean[mean.length];
        double divisor = moments.divisor();
        double trace = 0;
        boolean anyWeight = false;
        for (int j = 0; j < mean.length; j++) {
            double variance = moments.squares()[j] / divisor;
            double meanSquare =
                    settings.center() ? variance : variance + mean[j] * mean[j] * (moments.mass() / divisor);
            if (!Double.isFinite(meanSquare)) {
                throw outOfRange("column " + name.apply(j), "large");
            }
            if (settings.genotypeScale()
                    && (mean[j] < 0 || moments.squares()[j] / moments.mass() > mean[j] * (2 - mean[j]) + 1e-9)) {
                throw new BadInputException("--genotype-scale needs allele counts from 0 to 2, and column "
                        + name.apply(j) + " has others; if they stand for missing calls, pass them to --missing-value");
            }
            weight[j] = scaling.weight(j, mean[j], variance, moments.varies()[j]);
            if (settings.scale() && weight[j] > 0 && variance < SMALLEST_VARIANCE) {
                throw outOfRange("column " + name.apply(j), "small");
            }
            rest[j] = settings.center() ? (moments.origin()[j] - mean[j]) + moments.offset()[j] : 0;
            filled[j] = moments.isMostlyFilled(j);
            anyWeight |= weight[j] > 0;
            trace += meanSquare * weight[j] * weight[j];
        }
        if (!Double.isFinite(trace * divisor) || (anyWeight && trace < SMALLEST_VARIANCE)) {
            throw outOfRange("the data", trace > 1 ? "large" : "small");
        }
        return new Standardisation(
                moments.rows(),
                divisor,
                settings.center() ? mean : new double[mean.length],
                rest,
                weight,
                filled,
                trace);
    }

    private static BadInputException outOfRange(String what, String how) {
        return new BadInputException("The values of " + what + " are too " + how
                + " for a double to hold their squares; rescale them to between 1e-140 and 1e140");
    }

    /** What each column is divided by. One that has no weight gets 1, which keeps later division safe. */
    public double[] scale() {
        double[] scale = new double[weight.length];
        for (int j = 0; j < scale.length; j++) {
            scale[j] = weight[j] == 0 ? 1 : 1 / weight[j];
        }
        return scale;
    }

    /** What to take from sparse cells: only the means that would cancel digits later. Their columns are mostly filled. */
    public double[] sparseShift() {
        double[] shift = new double[mean.length];
        for (int j = 0; j < shift.length; j++) {
            shift[j] = mostlyFilled[j] ? mean[j] : 0;
        }
        return shift;
    }

    /** Σ's diagonal, given the moments that this was made from. */
    public double[] variances(Moments moments) {
        double[] variances = distanceTo(moments);
        double[] squares = moments.squares();
        double mass = moments.mass();
        for (int j = 0; j < variances.length; j++) {
            variances[j] = (squares[j] + mass * (variances[j] * variances[j])) / divisor * weight[j] * weight[j];
        }
        return variances;
    }

    /** The mean of some rows less the one that is subtracted. */
    double[] distanceTo(Moments some) {
        return Vectors.plus(Vectors.plus(some.origin(), -1, mean), 1, Vectors.plus(some.offset(), -1, meanRest));
    }

    /** The factor on each standardised cell that makes their scatter Σ over {@code unit}. */
    public double cellFactor(double unit) {
        return 1 / Math.sqrt(divisor) / Math.sqrt(unit);
    }
}
