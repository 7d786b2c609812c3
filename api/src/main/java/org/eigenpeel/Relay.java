package org.eigenpeel;

import java.util.OptionalDouble;
import java.util.function.Consumer;
import org.eigenpeel.coordinator.job.JobEvent;

/** Passes a job's events to a caller's listener. */
record Relay(Listener listener) implements Consumer<JobEvent> {
    @Override
    public void accept(JobEvent event) {
        if (event instanceof JobEvent.Notice notice) {
            listener.notice(notice.text());
        } else if (event instanceof JobEvent.Reading reading) {
            listener.reading(reading.rows(), reading.expected());
        } else if (event instanceof JobEvent.Progress progress) {
            Double worst = progress.round().worstResidual();
            listener.round(
                    progress.round().round(),
                    progress.fraction(),
                    worst == null ? OptionalDouble.empty() : OptionalDouble.of(worst));
        }
    }
}
