package org.eigenpeel.solver.method;

import java.util.Arrays;
import org.eigenpeel.solver.linalg.Vectors;
import org.eigenpeel.solver.result.Goals;
import org.eigenpeel.solver.settings.Which;

/**
 * What is known so far of the eigenvalues, and the thresholds that follow from it.
 *
 * @param tolerance the relative residual that the owners work to
 * @param largest the largest wanted eigenvalue in size
 * @param smallest the smallest one in size
 * @param lowest the lowest eigenvalue seen, wanted or not, or 0 if that is lower
 */
public record Spectrum(double tolerance, double largest, double smallest, double lowest, Which which) {

    static final Spectrum NONE = unknown(0, Which.LARGEST);

    public static Spectrum unknown(double tolerance, Which which) {
        return new Spectrum(tolerance, 0, Double.MAX_VALUE, 0, which);
    }

    /** The same with the tolerance divided by {@code factor}. */
    public Spectrum stricter(double factor) {
        return new Spectrum(tolerance / factor, largest, smallest, lowest, which);
    }

    public Spectrum with(double[] wanted, double lowestSeen) {
        return new Spectrum(
                tolerance,
                Math.max(largest, Vectors.largest(wanted)),
                Arrays.stream(wanted).map(Math::abs).reduce(smallest, Math::min),
                Math.min(lowest, lowestSeen),
                which);
    }

    /**
     * σ, at which deflation parks a direction. It has to be clear of the wanted values, even those at 0 or below. By magnitude
     * it lies near 0, as beyond the lowest value the parked directions would hide that end of the spectrum, and at no round
     * share of the largest, which an eigenvalue might equal.
     */
    public double shift() {
        double margin = 0.001 * (largest < Math.ulp(1.0) ? 1 : largest);
        return which == Which.MAGNITUDE ? -margin / Math.sqrt(2) : 1.5 * lowest - margin;
    }

    public Goals goals() {
        return new Goals(tolerance, Math.max(largest, -shift() / 1.5));
    }

    /**
     * The residual at which an owner may lock. It leaves room for the last rotation, which can add residuals up. A locked
     * residual r also adds about r²/|σ| to every later one, which has to stay below the tightest goal.
     */
    double lockGoal(double value) {
        Goals goals = goals();
        return Math.max(goals.floor() / 4, Math.min(goals.of(value) / 3, Math.sqrt(goals.of(smallest) * -shift()) / 4));
    }
}
