package org.eigenpeel;

import static java.util.Objects.requireNonNull;

import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.function.Consumer;
import java.util.function.Function;
import org.eigenpeel.coordinator.job.JobEvent;
import org.eigenpeel.engine.RunningJob;
import org.eigenpeel.solver.BadInputException;
import org.eigenpeel.solver.result.RunFacts;
import org.eigenpeel.solver.result.Solution;

/** A job in this JVM's engine. */
final class LocalFit implements Fit {
    private final String id;
    private final CompletableFuture<RuntimeException> listenerFault = new CompletableFuture<>();
    private final RunningJob job;
    private final CompletableFuture<Model> model;

    /**
     * Starts the job.
     *
     * @param began when the caller asked, which is where the job's total time starts
     * @param release frees the input, however the job ends
     */
    LocalFit(String id, long began, Listener listener, Function<Consumer<JobEvent>, RunningJob> start, Runnable release) {
        this.id = id;
        Relay relay = new Relay(listener);
        job = start.apply(event -> {
            try {
                relay.accept(event);
            } catch (RuntimeException fault) {
                listenerFault.complete(fault);
            }
        });
        listenerFault.thenRun(job::cancel).isDone();
        model = job.result()
                .whenComplete((solution, fault) -> release.run())
                .thenApply(solution -> new Model(timed(solution, (System.nanoTime() - began) / 1e9)));
    }

    private static Solution timed(Solution found, double totalSeconds) {
        RunFacts run = found.run();
        return new Solution(found.rows(), found.columnNames(), found.imageShape(), found.eigenvalues(), found.components(),
                found.mean(), found.scale(), found.totalVariance(), found.residuals(), found.converged(), found.shortfall(),
                found.metricM(), found.metricE(),
                new RunFacts(run.rounds(), run.groups(), run.nodes(), run.bytesSent(), run.readSeconds(), run.solveSeconds(),
                        totalSeconds, run.plan(), run.notices(), run.history()),
                found.settings(), found.readOptions());
    }

    @Override
    public String id() {
        return id;
    }

    @Override
    public Model await() {
        try {
            Model result = model.get();
            checkListener();
            return result;
        } catch (InterruptedException interrupt) {
            job.cancel();
            Thread.currentThread().interrupt();
            throw new CancellationException("the wait for the fit was interrupted");
        } catch (ExecutionException failure) {
            checkListener();
            Throwable cause = requireNonNull(failure.getCause());
            if (cause instanceof BadInputException bad) {
                throw InputException.of(bad);
            }
            if (cause instanceof CancellationException cancelled) {
                throw cancelled;
            }
            throw new IllegalStateException(cause instanceof IllegalStateException ? cause.getMessage() : cause.toString(), cause);
        }
    }

    private void checkListener() {
        if (listenerFault.isDone()) {
            throw listenerFault.join();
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
