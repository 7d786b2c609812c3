package org.eigenpeel.solver.method;

/**
 * Where an owner stands.
 *
 * @param value λ
 * @param residual ‖Σv − λv‖; under the default method, that of the deflated Σ
 * @param gradient the size of the deflated product g at the last step
 * @param deflatedResidual ‖g − (xᵀg)x‖ at the last step
 * @param squaredError the squared distance to the true eigenvector, or NaN when that is not known
 */
public record OwnerStatus(
        double value, double residual, double gradient, double deflatedResidual, State state, double squaredError) {

    /** How an owner's last step went. */
    public enum State {
        MOVING,
        /** The vector still overlaps the lower estimates, whatever its residual says. */
        OVERLAPPING,
        /** It would lock, once all below it have. */
        READY,
        LOCKED,
        /** A step left the range of a double. */
        OVERFLOWED
    }

    public boolean isLocked() {
        return state == State.LOCKED;
    }
}
