package org.eigenpeel.server.store;

import java.util.List;
import org.eigenpeel.protocol.http.JobState;
import org.jspecify.annotations.Nullable;

/** How a job ended. A result is read only from the attempt named here. */
public record Outcome(
        int formatVersion,
        JobState state,
        int attempt,
        int round,
        List<String> notices,
        @Nullable String error,
        boolean badInput) {
    public static Outcome of(JobState state, int attempt, int round, List<String> notices) {
        return new Outcome(StoreFiles.FORMAT_VERSION, state, attempt, round, List.copyOf(notices), null, false);
    }

    public Outcome failed(String reason, boolean onItsInput) {
        return new Outcome(formatVersion, JobState.FAILED, attempt, round, notices, reason, onItsInput);
    }
}
