package org.eigenpeel.engine;

import java.util.Arrays;
import java.util.function.IntFunction;
import java.util.function.IntToDoubleFunction;
import org.eigenpeel.solver.Reference;
import org.eigenpeel.solver.settings.Method;

/** The paper's listings, transcribed densely: each owner's deflated matrix is really formed. The step's sign is plus. */
final class Listings {
    private Listings() {}

    /** {@code sigma} gives the matrix of each step of the run, from 0; {@code eta} the size of an owner's own t-th step. */
    static double[][] run(
            Method method,
            double[][] start,
            int rounds,
            int localSteps,
            IntFunction<double[][]> sigma,
            IntToDoubleFunction eta) {
        double[][] v = start.clone();
        for (int round = 1; round <= rounds; round++) {
            double[][] before = v.clone();
            for (int k = 0; k < Math.min(round, v.length); k++) {
                for (int t = 0; t < localSteps; t++) {
                    double[] g =
                            gradient(method, sigma.apply((round - 1) * localSteps + t), Arrays.copyOf(before, k), v[k]);
                    double step = eta.applyAsDouble((round - 1 - k) * localSteps + t);
                    v[k] = Reference.unit(
                            switch (method) {
                                case POWER -> g;
                                case OJA ->
                                    Reference.plus(v[k], step, Reference.plus(g, -Reference.dot(v[k], g), v[k]));
                                default -> Reference.plus(v[k], step, g);
                            });
                }
            }
        }
        return v;
    }

    private static double[] gradient(Method method, double[][] sigma, double[][] lower, double[] x) {
        if (method != Method.EIGENGAME_ALPHA && method != Method.EIGENGAME_MU) {
            return Reference.times(deflated(sigma, lower), x);
        }
        double[] product = Reference.times(sigma, x);
        double[] g = product;
        for (double[] v : lower) {
            double[] image = Reference.times(sigma, v);
            double penalty = Reference.dot(v, product);
            g = method == Method.EIGENGAME_MU
                    ? Reference.plus(g, -penalty, v)
                    : Reference.plus(g, -penalty / Reference.dot(v, image), image);
        }
        return g;
    }

    static double[][] deflated(double[][] sigma, double[][] lower) {
        double[][] deflated = Reference.map(sigma, cell -> cell);
        for (double[] v : lower) {
            double value = Reference.dot(v, Reference.times(sigma, v));
            for (int i = 0; i < v.length; i++) {
                deflated[i] = Reference.plus(deflated[i], -value * v[i], v);
            }
        }
        return deflated;
    }
}
