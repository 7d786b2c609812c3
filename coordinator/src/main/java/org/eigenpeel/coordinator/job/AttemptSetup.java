package org.eigenpeel.coordinator.job;

import java.util.List;
import java.util.function.Consumer;
import org.apache.pekko.actor.typed.ActorRef;
import org.eigenpeel.formats.Input;
import org.eigenpeel.protocol.Attempt;
import org.eigenpeel.protocol.WorkerCommand;
import org.eigenpeel.protocol.wire.Messenger;
import org.eigenpeel.solver.result.Checkpoint;
import org.eigenpeel.solver.settings.SolverSettings;
import org.jspecify.annotations.Nullable;

/**
 * What an attempt starts with.
 *
 * @param parts what it may take of each node's memory, as in {@link Demand}
 * @param given the input, if it is already open
 * @param saves whether anyone wants checkpoints
 */
record AttemptSetup(
        Job job,
        Attempt attempt,
        List<ActorRef<WorkerCommand>> workers,
        int parts,
        @Nullable Input given,
        boolean saves,
        @Nullable Checkpoint resumeFrom,
        Consumer<JobEvent> listener,
        Messenger messenger) {
    AttemptSetup {
        // A stream's eigenvalues cannot be measured again, so without them the rows so far would count for nothing.
        if (resumeFrom != null && job.settings().batch() != null && resumeFrom.state().length == 0) {
            resumeFrom = null;
        }
    }

    SolverSettings settings() {
        return job.settings();
    }

    void tell(JobEvent event) {
        listener.accept(event);
    }
}
