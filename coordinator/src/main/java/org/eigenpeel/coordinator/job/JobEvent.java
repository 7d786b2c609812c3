package org.eigenpeel.coordinator.job;

import org.eigenpeel.solver.result.Checkpoint;
import org.eigenpeel.solver.result.RoundRecord;
import org.eigenpeel.solver.result.RowScores;
import org.eigenpeel.solver.result.Solution;

/** What an attempt tells whoever started it. The last event is {@link Finished} or {@link Failed}. */
public sealed interface JobEvent {
    /** A line for the user: the plan, a column set aside, a hint. */
    record Notice(String text) implements JobEvent {}

    /** Rows are being read; {@code expected} is a guess, or 0. */
    record Reading(long rows, long expected) implements JobEvent {}

    /**
     * A round is over. Of the job's {@code owners}, the first {@code locked} are locked, the others that have a residual
     * are moving, and the rest are waiting.
     *
     * @param fraction a guess at how much of the way to the end is done, from 0 to 1
     */
    record Progress(RoundRecord round, double fraction, int locked, int owners) implements JobEvent {}

    /** A state worth saving. */
    record Checkpointed(Checkpoint checkpoint) implements JobEvent {}

    /** Comes just before {@link Finished}, if an open table was read by columns. */
    record Scored(RowScores scores) implements JobEvent {}

    record Finished(Solution solution) implements JobEvent {}

    /** The job cannot be done; {@code badInput} when its options or data are the cause. */
    record Failed(String message, boolean badInput) implements JobEvent {}
}
