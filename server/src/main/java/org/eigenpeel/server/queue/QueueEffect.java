package org.eigenpeel.server.queue;

import java.util.List;
import org.eigenpeel.server.store.JobRecord;
import org.eigenpeel.server.store.Outcome;
import org.eigenpeel.solver.result.Checkpoint;
import org.eigenpeel.solver.result.Solution;
import org.jspecify.annotations.Nullable;

/** What the {@link JobQueue} wants done. Work on the store is done in this order. */
sealed interface QueueEffect<W> {
    /** Claim the attempt in the store, and answer with {@link JobQueue#begun} or a failure. */
    record Begin<W>(JobRecord job, int attempt) implements QueueEffect<W> {}

    /** Start the attempt that was just begun. */
    record Run<W>(List<W> workers) implements QueueEffect<W> {}

    /** Stop the attempt that is running. */
    record Stop<W>() implements QueueEffect<W> {}

    /** Answer with {@link JobQueue#saved}. */
    record Save<W>(String id, int attempt, Checkpoint checkpoint) implements QueueEffect<W> {}

    /** Write the outcome, after the result if there is one, and answer with {@link JobQueue#ended}. */
    record End<W>(String id, Outcome outcome, @Nullable Solution result) implements QueueEffect<W> {}

    /** Delete an old job and its result. */
    record Forget<W>(String id) implements QueueEffect<W> {}
}
