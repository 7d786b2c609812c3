package org.eigenpeel.solver.method;

import org.eigenpeel.solver.linalg.Tile;
import org.jspecify.annotations.Nullable;

/** What a group asks of an owner. The tiles are the owner's columns of the group's arrays, and its own until it answers. */
public sealed interface OwnerTask {

    int owner();

    /**
     * Apply the update rule.
     *
     * @param value xᵀΣx
     * @param g the deflated product, which the owner may overwrite
     * @param overlap the length of x's projection on the lower estimates, where the group knows it
     */
    record Step(int owner, Tile x, double value, Tile g, double overlap, Spectrum spectrum) implements OwnerTask {}

    /**
     * End the round, and publish x.
     *
     * @param product Σx, or null if the last step has measured x already
     * @param mayLock whether all lower owners lock, and the group is willing to rotate its basis for it
     */
    record Publish(int owner, int round, Tile x, @Nullable Tile product, boolean mayLock) implements OwnerTask {}

    /** Both at once, where the group has nothing to decide in between. */
    record StepAndPublish(Step step, Publish end) implements OwnerTask {
        @Override
        public int owner() {
            return step.owner();
        }
    }
}
