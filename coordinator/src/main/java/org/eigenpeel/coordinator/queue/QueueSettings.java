package org.eigenpeel.coordinator.queue;

import org.eigenpeel.coordinator.store.DataRoot;
import org.eigenpeel.coordinator.store.Store;
import org.jspecify.annotations.Nullable;

/**
 * What the operator chose for the queue.
 *
 * @param expectedNodes a cluster that has just started waits a little for this many members
 */
public record QueueSettings(
        Store store, @Nullable DataRoot dataRoot, int maxQueued, int keepFinished, int expectedNodes) {}
