package org.eigenpeel.server.queue;

import java.util.ArrayList;
import java.util.List;
import org.eigenpeel.coordinator.job.JobEvent;
import org.eigenpeel.protocol.http.JobState;
import org.eigenpeel.protocol.http.JobStatus;
import org.eigenpeel.server.store.JobRecord;
import org.eigenpeel.server.store.Outcome;
import org.eigenpeel.server.store.StoredJob;
import org.eigenpeel.solver.result.RoundRecord;
import org.jspecify.annotations.Nullable;

/** What the coordinator knows of one job. Its texts are bounded, so that a status fits in a frame. */
final class QueuedJob {
    private static final int MAX_NOTICES = 30;
    private static final int MAX_NOTICE = 1200;
    private static final int MAX_ERROR = 6000;
    private static final int MAX_NAME = 60;

    private final JobRecord record;
    private final List<String> notices = new ArrayList<>();
    private int attempt;
    private int round;
    private JobStatus.@Nullable Progress progress;
    private @Nullable Outcome outcome;
    private boolean ending;

    QueuedJob(StoredJob stored) {
        record = stored.accepted();
        attempt = stored.attempt();
        round = stored.round();
        outcome = stored.outcome();
    }

    JobRecord record() {
        return record;
    }

    int attempt() {
        return attempt;
    }

    boolean over() {
        return outcome != null;
    }

    /** Whether its outcome is still to be decided. */
    boolean open() {
        return outcome == null && !ending;
    }

    void nextAttempt() {
        attempt++;
        progress = null;
    }

    void resumeAt(int checkpointRound) {
        round = checkpointRound;
        if (attempt > 1) {
            note("Attempt " + attempt + " starts "
                    + (round == 0 ? "from the beginning" : "from the checkpoint of round " + round)
                    + ", after the loss of a node");
        }
    }

    /** Takes in what an attempt has to say for the status. */
    void observe(JobEvent event) {
        if (event instanceof JobEvent.Notice notice) {
            note(cut(notice.text(), MAX_NOTICE));
        } else if (event instanceof JobEvent.Reading reading) {
            progress = new JobStatus.Progress(new JobStatus.Reading(reading.rows(), reading.expected()), null);
        } else if (event instanceof JobEvent.Progress step) {
            RoundRecord last = step.round();
            round = last.round();
            progress = new JobStatus.Progress(
                    null,
                    new JobStatus.Solving(
                            Double.isFinite(step.fraction()) ? step.fraction() : 0,
                            last.seconds(),
                            last.products(),
                            finite(last.worstResidual()),
                            finite(last.metricM()),
                            finite(last.metricE())));
        } else if (event instanceof JobEvent.Finished finished) {
            round = finished.solution().run().rounds();
        }
    }

    private void note(String text) {
        if (notices.size() < MAX_NOTICES && !notices.contains(text)) {
            notices.add(text);
        }
    }

    /** Decides the outcome, which shows only once it is {@link #ended}. */
    Outcome end(JobState state) {
        ending = true;
        return Outcome.of(state, attempt, round, notices);
    }

    Outcome fail(JobEvent.Failed failure) {
        return end(JobState.FAILED).failed(cut(failure.message(), MAX_ERROR), failure.badInput());
    }

    void ended(Outcome written) {
        outcome = written;
    }

    JobStatus status() {
        String input = cut(record.request().names().get(0), MAX_NAME);
        if (outcome != null) {
            return new JobStatus(
                    record.id(),
                    outcome.state(),
                    outcome.round(),
                    outcome.attempt(),
                    input,
                    record.submitted(),
                    null,
                    outcome.notices(),
                    outcome.error(),
                    outcome.badInput());
        }
        return new JobStatus(
                record.id(),
                attempt == 0 ? JobState.QUEUED : JobState.RUNNING,
                round,
                attempt,
                input,
                record.submitted(),
                progress,
                List.copyOf(notices),
                null,
                false);
    }

    private static @Nullable Double finite(@Nullable Double value) {
        return value != null && Double.isFinite(value) ? value : null;
    }

    private static String cut(String text, int length) {
        return text.codePointCount(0, text.length()) <= length
                ? text
                : text.substring(0, text.offsetByCodePoints(0, length - 3)) + "...";
    }
}
