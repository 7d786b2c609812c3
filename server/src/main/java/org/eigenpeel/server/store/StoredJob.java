package org.eigenpeel.server.store;

import java.time.Instant;
import org.jspecify.annotations.Nullable;

/**
 * What the store holds on a job.
 *
 * @param round that of its checkpoint
 * @param savedBy the attempt that wrote that checkpoint, or 0
 */
public record StoredJob(
        JobRecord accepted,
        int attempt,
        int round,
        int savedBy,
        @Nullable Instant started,
        @Nullable Outcome outcome) {}
