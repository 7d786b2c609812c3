package org.eigenpeel.solver.result;

import java.util.List;
import java.util.function.UnaryOperator;

/**
 * How a job went, as opposed to what it found.
 *
 * @param plan the one line that says which operator and layout were picked
 * @param notices what the user was told on the way
 * @param bytesSent the serialized size of the job's messages between nodes
 * @param bytesSentMax the most that any one node sent
 */
public record RunFacts(
        int rounds,
        int groups,
        int nodes,
        long bytesSent,
        long bytesSentMax,
        double readSeconds,
        double solveSeconds,
        double totalSeconds,
        String plan,
        List<String> notices,
        List<RoundRecord> history) {

    public RunFacts withTotalSeconds(double seconds) {
        return new RunFacts(
                rounds,
                groups,
                nodes,
                bytesSent,
                bytesSentMax,
                readSeconds,
                solveSeconds,
                seconds,
                plan,
                notices,
                history);
    }

    /** With the plan and the notices reworded. */
    public RunFacts withTexts(UnaryOperator<String> change) {
        return new RunFacts(
                rounds,
                groups,
                nodes,
                bytesSent,
                bytesSentMax,
                readSeconds,
                solveSeconds,
                totalSeconds,
                change.apply(plan),
                notices.stream().map(change).toList(),
                history);
    }
}
