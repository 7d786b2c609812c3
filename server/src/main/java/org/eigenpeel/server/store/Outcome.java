package org.eigenpeel.server.store;

import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.List;
import org.eigenpeel.protocol.http.JobState;
import org.jspecify.annotations.Nullable;

/** How a job ended. A result is read only from the attempt named here. A stored outcome may lack both times. */
public record Outcome(
        int formatVersion,
        JobState state,
        int attempt,
        int round,
        List<String> notices,
        @Nullable String error,
        boolean badInput,
        @Nullable String started,
        @Nullable String ended) {
    public static Outcome of(
            JobState state, int attempt, int round, List<String> notices, @Nullable String started, Instant ended) {
        return new Outcome(
                StoreFiles.FORMAT_VERSION,
                state,
                attempt,
                round,
                List.copyOf(notices),
                null,
                false,
                started,
                time(ended));
    }

    public static String time(Instant instant) {
        return instant.truncatedTo(ChronoUnit.SECONDS).toString();
    }

    public Outcome failed(String reason, boolean onItsInput) {
        return new Outcome(formatVersion, JobState.FAILED, attempt, round, notices, reason, onItsInput, started, ended);
    }
}
