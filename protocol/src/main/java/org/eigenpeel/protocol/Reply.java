package org.eigenpeel.protocol;

import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletionException;
import org.apache.pekko.actor.typed.ActorRef;
import org.eigenpeel.solver.BadInputException;
import org.eigenpeel.solver.method.GroupRoutine;
import org.eigenpeel.solver.method.Pair;
import org.eigenpeel.solver.method.Standing;
import org.eigenpeel.solver.moments.Moments;
import org.slf4j.LoggerFactory;

/** To the coordinator of an attempt. */
public sealed interface Reply {

    record Enlisted(Attempt attempt, int node, ActorRef<ShardCommand> shard, Capacity capacity)
            implements Reply, Message {}

    /** How far a pass over the input has come. */
    record RowsRead(Attempt attempt, int node, long rows) implements Reply, Message {}

    /** For each column, the count and the sum of the cells that are not missing; empty for a share with no rows. */
    record Counted(Attempt attempt, int pass, int node, long rows, long[] present, double[] sum)
            implements Reply, Message {}

    /**
     * What a node found in its rows.
     *
     * @param moments for a pipe of mini-batches, those of its first rows only
     * @param norm a bound on the size of a given matrix's eigenvalues; 0 for rows of data
     * @param bytesOnDisk what did not fit in memory
     */
    record Survey(
            Moments moments,
            double norm,
            long droppedRows,
            long bytesOnDisk,
            double readSeconds,
            double solveSeconds,
            List<String> notices) {}

    record Loaded(Attempt attempt, int pass, int node, Survey survey) implements Reply, Message {}

    record Launched(Run run, int node) implements Reply, Message {}

    /** A group's owners are subscribed to the topic. */
    record Joined(Run run, int group, ActorRef<GroupCommand> ref) implements Reply, Message {}

    /**
     * A group has finished a round.
     *
     * @param squaredErrors the distances to the truth, for the owners that were given one
     * @param products vectors multiplied in this run so far
     * @param steps the steps that the round had, which fall short only when a stream ends
     */
    record Report(
            Run run,
            int group,
            int round,
            List<Standing> standings,
            GroupRoutine.Outlook outlook,
            double[] squaredErrors,
            long products,
            int steps)
            implements Reply, Message {}

    /** A group's pairs; {@code seen} holds the moments of a stream's rows so far. */
    record Gathered(Run run, int group, int ticket, List<Pair> pairs, Moments seen) implements Reply, Message {}

    /** What a node sent to others, and what it read and dropped from a stream during the rounds. */
    record Accounted(Attempt attempt, int node, long bytesSent, double readSeconds, long droppedRows)
            implements Reply, Message {}

    /** Something failed, in a pass over the input or, with {@link #NO_PASS}, later. */
    record Fault(Attempt attempt, int pass, String message, boolean badInput) implements Reply, Message {
        public static final int NO_PASS = -1;

        public static Fault of(Attempt attempt, int pass, Throwable thrown) {
            Throwable cause =
                    thrown instanceof CompletionException && thrown.getCause() != null ? thrown.getCause() : thrown;
            if (cause instanceof BadInputException) {
                return new Fault(attempt, pass, String.valueOf(cause.getMessage()), true);
            }
            if (cause instanceof OutOfMemoryError) {
                return new Fault(
                        attempt, pass, "Out of memory (" + cause.getMessage() + "); raise --memory or lower -k", false);
            }
            if (!(cause instanceof CancellationException)) {
                LoggerFactory.getLogger(Fault.class).error("Job {} failed", attempt.job(), cause);
            }
            return new Fault(attempt, pass, cause.toString(), false);
        }
    }

    /** The coordinator's own messages. */
    non-sealed interface Local extends Reply {}
}
