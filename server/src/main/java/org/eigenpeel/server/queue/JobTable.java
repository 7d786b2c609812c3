package org.eigenpeel.server.queue;

import java.time.Instant;
import java.util.Collection;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.eigenpeel.protocol.http.JobRequest;
import org.eigenpeel.protocol.http.Refusal;
import org.eigenpeel.server.store.JobRecord;
import org.eigenpeel.server.store.StoredJob;
import org.jspecify.annotations.Nullable;

/** The jobs on record, in the order of their submission, and the limits on their number. */
final class JobTable {
    private final int maxQueued;
    private final int keepFinished;
    private final Map<String, QueuedJob> jobs = new LinkedHashMap<>();
    private final Set<String> accepting = new HashSet<>();
    private long lastSequence;

    JobTable(List<StoredJob> stored, int maxQueued, int keepFinished) {
        this.maxQueued = maxQueued;
        this.keepFinished = keepFinished;
        for (StoredJob job : stored) {
            jobs.put(job.accepted().id(), new QueuedJob(job));
            lastSequence = Math.max(lastSequence, job.accepted().sequence());
        }
    }

    /** The record to store, to be answered with {@link #accepted} or {@link #remove}; empty if this very job is known. */
    Optional<JobRecord> submit(String id, JobRequest request, Instant submitted) {
        QueuedJob known = jobs.get(id);
        if (known != null && known.record.request().equals(request)) {
            return Optional.empty();
        }
        if (known != null) {
            throw new Refusal(
                    Refusal.CONFLICT, "Job " + id + " was submitted with other inputs or options; pick a new id");
        }
        if (accepting.contains(id)) {
            throw new Refusal(Refusal.UNAVAILABLE, "Job " + id + " is being stored; try again");
        }
        if (unfinishedIds().size() >= maxQueued) {
            throw new Refusal(
                    Refusal.QUEUE_FULL,
                    "The queue is full: " + maxQueued
                            + " jobs are waiting or running; try later, cancel one, or raise the nodes' --max-queue");
        }
        accepting.add(id);
        return Optional.of(JobRecord.of(id, ++lastSequence, submitted, request));
    }

    void accepted(JobRecord job) {
        accepting.remove(job.id());
        jobs.put(job.id(), new QueuedJob(new StoredJob(job, 0, 0, 0, null, null)));
    }

    void remove(String id) {
        accepting.remove(id);
        jobs.remove(id);
    }

    /** Removes the oldest finished jobs beyond the limit, but never {@code latest}, and gives their ids. */
    List<String> trim(QueuedJob latest) {
        List<String> others = all().stream()
                .filter(job -> job.outcome != null && job != latest)
                .map(QueuedJob::id)
                .toList();
        List<String> old = others.subList(0, Math.max(0, others.size() + 1 - keepFinished));
        old.forEach(jobs::remove);
        return old;
    }

    @Nullable
    QueuedJob get(String id) {
        return jobs.get(id);
    }

    QueuedJob find(String id) {
        QueuedJob job = jobs.get(id);
        if (job == null) {
            throw new Refusal(Refusal.NOT_FOUND, "There is no job " + id + " on this cluster");
        }
        return job;
    }

    Collection<QueuedJob> all() {
        return jobs.values();
    }

    List<QueuedJob> unfinished() {
        return all().stream().filter(job -> job.outcome == null).toList();
    }

    /** With those that are being stored. */
    Set<String> unfinishedIds() {
        Set<String> ids = new HashSet<>(accepting);
        unfinished().forEach(job -> ids.add(job.id()));
        return ids;
    }
}
