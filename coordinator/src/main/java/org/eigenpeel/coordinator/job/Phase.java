package org.eigenpeel.coordinator.job;

import org.eigenpeel.protocol.Reply;
import org.jspecify.annotations.Nullable;

/** A stretch of an attempt in which the coordinator asks the nodes for one thing and waits for their answers. */
interface Phase {
    /** Sends every request that has no answer yet. It is called on entering the phase, and again after a silence. */
    void ask();

    /** Returns this phase, the next one, or null when the attempt is over. A reply that is not awaited changes nothing. */
    @Nullable
    Phase on(Reply reply);

    /** Called about four times a second. */
    default void tick() {}
}
