package org.eigenpeel;

import static java.util.Objects.requireNonNull;

import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.function.Function;
import org.eigenpeel.engine.RunningJob;
import org.eigenpeel.solver.BadInputException;
import org.eigenpeel.solver.result.Solution;

/** A job in this JVM's engine. */
final class LocalFit implements Fit {
    private final String id;
    private final RunningJob job;
    private final CompletableFuture<Model> model;

    /**
     * Follows a job that has started.
     *
     * @param began when the caller asked, which is where the job's total time starts
     * @param release frees the input, however the job ends
     */
    LocalFit(String id, RunningJob job, long began, Runnable release, Function<Solution, Model> toModel) {
        this.id = id;
        this.job = job;
        model = job.result()
                .whenComplete((solution, fault) -> release.run())
                .thenApply(solution -> toModel.apply(
                        solution.withRun(solution.run().withTotalSeconds((System.nanoTime() - began) / 1e9))));
    }

    @Override
    public String id() {
        return id;
    }

    @Override
    public Model await() {
        try {
            return model.get();
        } catch (InterruptedException interrupt) {
            job.cancel();
            Thread.currentThread().interrupt();
            throw new CancellationException("the wait for the fit was interrupted");
        } catch (ExecutionException failure) {
            Throwable cause = requireNonNull(failure.getCause());
            if (cause instanceof BadInputException bad) {
                throw InputException.of(bad);
            }
            if (cause instanceof CancellationException cancelled) {
                throw cancelled;
            }
            throw new IllegalStateException(
                    cause instanceof IllegalStateException ? cause.getMessage() : cause.toString(), cause);
        }
    }

    @Override
    public void cancel() {
        job.cancel();
    }

    @Override
    public void endStream() {
        job.endStream();
    }
}
