package org.eigenpeel.protocol.http;

import com.fasterxml.jackson.annotation.JsonValue;
import org.eigenpeel.solver.settings.Choice;

/** Where a job is in its life. */
public enum JobState implements Choice {
    QUEUED,
    RUNNING,
    DONE,
    FAILED,
    CANCELLED;

    public boolean over() {
        return this != QUEUED && this != RUNNING;
    }

    @JsonValue
    @Override
    public String label() {
        return Choice.super.label();
    }
}
