package org.eigenpeel.solver.method;

import org.eigenpeel.solver.linalg.Blas;
import org.eigenpeel.solver.result.Eigenpairs;

/** An owner whose group hands it a Ritz vector. It turns the deflated product into its residual, and decides when to lock. */
final class RitzOwner implements OwnerState {

    /** The longest projection on the lower estimates with which a vector still counts as new. */
    static final double MOST_OVERLAP = Eigenpairs.NEARLY_ORTHOGONAL / 2;

    private static final int STALLED_STEPS = 12;

    private double value;
    private double residual;
    private OwnerStatus.State state = OwnerStatus.State.MOVING;
    private double lastHalved = Double.MAX_VALUE;
    private int stepsSinceHalved;

    /** Leaves the residual g − (xᵀg)x in g. */
    @Override
    public OwnerStatus step(OwnerTask.Step step) {
        value = Blas.dot(step.x(), step.g());
        Blas.add(step.g(), -value, step.x());
        residual = Math.sqrt(Blas.dot(step.g(), step.g()));
        if (residual < lastHalved / 2 || residual > 10 * lastHalved) {
            lastHalved = residual;
            stepsSinceHalved = 0;
        }
        // Rounding can keep a residual above the lock's stricter goal for good, which would hold up every later owner.
        boolean stalled = ++stepsSinceHalved > STALLED_STEPS;
        double goal =
                stalled ? step.spectrum().goals().of(value) : step.spectrum().lockGoal(value);
        if (step.overlap() > MOST_OVERLAP) {
            state = OwnerStatus.State.OVERLAPPING;
        } else {
            state = residual <= goal ? OwnerStatus.State.READY : OwnerStatus.State.MOVING;
        }
        return status();
    }

    @Override
    public OwnerStatus finish(OwnerTask.Publish end) {
        if (end.product() != null) {
            value = Blas.dot(end.x(), end.product());
        }
        if (end.mayLock() && state == OwnerStatus.State.READY) {
            state = OwnerStatus.State.LOCKED;
        }
        return status();
    }

    private OwnerStatus status() {
        return new OwnerStatus(value, residual, Math.hypot(value, residual), residual, state, Double.NaN);
    }
}
