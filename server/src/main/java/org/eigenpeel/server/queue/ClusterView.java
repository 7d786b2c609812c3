package org.eigenpeel.server.queue;

import java.util.List;

/**
 * The cluster as the coordinator's node sees it.
 *
 * @param <W> a worker
 * @param workers one for each member that is up, reachable or not
 */
record ClusterView<W>(List<W> workers, Health health) {
    enum Health {
        /** Attempts may start. */
        STEADY,
        /** Members are on their way in. */
        GROWING,
        /** Some members do not answer, but this side will outlive them. */
        SUSPECT,
        /** This node is leaving, or on a side that may be downed; it must do nothing. */
        OUT
    }
}
