package org.eigenpeel.server.queue;

import java.util.List;
import org.eigenpeel.protocol.Capacity;
import org.eigenpeel.server.store.JobRecord;
import org.eigenpeel.server.store.Outcome;
import org.eigenpeel.solver.result.Checkpoint;
import org.eigenpeel.solver.result.Solution;
import org.jspecify.annotations.Nullable;

/** What the {@link JobQueue} wants done. One job's work on the store is done in order. */
sealed interface QueueEffect {
    /** Find the job's demand, and answer with {@link JobQueue#sized} or {@link JobQueue#notSized}. */
    record Size(JobRecord job, List<Capacity> cluster) implements QueueEffect {}

    /** Claim the attempt in the store, and answer with {@link JobQueue#begun} or a failure. */
    record Begin(JobRecord job, int attempt) implements QueueEffect {}

    /** Stop the job's attempt, if one is running. */
    record Stop(String id) implements QueueEffect {}

    /** Answer with {@link JobQueue#saved}. */
    record Save(String id, int attempt, Checkpoint checkpoint) implements QueueEffect {}

    /** Write the result, if there is one, and then the outcome. Answer with {@link JobQueue#ended} or a failure. */
    record End(String id, Outcome outcome, @Nullable Solution result) implements QueueEffect {}

    /** Delete an old job and its result. */
    record Forget(String id) implements QueueEffect {}
}
