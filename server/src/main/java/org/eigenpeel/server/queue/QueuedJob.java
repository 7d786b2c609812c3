package org.eigenpeel.server.queue;

import java.time.Instant;
import java.util.List;
import org.eigenpeel.coordinator.job.Demand;
import org.eigenpeel.coordinator.job.JobEvent;
import org.eigenpeel.protocol.Capacity;
import org.eigenpeel.protocol.http.JobState;
import org.eigenpeel.protocol.http.JobStatus;
import org.eigenpeel.server.store.JobRecord;
import org.eigenpeel.server.store.Outcome;
import org.eigenpeel.server.store.StoredJob;
import org.jspecify.annotations.Nullable;

/** The state that the {@link JobQueue} keeps for one job. */
final class QueuedJob {
    private static final int MAX_NAME = 60;

    final JobRecord record;
    final JobLog log;
    int attempt;

    @Nullable
    String started;

    /** The last attempt that saved a new checkpoint, and that checkpoint's round. */
    int savedBy;

    int savedRound;
    boolean saving;

    boolean sizing;
    List<Capacity> sizedFor = List.of();

    @Nullable
    Demand demand;

    /** Set when it ran short of memory in a part of a node. */
    boolean needsWholeNodes;

    /** Set when it could not be planned while some nodes were unreachable. */
    boolean needsAllNodes;

    /** Held from an attempt's start until it is stopped, or until its result is in the store. */
    @Nullable
    Allocation allocation;

    /** The unreachable nodes that its last restart left behind. If one answers again, that was a false alarm. */
    List<WorkerNode> leftBehind = List.of();

    boolean hadFalseAlarm;

    /** A failure that a lost node may yet explain, and when it counts if none does. */
    JobEvent.@Nullable Failed failure;

    long failsAt;

    /** Its last {@code Begin} or {@code End}. While there is a {@code storeFault}, that is tried again and again. */
    @Nullable
    QueueEffect write;

    @Nullable
    String storeFault;

    long retryAt = Long.MAX_VALUE;

    /** What its status shows once it is over. */
    @Nullable
    Outcome outcome;

    QueuedJob(StoredJob stored) {
        record = stored.accepted();
        log = new JobLog(stored.round());
        attempt = stored.attempt();
        savedBy = stored.savedBy();
        started = stored.started() == null ? null : Outcome.time(stored.started());
        outcome = stored.outcome();
    }

    String id() {
        return record.id();
    }

    /** Whether its outcome is still to be decided. */
    boolean isOpen() {
        return outcome == null && !(write instanceof QueueEffect.End);
    }

    boolean isWaiting() {
        return isOpen() && allocation == null;
    }

    /** Null until it has been sized for these nodes. */
    @Nullable
    Demand demandOn(ClusterView view) {
        if (demand == null || !sizedFor.equals(view.capacities())) {
            return null;
        }
        return needsWholeNodes ? new Demand(demand.nodes(), Demand.WHOLE, false) : demand;
    }

    QueueEffect toWrite(QueueEffect effect) {
        write = effect;
        storeFault = null;
        retryAt = Long.MAX_VALUE;
        return effect;
    }

    void release() {
        allocation = null;
        failure = null;
        write = null;
        storeFault = null;
        retryAt = Long.MAX_VALUE;
        log.clearProgress();
    }

    Outcome endingAs(JobState state, Instant now) {
        return Outcome.of(state, attempt, log.round(), log.notices(), started, now);
    }

    JobStatus.Summary summary() {
        return new JobStatus.Summary(
                id(),
                outcome != null ? outcome.state() : attempt == 0 ? JobState.QUEUED : JobState.RUNNING,
                outcome != null ? outcome.round() : log.round(),
                JobLog.cut(record.request().names().get(0), MAX_NAME),
                record.submitted());
    }

    JobStatus status(@Nullable Integer position, @Nullable String waitingFor) {
        JobStatus.Summary summary = summary();
        return new JobStatus(
                id(),
                summary.state(),
                summary.round(),
                outcome == null ? attempt : outcome.attempt(),
                summary.input(),
                summary.submitted(),
                log.progress(),
                outcome == null ? log.notices() : outcome.notices(),
                outcome == null ? null : outcome.error(),
                outcome != null && outcome.badInput(),
                outcome == null ? started : outcome.started(),
                outcome == null ? null : outcome.ended(),
                position,
                waitingFor,
                allocation == null
                        ? List.of()
                        : allocation.nodes().stream().map(WorkerNode::address).toList(),
                allocation == null ? 0 : (double) allocation.reservedParts() / Demand.WHOLE);
    }
}
