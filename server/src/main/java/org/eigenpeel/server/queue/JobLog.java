package org.eigenpeel.server.queue;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.eigenpeel.coordinator.job.JobEvent;
import org.eigenpeel.protocol.http.JobStatus;
import org.eigenpeel.solver.result.Checkpoint;
import org.eigenpeel.solver.result.RoundRecord;
import org.jspecify.annotations.Nullable;

/** A job's notices and progress. All is bounded, so that a status fits in a frame. */
final class JobLog {
    private static final int MAX_NOTICES = 30;
    private static final int MAX_NOTICE = 1200;
    private static final int MAX_POINTS = 128;

    private final List<String> notices = new ArrayList<>();
    private final List<JobStatus.Residual> history = new ArrayList<>();
    private int stride = 1;
    private int round;
    private @Nullable JobEvent latest;

    JobLog(int round) {
        this.round = round;
    }

    int round() {
        return round;
    }

    List<String> notices() {
        return List.copyOf(notices);
    }

    void note(String text) {
        String notice = cut(text, MAX_NOTICE);
        if (notices.size() < MAX_NOTICES && !notices.contains(notice)) {
            notices.add(notice);
        }
    }

    void resume(int attempt, @Nullable Checkpoint checkpoint) {
        round = checkpoint == null ? 0 : checkpoint.round();
        clearProgress();
        if (checkpoint != null) {
            checkpoint.history().forEach(this::plot);
        }
        if (attempt > 1) {
            note("Attempt " + attempt + " starts "
                    + (round == 0 ? "from the beginning" : "from the checkpoint of round " + round));
        }
    }

    void clearProgress() {
        latest = null;
        history.clear();
        stride = 1;
    }

    void observe(JobEvent event) {
        if (event instanceof JobEvent.Notice notice) {
            note(notice.text());
        } else if (event instanceof JobEvent.Reading) {
            latest = event;
        } else if (event instanceof JobEvent.Progress step) {
            latest = event;
            round = step.round().round();
            plot(step.round());
        } else if (event instanceof JobEvent.Finished finished) {
            round = finished.solution().run().rounds();
        }
    }

    private void plot(RoundRecord played) {
        Double worst = finite(played.worstResidual());
        if (worst != null && played.round() % stride == 0) {
            history.add(new JobStatus.Residual(played.round(), worst));
        }
        if (history.size() > MAX_POINTS) {
            stride *= 2;
            history.removeIf(point -> point.round() % stride != 0);
        }
    }

    JobStatus.@Nullable Progress progress() {
        if (latest instanceof JobEvent.Reading reading) {
            return new JobStatus.Progress(new JobStatus.Reading(reading.rows(), reading.expected()), null);
        }
        if (!(latest instanceof JobEvent.Progress step)) {
            return null;
        }
        RoundRecord last = step.round();
        int moving = (int) Arrays.stream(last.residuals())
                .skip(step.locked())
                .filter(Double::isFinite)
                .count();
        return new JobStatus.Progress(
                null,
                new JobStatus.Solving(
                        Double.isFinite(step.fraction()) ? step.fraction() : 0,
                        last.seconds(),
                        last.products(),
                        finite(last.worstResidual()),
                        finite(last.metricM()),
                        finite(last.metricE()),
                        last.residuals().length == 0
                                ? null
                                : new JobStatus.Owners(
                                        step.locked(), moving, Math.max(0, step.owners() - step.locked() - moving)),
                        List.copyOf(history)));
    }

    private static @Nullable Double finite(@Nullable Double value) {
        return value != null && Double.isFinite(value) ? value : null;
    }

    static String cut(String text, int length) {
        return text.codePointCount(0, text.length()) <= length
                ? text
                : text.substring(0, text.offsetByCodePoints(0, length - 3)) + "...";
    }
}
