package org.eigenpeel.coordinator.job;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import org.eigenpeel.coordinator.plan.Plan;
import org.eigenpeel.protocol.Reply;
import org.eigenpeel.solver.result.Checkpoint;
import org.eigenpeel.solver.result.Metrics;
import org.eigenpeel.solver.result.RoundRecord;
import org.eigenpeel.solver.result.RunFacts;
import org.eigenpeel.solver.rounds.RoundEffect;
import org.eigenpeel.solver.rounds.RoundReports;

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

    /** Forgets the rounds so far. */
    void startOver() {
        history.clear();
        secondsBefore = 0;
    }

    void notice(String text) {
        // Rows that are read again give the same notices.
        if (!notices.contains(text)) {
            notices.add(text);
            setup.tell(new JobEvent.Notice(text));
        }
    }

    /** Takes in how the nodes' passes went, which ran at the same time. */
    void addReadings(List<Reply.Reading> readings) {
        addSeconds(
                readings.stream().mapToDouble(Reply.Reading::readSeconds).max().orElseThrow(),
                readings.stream().mapToDouble(Reply.Reading::solveSeconds).max().orElseThrow());
        long rows = readings.stream().mapToLong(Reply.Reading::droppedRows).sum();
        if (rows > 0) {
            notice(String.format(Locale.ROOT, "Dropped %,d row%s with missing cells.", rows, rows == 1 ? "" : "s"));
        }
        readings.stream()
                .flatMap(reading -> reading.notices().stream())
                .distinct()
                .forEach(this::notice);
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

    void played(RoundEffect.Played played, double unit, double fraction) {
        RoundReports reports = played.reports();
        double[] residuals = setup.settings().batch() != null
                ? new double[0]
                : reports.owners().stream()
                        .mapToDouble(owner -> owner.residual() * Math.abs(unit))
                        .toArray();
        RoundRecord round = new RoundRecord(
                reports.round(),
                secondsBefore + secondsSince(solvingSince),
                productsBefore + reports.products(),
                residuals,
                Metrics.m(reports.values()) * unit,
                Metrics.e(reports.squaredErrors()));
        history.add(round);
        setup.tell(
                new JobEvent.Progress(round, fraction, reports.locked(), Math.max(played.owners(), residuals.length)));
    }

    void save(RoundEffect.Save save) {
        List<RoundRecord> soFar = history.stream()
                .filter(played -> played.round() <= save.round())
                .toList();
        setup.tell(new JobEvent.Checkpointed(new Checkpoint(save.round(), save.vectors(), soFar, save.values())));
    }

    RunFacts facts(int rounds, int groups, Plan plan, long[] bytesByNode) {
        return new RunFacts(
                rounds,
                groups,
                plan.nodes(),
                Arrays.stream(bytesByNode).sum(),
                Arrays.stream(bytesByNode).max().orElseThrow(),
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
