package org.eigenpeel.solver.method;

import java.util.Arrays;
import java.util.function.Supplier;
import org.eigenpeel.solver.linalg.Vectors;
import org.eigenpeel.solver.settings.Method;
import org.nd4j.linalg.api.ndarray.INDArray;

/** One step of one of the paper's methods. The paper prints x − ηg in its listings; only x + ηg converges. */
interface UpdateRule {
    /** The lower owners' estimates: each vⱼ, λⱼ and Σvⱼ. */
    record Lower(INDArray vectors, double[] values, Supplier<INDArray> products) {}

    /** Turns g = Σx into the direction of the step, for the owners from {@code first} on. */
    default void deflate(Deflation deflation, INDArray g, INDArray x, INDArray product, Lower lower, int first) {
        deflation.deflate(g, x, lower.vectors(), lower.values(), lower.vectors(), first);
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
        public void deflate(Deflation deflation, INDArray g, INDArray x, INDArray product, Lower lower, int first) {
            double[] inverses = Arrays.stream(lower.values())
                    .map(value -> value == 0 ? 0 : 1 / value)
                    .toArray();
            deflation.deflate(
                    g, product, lower.vectors(), inverses, lower.products().get(), first);
        }

        @Override
        public double defaultStep() {
            return 10;
        }
    }

    /** g = Σx − Σⱼ (vⱼᵀΣx) vⱼ. */
    final class EigenGameMu implements UpdateRule {
        @Override
        public void deflate(Deflation deflation, INDArray g, INDArray x, INDArray product, Lower lower, int first) {
            double[] ones = Arrays.stream(lower.values()).map(value -> 1).toArray();
            deflation.deflate(g, product, lower.vectors(), ones, lower.vectors(), first);
        }

        @Override
        public double defaultStep() {
            return 100;
        }
    }
}
