package org.eigenpeel.server.queue;

import java.util.List;
import java.util.function.Consumer;
import org.apache.pekko.actor.typed.ActorRef;
import org.apache.pekko.actor.typed.Behavior;
import org.apache.pekko.actor.typed.javadsl.Behaviors;
import org.eigenpeel.coordinator.job.Job;
import org.eigenpeel.coordinator.job.JobCoordinator;
import org.eigenpeel.coordinator.job.JobEvent;
import org.eigenpeel.protocol.WorkerCommand;
import org.eigenpeel.server.store.JobFiles;
import org.eigenpeel.solver.result.Checkpoint;
import org.jspecify.annotations.Nullable;

/**
 * An attempt that the store has taken, ready to run.
 *
 * @param checkpoint where earlier attempts got to
 */
record ReadyAttempt(
        Job job, int number, JobFiles files, @Nullable Checkpoint checkpoint) {
    /** An actor that runs the attempt and passes on its events, of which the last is sure to come. */
    Behavior<JobEvent> on(List<ActorRef<WorkerCommand>> workers, Consumer<JobEvent> listener) {
        return Behaviors.setup(context -> {
            context.watchWith(
                    context.spawn(JobCoordinator.create(job, number, workers, checkpoint, context.getSelf()), "job"),
                    new JobEvent.Failed("The job's coordinator crashed; see the log of the coordinator's node", false));
            return Behaviors.receiveMessage(event -> {
                listener.accept(files.inUsersTerms(event));
                return event instanceof JobEvent.Finished || event instanceof JobEvent.Failed
                        ? Behaviors.stopped()
                        : Behaviors.same();
            });
        });
    }
}
