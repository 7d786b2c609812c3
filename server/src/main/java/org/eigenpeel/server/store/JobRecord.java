package org.eigenpeel.server.store;

import static java.util.Objects.requireNonNull;

import java.time.Instant;
import java.time.temporal.ChronoUnit;
import org.eigenpeel.protocol.http.JobRequest;

/** A job as it was accepted; jobs run in the order of {@code sequence}. */
public record JobRecord(int formatVersion, String id, long sequence, String submitted, JobRequest request) {
    public JobRecord {
        // A damaged file may lack either.
        requireNonNull(id);
        requireNonNull(request);
    }

    public static JobRecord of(String id, long sequence, Instant submitted, JobRequest request) {
        return new JobRecord(
                StoreFiles.FORMAT_VERSION,
                id,
                sequence,
                submitted.truncatedTo(ChronoUnit.SECONDS).toString(),
                request);
    }
}
