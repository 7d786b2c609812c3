package org.eigenpeel.protocol;

import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletionException;
import org.apache.pekko.actor.typed.ActorRef;
import org.eigenpeel.solver.BadInputException;
import org.eigenpeel.solver.method.GroupReport;
import org.eigenpeel.solver.method.LongVectors;
import org.eigenpeel.solver.method.Pairs;
import org.eigenpeel.solver.moments.Moments;
import org.eigenpeel.solver.moments.Rounding;
import org.eigenpeel.solver.operator.SymmetryCheck;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;

/** To the coordinator of an attempt. */
public sealed interface Reply {

    /** {@code topic} names the node's own topic. */
    record Enlisted(Attempt attempt, int node, ActorRef<ShardCommand> shard, String topic, Capacity capacity)
            implements Reply, Message {}

    /** How far a pass over the input has come. */
    record RowsRead(int node, long rows) implements Reply, Message {}

    /** For each column, the count, weighted sum and weight of the cells that are not missing; empty for a share with no rows. */
    record Counted(int pass, int node, long rows, long[] present, double[] sum, double[] mass)
            implements Reply, Message {}

    /** How a pass over some rows went. */
    record Reading(long droppedRows, List<String> notices, double readSeconds, double solveSeconds) {
        public static final Reading NONE = new Reading(0, List.of(), 0, 0);
    }

    /**
     * What a node found in its share.
     *
     * @param moments for a pipe of mini-batches, those of its first rows only
     * @param symmetry null unless the input is a matrix
     * @param filled the cells of each column that took its mean, when the share is of columns
     */
    record Survey(
            Moments moments,
            Rounding rounding,
            SymmetryCheck.@Nullable Findings symmetry,
            int[] filled,
            Reading reading) {

        public Survey(Moments moments, SymmetryCheck.@Nullable Findings symmetry, int[] filled, Reading reading) {
            this(moments, Rounding.NONE, symmetry, filled, reading);
        }
    }

    record Loaded(int pass, int node, Survey survey) implements Reply, Message {}

    record Launched(Run run, int node) implements Reply, Message {}

    /** A group has subscribed to its node's topic. */
    record Joined(Run run, int group, ActorRef<GroupCommand> ref) implements Reply, Message {}

    /** A group has finished a round. */
    record Report(Run run, int group, GroupReport report) implements Reply, Message {}

    /** A group's pairs; {@code seen} holds the moments of a stream's rows so far. */
    record Gathered(Run run, int group, int ticket, Pairs pairs, Moments seen) implements Reply, Message {}

    record Lengthened(LongVectors vectors) implements Reply, Message {}

    /** What a node sent to others, and what it read from a stream during the rounds. */
    record Accounted(int node, long bytesSent, Reading stream) implements Reply, Message {}

    /** Something failed, in a pass over the input or, with {@link #NO_PASS}, later. */
    record Fault(Attempt attempt, int pass, String message, boolean badInput) implements Reply, Message {

        public static final int NO_PASS = -1;

        public static Fault of(Attempt attempt, int pass, Throwable thrown) {
            Throwable cause = thrown;
            while (cause instanceof CompletionException && cause.getCause() != null) {
                cause = cause.getCause();
            }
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
