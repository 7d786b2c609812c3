package org.eigenpeel.server.queue;

import java.util.function.Function;
import org.eigenpeel.server.store.DataRoot;
import org.eigenpeel.server.store.Store;
import org.eigenpeel.solver.result.Solution;
import org.jspecify.annotations.Nullable;

/**
 * Where jobs lie, and the limits on them.
 *
 * @param report makes the HTML report of a result, in UTF-8
 */
public record QueueSettings(
        Store store,
        @Nullable DataRoot dataRoot,
        int maxQueued,
        int keepFinished,
        long maxUploadBytes,
        Function<Solution, byte[]> report) {}
