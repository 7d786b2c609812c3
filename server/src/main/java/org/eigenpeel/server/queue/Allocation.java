package org.eigenpeel.server.queue;

import java.util.List;

/**
 * Where an attempt runs.
 *
 * @param parts sixteenths of each node's memory
 * @param extra whether it is a small job, let in although that memory was not free
 */
record Allocation(List<WorkerNode> nodes, int parts, boolean extra) {
    int reservedParts() {
        return extra ? 0 : parts;
    }
}
