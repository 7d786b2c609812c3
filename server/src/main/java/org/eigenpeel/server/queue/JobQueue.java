package org.eigenpeel.server.queue;

import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import org.eigenpeel.coordinator.job.Demand;
import org.eigenpeel.coordinator.job.JobEvent;
import org.eigenpeel.protocol.http.JobState;
import org.eigenpeel.protocol.http.JobStatus;
import org.eigenpeel.server.queue.ClusterView.Health;
import org.eigenpeel.server.store.Outcome;
import org.eigenpeel.solver.result.Checkpoint;
import org.eigenpeel.solver.result.Solution;
import org.jspecify.annotations.Nullable;

/**
 * Decides when jobs start, and what a fault means for them. Events go in and effects come out; there is no clock, disk
 * or network in here. Attempts start only in {@link #update}, which should be called often.
 */
final class JobQueue {
    /** Attempts in a row that save no checkpoint. A job that itself kills nodes must not do so for ever. */
    static final int MAX_ATTEMPTS = 10;

    /** A failure may be the first sign of a dead node, which the failure detector names within this time. */
    static final Duration DOUBT = Duration.ofSeconds(10);

    /** Nodes that fall silent together are named a heartbeat or two apart, and may turn out to be the majority. */
    private static final Duration FURTHER_LOSSES = Duration.ofMillis(700);

    static final Duration STORE_RETRY = Duration.ofSeconds(2);

    /** Sizing opens a job's input on the coordinator's node. */
    private static final int MAX_SIZING = 4;

    private static final int MAX_ERROR = 6000;

    private final JobTable jobs;
    private final Consumer<QueueEffect> effects;
    private ClusterView view = new ClusterView(List.of(), List.of(), Health.GROWING);
    private @Nullable String storeFault;
    private long millis;
    private long lossesKnownAt;
    private Instant now = Instant.EPOCH;

    /** {@code effects} must not call back before it returns. */
    JobQueue(JobTable jobs, Consumer<QueueEffect> effects) {
        this.jobs = jobs;
        this.effects = effects;
    }

    /** Acts on the state of the cluster and of the store. Waits are measured by {@code uptime}, which never goes back. */
    void update(ClusterView seen, @Nullable String storeFault, Duration uptime, Instant time) {
        millis = uptime.toMillis();
        if (seen.unreachable().stream().anyMatch(view.reachable()::contains)) {
            lossesKnownAt = millis + FURTHER_LOSSES.toMillis();
        }
        view = seen;
        this.storeFault = storeFault;
        now = time;
        if (view.health() == Health.CUT_OFF || (view.health() != Health.LEAVING && millis < lossesKnownAt)) {
            return;
        }
        for (QueuedJob job : List.copyOf(jobs.all())) {
            job.hadFalseAlarm |= job.leftBehind.stream().anyMatch(view.reachable()::contains);
            if (job.isOpen() && job.allocation != null) {
                supervise(job, job.allocation.nodes());
            }
            if (job.write != null && millis >= job.retryAt) {
                job.retryAt = Long.MAX_VALUE;
                effects.accept(job.write);
            }
        }
        if (view.health() == Health.STEADY) {
            size(jobs.unfinished());
            if (storeFault == null) {
                Admission.admit(jobs.unfinished(), view, this::start);
            }
        }
    }

    /** After one false alarm a job waits for an unreachable node to be downed, so pauses restart it only once. */
    private void supervise(QueuedJob job, List<WorkerNode> nodes) {
        List<WorkerNode> missing =
                nodes.stream().filter(node -> !view.reachable().contains(node)).toList();
        boolean waits =
                job.hadFalseAlarm && job.failure == null && view.unreachable().containsAll(missing);
        if (!missing.isEmpty() && !waits) {
            job.leftBehind = missing;
            if (view.health() != Health.LEAVING) {
                job.log.note("Attempt " + job.attempt + " lost " + addresses(missing));
            }
            stop(job);
        } else if (job.failure != null && millis >= job.failsAt) {
            fail(job, job.failure);
        }
    }

    private void size(List<QueuedJob> unfinished) {
        long sizing = unfinished.stream().filter(job -> job.sizing).count();
        for (QueuedJob job : unfinished) {
            boolean due = job.isWaiting() && !job.sizing && job.demandOn(view) == null && !waitsForAllNodes(job);
            if (due && job.attempt - job.savedBy >= MAX_ATTEMPTS) {
                giveUp(job);
            } else if (due && sizing++ < MAX_SIZING) {
                job.sizing = true;
                job.demand = null;
                job.sizedFor = view.capacities();
                effects.accept(new QueueEffect.Size(job.record, job.sizedFor));
            }
        }
    }

    private boolean waitsForAllNodes(QueuedJob job) {
        return job.needsAllNodes && !view.unreachable().isEmpty();
    }

    private void giveUp(QueuedJob job) {
        String reason = "The job lost a node in " + MAX_ATTEMPTS + " attempts in a row without progress, and may itself"
                + " be the cause; look in the nodes' logs for a lack of memory";
        fail(job, new JobEvent.Failed(reason, false));
    }

    void sized(QueueEffect.Size size, Demand demand) {
        QueuedJob job = endSizing(size);
        if (job != null) {
            job.demand = demand;
        }
    }

    /** The job may not fit on the nodes that answer, so it fails only if those are all the nodes. */
    void notSized(QueueEffect.Size size, JobEvent.Failed failure) {
        QueuedJob job = endSizing(size);
        if (job != null && view.unreachable().isEmpty() && size.cluster().equals(view.capacities())) {
            fail(job, failure);
        } else if (job != null) {
            job.needsAllNodes = true;
        }
    }

    private @Nullable QueuedJob endSizing(QueueEffect.Size size) {
        QueuedJob job = jobs.get(size.job().id());
        if (job == null || !job.isOpen() || !job.record.equals(size.job())) {
            return null;
        }
        job.sizing = false;
        return job;
    }

    private void start(QueuedJob job, Allocation allocation) {
        job.allocation = allocation;
        job.started = job.started == null ? Outcome.time(now) : job.started;
        effects.accept(job.toWrite(new QueueEffect.Begin(job.record, ++job.attempt)));
    }

    /** The store has taken the attempt. Gives where to run it, or null if it is no longer wanted. */
    @Nullable
    Allocation begun(String id, int attempt, @Nullable Checkpoint checkpoint) {
        QueuedJob job = running(id, attempt);
        if (job == null) {
            return null;
        }
        job.storeFault = null;
        job.log.resume(attempt, checkpoint);
        job.savedRound = job.log.round();
        return job.allocation;
    }

    /** The attempt could not start, for a reason that neither a lost node nor the store explains. */
    void notBegun(String id, int attempt, JobEvent.Failed failure) {
        QueuedJob job = running(id, attempt);
        if (job != null) {
            fail(job, failure);
        }
    }

    /** The store did not take a {@code Begin} or an {@code End}. Only an end with a result waits to be shown. */
    void notStored(String id, QueueEffect write, String reason) {
        QueuedJob job = jobs.get(id);
        if (job != null && write.equals(job.write)) {
            if (write instanceof QueueEffect.End end && end.result() == null) {
                ended(id, end.outcome());
            }
            job.write = write;
            job.storeFault = reason;
            job.retryAt = millis + STORE_RETRY.toMillis();
        }
    }

    void heard(String id, int attempt, JobEvent event) {
        QueuedJob job = running(id, attempt);
        if (job == null || job.allocation == null || job.failure != null) {
            return;
        }
        job.log.observe(event);
        if (event instanceof JobEvent.Checkpointed reached) {
            if (!job.saving && reached.checkpoint().round() > job.savedRound) {
                job.saving = true;
                effects.accept(new QueueEffect.Save(id, attempt, reached.checkpoint()));
            }
        } else if (event instanceof JobEvent.Finished finished) {
            end(job, job.endingAs(JobState.DONE, now), finished.solution());
        } else if (event instanceof JobEvent.Failed failed) {
            // Every failure for lack of memory advises this option.
            if (job.allocation.parts() < Demand.WHOLE && failed.message().contains(" --memory")) {
                job.log.note("Attempt " + attempt + " ran short of memory; the next has its nodes to itself");
                job.needsWholeNodes = true;
                stop(job);
            } else if (failed.badInput()
                    || view.reachable().size() + view.unreachable().size() == 1) {
                fail(job, failed);
            } else {
                job.failure = failed;
                job.failsAt = millis + DOUBT.toMillis();
            }
        }
    }

    /** A checkpoint that the store did not take is no reason to stop the job, only to warn. */
    void saved(QueueEffect.Save save, @Nullable String fault) {
        QueuedJob job = jobs.get(save.id());
        if (job == null) {
            return;
        }
        job.saving = false;
        if (fault == null) {
            job.savedBy = save.attempt();
            job.savedRound = save.checkpoint().round();
        } else if (job.log.notices().stream().noneMatch(notice -> notice.startsWith("A checkpoint"))) {
            job.log.note("A checkpoint could not be saved. " + fault);
        }
    }

    /** Does nothing to a job whose outcome is decided, unless its result is waiting for the store. */
    void cancel(String id) {
        QueuedJob job = jobs.find(id);
        if (job.isOpen() || (job.outcome == null && job.storeFault != null)) {
            end(job, job.endingAs(JobState.CANCELLED, now), null);
        }
    }

    /** The job is over as {@code outcome} says. */
    void ended(String id, Outcome outcome) {
        QueuedJob job = jobs.get(id);
        if (job != null) {
            job.outcome = outcome;
            job.release();
            jobs.trim(job).forEach(old -> effects.accept(new QueueEffect.Forget(old)));
        }
    }

    /** The result itself cannot be written, whatever the state of the store. */
    void unwritable(QueueEffect.End end, String reason) {
        QueuedJob job = jobs.get(end.id());
        if (job != null && end.equals(job.write)) {
            fail(job, new JobEvent.Failed("The result could not be saved. " + reason, false));
        }
    }

    JobStatus status(String id) {
        QueuedJob job = jobs.find(id);
        int position =
                jobs.unfinished().stream().filter(QueuedJob::isWaiting).toList().indexOf(job) + 1;
        return job.status(position == 0 ? null : position, job.outcome == null ? waitingFor(job) : null);
    }

    private @Nullable String waitingFor(QueuedJob job) {
        String fault = job.isWaiting() ? storeFault : job.storeFault;
        if (fault != null) {
            return "the store. " + fault;
        }
        List<WorkerNode> silent = new ArrayList<>(view.unreachable());
        if (job.allocation != null) {
            silent.retainAll(job.allocation.nodes());
        }
        if (job.isOpen() && !silent.isEmpty() && (job.allocation != null || job.needsAllNodes)) {
            return "an answer from " + addresses(silent);
        }
        if (!job.isWaiting()) {
            return null;
        }
        if (view.health() != Health.STEADY) {
            return "nodes to join";
        }
        return job.demandOn(view) == null ? "its plan" : "memory that earlier or running jobs need";
    }

    private static String addresses(List<WorkerNode> nodes) {
        return nodes.stream().map(WorkerNode::address).collect(Collectors.joining(", "));
    }

    private @Nullable QueuedJob running(String id, int attempt) {
        QueuedJob job = jobs.get(id);
        return job != null && job.isOpen() && job.allocation != null && job.attempt == attempt ? job : null;
    }

    /** Puts the job back in the queue, at its old place. */
    private void stop(QueuedJob job) {
        job.release();
        job.demand = null;
        effects.accept(new QueueEffect.Stop(job.id()));
    }

    private void fail(QueuedJob job, JobEvent.Failed failure) {
        String error = JobLog.cut(failure.message(), MAX_ERROR);
        end(job, job.endingAs(JobState.FAILED, now).failed(error, failure.badInput()), null);
    }

    private void end(QueuedJob job, Outcome outcome, @Nullable Solution result) {
        if (job.isOpen() && job.allocation != null) {
            effects.accept(new QueueEffect.Stop(job.id()));
        }
        effects.accept(job.toWrite(new QueueEffect.End(job.id(), outcome, result)));
    }
}
