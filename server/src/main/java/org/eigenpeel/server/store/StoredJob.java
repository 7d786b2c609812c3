package org.eigenpeel.server.store;

import org.jspecify.annotations.Nullable;

/** What the store holds on a job: its last attempt, the round of its checkpoint and, once it is over, its outcome. */
public record StoredJob(
        JobRecord accepted,
        int attempt,
        int round,
        @Nullable Outcome outcome) {}
