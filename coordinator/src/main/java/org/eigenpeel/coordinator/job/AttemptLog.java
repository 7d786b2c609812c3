package org.eigenpeel.coordinator.job;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import org.eigenpeel.coordinator.plan.Plan;
import org.eigenpeel.coordinator.rounds.Board;
import org.eigenpeel.solver.method.Pair;
import org.eigenpeel.solver.result.Checkpoint;
import org.eigenpeel.solver.result.Metrics;
import org.eigenpeel.solver.result.RoundRecord;
import org.eigenpeel.solver.result.RunFacts;

/** An attempt's notices, history and times. Here the operator's units turn back into the user's. */
final class AttemptLog {
    private final AttemptSetup setup;
    private final long startedAt;
    private final List<String> notices = new ArrayList<>();
    private final List<RoundRecord> history = new ArrayList<>();
    private double readSeconds;
    private double solveSeconds;
    private long solvingSince;
    private double secondsBefore;
    private long productsBefore;

    AttemptLog(AttemptSetup setup, long startedAt) {
        this.setup = setup;
        this.startedAt = startedAt;
        if (setup.resumeFrom() != null) {
            history.addAll(setup.resumeFrom().history());
            secondsBefore =
                    history.isEmpty() ? 0 : history.get(history.size() - 1).seconds();
        }
    }

    void notice(String text) {
        notices.add(text);
        setup.tell(new JobEvent.Notice(text));
    }

    void noticeDropped(long rows) {
        if (rows > 0) {
            notice(String.format(Locale.ROOT, "Dropped %,d row%s with missing cells.", rows, rows == 1 ? "" : "s"));
        }
    }

    void addSeconds(double read, double solve) {
        readSeconds += read;
        solveSeconds += solve;
    }

    void startSolving() {
        solvingSince = System.nanoTime();
    }

    void stopSolving() {
        solveSeconds += secondsSince(solvingSince);
    }

    /** Groups count their products from zero in each run. */
    void startRun() {
        productsBefore = history.isEmpty() ? 0 : history.get(history.size() - 1).products();
    }

    void played(Board board, double unit, double fraction) {
        double[] residuals = setup.settings().batch() != null
                ? new double[0]
                : board.standings().stream()
                        .mapToDouble(owner -> owner.residual() * unit)
                        .toArray();
        RoundRecord round = new RoundRecord(
                board.round(),
                secondsBefore + secondsSince(solvingSince),
                productsBefore + board.products(),
                residuals,
                Metrics.m(board.values()) * unit,
                Metrics.e(board.squaredErrors()));
        history.add(round);
        setup.tell(new JobEvent.Progress(round, fraction, 0, 0));
    }

    void save(int round, List<Pair> pairs) {
        List<RoundRecord> soFar =
                history.stream().filter(played -> played.round() <= round).toList();
        setup.tell(new JobEvent.Checkpointed(
                new Checkpoint(round, pairs.stream().map(Pair::x).toArray(double[][]::new), soFar)));
    }

    RunFacts facts(int rounds, int groups, Plan plan, long bytesSent) {
        return new RunFacts(
                rounds,
                groups,
                plan.nodes(),
                bytesSent,
                bytesSent,
                readSeconds,
                Math.max(0, solveSeconds),
                secondsSince(startedAt),
                plan.line(),
                List.copyOf(notices),
                List.copyOf(history));
    }

    private static double secondsSince(long nanos) {
        return (System.nanoTime() - nanos) / 1e9;
    }
}
