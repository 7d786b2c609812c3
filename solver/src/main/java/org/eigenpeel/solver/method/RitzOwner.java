package org.eigenpeel.solver.method;

import org.eigenpeel.solver.linalg.Vectors;
import org.jspecify.annotations.Nullable;

/** An owner whose group hands it a Ritz vector. It deflates that vector's product and hands back the residual. */
final class RitzOwner implements OwnerRoutine {
    private final @Nullable Deflation deflation;
    private Pair pair;
    private double[] direction;
    private double pull;

    /** With no {@code deflation} it hands back nothing: a stream's summary finds its own directions. */
    RitzOwner(double[] start, @Nullable Deflation deflation) {
        this.deflation = deflation;
        pair = new Pair(start, new double[start.length]);
        direction = start;
    }

    @Override
    public double @Nullable [] handIn(Turn turn) {
        boolean worthwhile = turn.moves()
                && deflation != null
                && Vectors.norm(direction) > turn.orders().negligible();
        return turn.orders().opening() || worthwhile ? direction : null;
    }

    @Override
    public void take(Pair ritz, Turn turn) {
        pair = ritz;
        if (deflation != null) {
            double[] g = deflation.deflate(ritz, turn.lower(), turn.orders().shift());
            pull = Vectors.norm(g);
            direction = Vectors.reject(g, ritz.x());
        }
    }

    @Override
    public Pair pair() {
        return pair;
    }

    @Override
    public Standing standing() {
        return new Standing(pair.value(), pair.residual(), pull, Vectors.norm(direction), false);
    }
}
