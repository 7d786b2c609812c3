package org.eigenpeel.protocol.http;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What is known of a job.
 *
 * @param attempt 0 until the job starts, and one more at each restart, such as after the loss of a node
 * @param input the name of its first input
 * @param progress null unless an attempt is under way and has reported
 * @param badInput whether the job failed on its options or data
 * @param queuePosition from 1, among the jobs that wait to start or to start again; otherwise null
 * @param waitingFor what holds the job up, in words that follow "waiting for"; otherwise null
 * @param nodes the addresses of the nodes that it runs on
 * @param memoryShare the share of their memory that is set aside for it
 */
public record JobStatus(
        String id,
        JobState state,
        int round,
        int attempt,
        String input,
        String submitted,
        @Nullable Progress progress,
        List<String> notices,
        @Nullable String error,
        boolean badInput,
        @Nullable String started,
        @Nullable String ended,
        @Nullable Integer queuePosition,
        @Nullable String waitingFor,
        List<String> nodes,
        double memoryShare) {

    /** How far the attempt is: reading rows, or else at the end of a round. */
    public record Progress(
            @Nullable Reading reading, @Nullable Solving solving) {}

    /** Rows read so far; {@code expectedRows} is a guess, or 0. */
    public record Reading(long rows, long expectedRows) {}

    /** The last round. What was not measured is null. */
    public record Solving(
            double fraction,
            double seconds,
            long products,
            @Nullable Double worstResidual,
            @Nullable Double metricM,
            @Nullable Double metricE,
            @Nullable Owners owners,
            List<Residual> history) {}

    /** How many owners are in each state. The locked ones come first and the waiting ones last. */
    public record Owners(int locked, int moving, int waiting) {}

    /** The worst residual of a round. A long history keeps only every second, fourth or further round. */
    public record Residual(int round, double worst) {}

    /** The line of a list of jobs, which leaves out what may be long. */
    public record Summary(String id, JobState state, int round, String input, String submitted) {}
}
