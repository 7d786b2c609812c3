package org.eigenpeel.server.queue;

import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import org.eigenpeel.coordinator.job.JobEvent;
import org.eigenpeel.protocol.http.JobRequest;
import org.eigenpeel.protocol.http.JobState;
import org.eigenpeel.protocol.http.JobStatus;
import org.eigenpeel.protocol.http.Refusal;
import org.eigenpeel.server.queue.ClusterView.Health;
import org.eigenpeel.server.store.JobRecord;
import org.eigenpeel.server.store.Outcome;
import org.eigenpeel.server.store.StoredJob;
import org.eigenpeel.solver.result.Solution;
import org.jspecify.annotations.Nullable;

/**
 * Decides which job runs, on which workers, and what a loss means for it. Events go in and effects come out; there is no
 * clock, disk or network in here.
 *
 * @param <W> a worker
 */
final class JobQueue<W> {
    /** A job that itself kills nodes must not do so for ever. */
    static final int MAX_ATTEMPTS = 10;

    /** A failure may be the first sign of a dead node, which the failure detector names within this time. */
    static final Duration DOUBT = Duration.ofSeconds(10);

    private final int maxQueued;
    private final int keepFinished;
    private final Map<String, QueuedJob> jobs = new LinkedHashMap<>();
    private final Set<String> accepting = new HashSet<>();
    private long lastSequence;
    private ClusterView<W> view = new ClusterView<>(List.of(), Health.GROWING);
    private Duration now = Duration.ZERO;
    private @Nullable Current<W> current;
    private boolean saving;

    private static final class Current<W> {
        final QueuedJob job;
        final List<W> workers;
        JobEvent.@Nullable Failed failure;
        Duration failedAt = Duration.ZERO;

        Current(QueuedJob job, List<W> workers) {
            this.job = job;
            this.workers = workers;
        }
    }

    JobQueue(List<StoredJob> stored, int maxQueued, int keepFinished) {
        this.maxQueued = maxQueued;
        this.keepFinished = keepFinished;
        for (StoredJob job : stored) {
            jobs.put(job.accepted().id(), new QueuedJob(job));
            lastSequence = Math.max(lastSequence, job.accepted().sequence());
        }
    }

    /**
     * The record to store for a new job, to be answered with {@link #accepted} or {@link #notAccepted}; empty when this
     * very job is already known.
     */
    Optional<JobRecord> submit(String id, JobRequest request, Instant submitted) {
        QueuedJob known = jobs.get(id);
        if (known != null && known.record().request().equals(request)) {
            return Optional.empty();
        }
        if (known != null) {
            throw new Refusal(
                    Refusal.CONFLICT, "Job " + id + " was submitted with other inputs or options; pick a new id");
        }
        if (accepting.contains(id)) {
            throw new Refusal(Refusal.UNAVAILABLE, "Job " + id + " is being stored; try again");
        }
        if (unfinished().size() + accepting.size() >= maxQueued) {
            throw new Refusal(
                    Refusal.QUEUE_FULL,
                    "The queue is full: " + maxQueued
                            + " jobs are waiting or running; try later, cancel one, or raise the nodes' --max-queue");
        }
        accepting.add(id);
        return Optional.of(JobRecord.of(id, ++lastSequence, submitted, request));
    }

    List<QueueEffect<W>> accepted(JobRecord job) {
        accepting.remove(job.id());
        jobs.put(job.id(), new QueuedJob(new StoredJob(job, 0, 0, null)));
        return andStartNext(List.of());
    }

    void notAccepted(String id) {
        accepting.remove(id);
    }

    /** The cluster is as {@code seen}, at {@code time} on a clock that never goes back. */
    List<QueueEffect<W>> see(ClusterView<W> seen, Duration time) {
        view = seen;
        now = time;
        Current<W> attempt = current;
        if (attempt == null) {
            return andStartNext(List.of());
        }
        JobEvent.Failed failure = attempt.failure;
        if (view.health() == Health.OUT
                || !view.workers().containsAll(attempt.workers)
                || (failure != null && view.health() == Health.SUSPECT)) {
            current = null;
            return andStartNext(List.of(new QueueEffect.Stop<>()));
        }
        if (failure != null && now.minus(attempt.failedAt).compareTo(DOUBT) >= 0) {
            return end(attempt.job, attempt.job.fail(failure), null);
        }
        return List.of();
    }

    /** The store has taken the attempt, which goes on from {@code round}. */
    List<QueueEffect<W>> begun(String id, int number, int round) {
        Current<W> attempt = current(id, number);
        if (attempt == null) {
            return List.of();
        }
        attempt.job.resumeAt(round);
        return List.of(new QueueEffect.Run<>(attempt.workers));
    }

    /** The attempt could not start, for a reason that no lost node explains. */
    List<QueueEffect<W>> notBegun(String id, int number, JobEvent.Failed failure) {
        Current<W> attempt = current(id, number);
        return attempt == null ? List.of() : end(attempt.job, attempt.job.fail(failure), null);
    }

    List<QueueEffect<W>> heard(String id, int number, JobEvent event) {
        Current<W> attempt = current(id, number);
        if (attempt == null || attempt.failure != null) {
            return List.of();
        }
        QueuedJob job = attempt.job;
        job.observe(event);
        if (event instanceof JobEvent.Checkpointed reached && !saving) {
            saving = true;
            return List.of(new QueueEffect.Save<>(id, number, reached.checkpoint()));
        }
        if (event instanceof JobEvent.Finished finished) {
            return end(job, job.end(JobState.DONE), finished.solution());
        }
        if (event instanceof JobEvent.Failed failed) {
            if (failed.badInput() || attempt.workers.size() == 1) {
                return end(job, job.fail(failed), null);
            }
            attempt.failure = failed;
            attempt.failedAt = now;
        }
        return List.of();
    }

    /** The disk is free for another checkpoint. One that it could not take is no reason to lose the job, only to warn. */
    void saved(String id, int number, @Nullable String fault) {
        saving = false;
        Current<W> attempt = current(id, number);
        if (attempt != null && fault != null) {
            attempt.job.observe(new JobEvent.Notice(fault));
        }
    }

    /** Does nothing to a job whose outcome is decided. */
    List<QueueEffect<W>> cancel(String id) {
        QueuedJob job = find(id);
        return job.open() ? end(job, job.end(JobState.CANCELLED), null) : List.of();
    }

    /** The job is over as {@code outcome} says, which differs from what was asked if the store failed. */
    List<QueueEffect<W>> ended(String id, Outcome outcome) {
        find(id).ended(outcome);
        List<String> others = jobs.values().stream()
                .filter(QueuedJob::over)
                .map(job -> job.record().id())
                .filter(other -> !other.equals(id))
                .toList();
        List<QueueEffect<W>> effects = new ArrayList<>();
        for (String old : others.subList(0, Math.max(0, others.size() + 1 - keepFinished))) {
            jobs.remove(old);
            effects.add(new QueueEffect.Forget<>(old));
        }
        return effects;
    }

    JobStatus status(String id) {
        return find(id).status();
    }

    List<JobStatus> statuses() {
        return jobs.values().stream().map(QueuedJob::status).toList();
    }

    Set<String> unfinished() {
        return jobs.values().stream()
                .filter(job -> !job.over())
                .map(job -> job.record().id())
                .collect(Collectors.toSet());
    }

    private QueuedJob find(String id) {
        QueuedJob job = jobs.get(id);
        if (job == null) {
            throw new Refusal(Refusal.NOT_FOUND, "There is no job " + id + " on this cluster");
        }
        return job;
    }

    private @Nullable Current<W> current(String id, int number) {
        return current != null && current.job.record().id().equals(id) && current.job.attempt() == number
                ? current
                : null;
    }

    private List<QueueEffect<W>> end(QueuedJob job, Outcome outcome, @Nullable Solution result) {
        QueueEffect<W> end = new QueueEffect.End<>(job.record().id(), outcome, result);
        if (current(job.record().id(), job.attempt()) == null) {
            return andStartNext(List.of(end));
        }
        current = null;
        return andStartNext(List.of(new QueueEffect.Stop<>(), end));
    }

    private List<QueueEffect<W>> andStartNext(List<QueueEffect<W>> first) {
        if (current != null || view.health() != Health.STEADY) {
            return first;
        }
        List<QueueEffect<W>> effects = new ArrayList<>(first);
        jobs.values().stream().filter(QueuedJob::open).findFirst().ifPresent(job -> effects.addAll(start(job)));
        return effects;
    }

    private List<QueueEffect<W>> start(QueuedJob job) {
        if (job.attempt() >= MAX_ATTEMPTS) {
            return end(
                    job,
                    job.fail(new JobEvent.Failed(
                            "The job lost a node in each of its " + MAX_ATTEMPTS
                                    + " attempts, and may itself be the cause; look in the nodes' logs for a lack of memory",
                            false)),
                    null);
        }
        job.nextAttempt();
        current = new Current<>(job, view.workers());
        return List.of(new QueueEffect.Begin<>(job.record(), job.attempt()));
    }
}
