package org.eigenpeel.server.queue;

import org.eigenpeel.server.store.DataRoot;
import org.eigenpeel.server.store.Store;
import org.jspecify.annotations.Nullable;

/**
 * What the operator chose for the queue.
 *
 * @param expectedNodes a cluster that has just started waits a little for this many members
 */
public record QueueSettings(
        Store store, @Nullable DataRoot dataRoot, int maxQueued, int keepFinished, int expectedNodes) {}
