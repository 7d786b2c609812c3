package org.eigenpeel.solver.method;

/**
 * What the coordinator hands out for a round. Owners count from 0.
 *
 * @param opening the first round of a run, before which nothing was published
 * @param firstMoving owners below this are locked
 * @param firstWaiting owners from this on have not started
 * @param shift σ, the eigenvalue at which deflation parks a direction
 * @param negligible a residual below this is not worth a product
 */
public record Orders(int round, boolean opening, int firstMoving, int firstWaiting, double shift, double negligible) {
    public boolean moves(int owner) {
        return owner >= firstMoving && owner < firstWaiting;
    }
}
