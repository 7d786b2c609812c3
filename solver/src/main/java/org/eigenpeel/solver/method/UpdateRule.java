package org.eigenpeel.solver.method;

import java.util.List;
import org.eigenpeel.solver.linalg.Vectors;
import org.eigenpeel.solver.settings.Method;

/** One step of one of the paper's methods. The paper prints x − ηg in its listings; only x + ηg converges. */
interface UpdateRule {
    /** The direction g, from the owner's pair and the lower owners' estimates. */
    default double[] gradient(Pair pair, List<Estimate> lower, Deflation deflation) {
        return deflation.deflate(pair, lower, 0);
    }

    /** The next vector, before it is normalised. */
    default double[] next(double[] x, double[] g, double eta) {
        return Vectors.plus(x, eta, g);
    }

    /** η·λ when the user gives no step size. */
    double defaultStep();

    static UpdateRule of(Method method) {
        return switch (method) {
            case POWER -> new Power();
            case HEBB -> new Hebb();
            case OJA -> new Oja();
            case EIGENGAME_ALPHA -> new EigenGameAlpha();
            case EIGENGAME_MU -> new EigenGameMu();
            case DAVIDSON, INCREMENTAL -> throw new IllegalArgumentException(method + " has no update rule");
        };
    }

    /** x ← g. */
    final class Power implements UpdateRule {
        @Override
        public double[] next(double[] x, double[] g, double eta) {
            return g;
        }

        @Override
        public double defaultStep() {
            return 1;
        }
    }

    /** x ← x + ηg. */
    final class Hebb implements UpdateRule {
        @Override
        public double defaultStep() {
            return 10;
        }
    }

    /** x ← x + η(g − (xᵀg)x). It overshoots once ηλ passes 2. */
    final class Oja implements UpdateRule {
        @Override
        public double[] next(double[] x, double[] g, double eta) {
            return Vectors.plus(x, eta, Vectors.reject(g, x));
        }

        @Override
        public double defaultStep() {
            return 1;
        }
    }

    /** g = Σx − Σⱼ (vⱼᵀΣx / vⱼᵀΣvⱼ) Σvⱼ. */
    final class EigenGameAlpha implements UpdateRule {
        @Override
        public double[] gradient(Pair pair, List<Estimate> lower, Deflation deflation) {
            double[] penalties = deflation.overlaps(lower, pair.product());
            for (int j = 0; j < penalties.length; j++) {
                double value = lower.get(j).value();
                penalties[j] = value == 0 ? 0 : penalties[j] / value;
            }
            return deflation.lessProducts(pair.product(), lower, penalties);
        }

        @Override
        public double defaultStep() {
            return 10;
        }
    }

    /** g = Σx − Σⱼ (vⱼᵀΣx) vⱼ. */
    final class EigenGameMu implements UpdateRule {
        @Override
        public double[] gradient(Pair pair, List<Estimate> lower, Deflation deflation) {
            return deflation.lessVectors(pair.product(), lower, deflation.overlaps(lower, pair.product()));
        }

        @Override
        public double defaultStep() {
            return 100;
        }
    }
}
