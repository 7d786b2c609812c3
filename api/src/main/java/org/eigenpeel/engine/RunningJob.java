package org.eigenpeel.engine;

import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import org.eigenpeel.coordinator.job.JobEvent;
import org.eigenpeel.solver.BadInputException;
import org.eigenpeel.solver.result.Solution;
import org.jspecify.annotations.Nullable;

/** A job under way in this JVM. */
public final class RunningJob {
    private final CompletableFuture<Solution> result = new CompletableFuture<>();
    private final CompletableFuture<Solution> outcome = new CompletableFuture<>();
    private final Consumer<JobEvent> listener;
    private final @Nullable PipeTable pipe;
    private final Runnable stop;

    RunningJob(Consumer<JobEvent> listener, @Nullable PipeTable pipe, Runnable stop) {
        this.listener = listener;
        this.pipe = pipe;
        this.stop = stop;
    }

    /** Completes only when the job has let go of its input, even if it failed or was cancelled. */
    public CompletableFuture<Solution> result() {
        return result;
    }

    public void cancel() {
        abandon(new CancellationException("The job was cancelled"));
    }

    /** Treats a pipe as ended, so that a run on mini-batches gives the model so far. */
    public void endStream() {
        if (pipe != null) {
            pipe.end();
        }
    }

    void hear(JobEvent event) {
        try {
            if (!outcome.isDone()) {
                listener.accept(event);
            }
        } catch (RuntimeException e) {
            abandon(e);
        }
        if (event instanceof JobEvent.Finished finished) {
            outcome.complete(finished.solution());
            endStream();
        } else if (event instanceof JobEvent.Failed failed) {
            abandon(
                    failed.badInput()
                            ? new BadInputException(failed.message())
                            : new IllegalStateException(failed.message()));
        }
    }

    private void abandon(RuntimeException reason) {
        outcome.completeExceptionally(reason);
        stop.run();
        endStream();
    }

    void ended() {
        outcome.completeExceptionally(new IllegalStateException("The job's coordinator stopped without a result"));
        outcome.handle((solution, failure) ->
                        failure == null ? result.complete(solution) : result.completeExceptionally(failure))
                .join();
    }
}
