package org.eigenpeel.server.queue;

import java.util.List;
import org.eigenpeel.protocol.Capacity;

/** The members that are up, as the coordinator's node sees them. The reachable ones are in order of falling memory. */
record ClusterView(List<WorkerNode> reachable, List<WorkerNode> unreachable, Health health) {
    static final ClusterView LEAVING = new ClusterView(List.of(), List.of(), Health.LEAVING);

    enum Health {
        /** Attempts may start. */
        STEADY,
        /** Members are joining, and attempts wait for them. */
        GROWING,
        /** This side would be downed. It starts and stops nothing, since its own pause may be the cause. */
        CUT_OFF,
        /** This node is leaving, and stops its attempts. */
        LEAVING;

        boolean mayCoordinate() {
            return this == STEADY || this == GROWING;
        }
    }

    List<Capacity> capacities() {
        return reachable.stream().map(WorkerNode::capacity).toList();
    }
}
