package org.eigenpeel.server.queue;

import static java.util.Objects.requireNonNull;

import java.time.Duration;
import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.apache.pekko.actor.typed.ActorRef;
import org.apache.pekko.actor.typed.javadsl.ActorContext;
import org.eigenpeel.coordinator.job.JobEvent;
import org.eigenpeel.protocol.WorkerCommand;
import org.eigenpeel.protocol.http.JobRequest;
import org.eigenpeel.protocol.http.JobStatus;
import org.eigenpeel.protocol.http.Refusal;
import org.eigenpeel.server.queue.QueueCommand.Answer;
import org.eigenpeel.server.store.JobFiles;
import org.eigenpeel.server.store.JobRecord;
import org.eigenpeel.server.store.Outcome;
import org.eigenpeel.server.store.StoredJob;
import org.eigenpeel.server.store.Term;
import org.eigenpeel.solver.result.Checkpoint;
import org.eigenpeel.solver.result.Solution;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Carries out what the {@link JobQueue} decides, on the store and in actors, and feeds the outcomes back to it. */
final class QueueRunner {
    private static final Logger LOG = LoggerFactory.getLogger(QueueRunner.class);

    /** So many summaries fit in a frame. */
    private static final int LISTED = 500;

    private final ActorContext<QueueCommand> context;
    private final QueueSettings settings;
    private final StoreThread disk;
    private final Term term;
    private final JobQueue<ActorRef<WorkerCommand>> queue;
    private final Map<String, Outcome> unwritten = new HashMap<>();
    private @Nullable ReadyAttempt begun;
    private @Nullable ActorRef<JobEvent> running;

    QueueRunner(
            ActorContext<QueueCommand> context,
            QueueSettings settings,
            StoreThread disk,
            Term term,
            List<StoredJob> stored) {
        this.context = context;
        this.settings = settings;
        this.disk = disk;
        this.term = term;
        queue = new JobQueue<>(stored, settings.maxQueued(), settings.keepFinished());
        LOG.info(
                "Coordinating in term {}, with {} unfinished jobs",
                term.number(),
                queue.unfinished().size());
        for (StoredJob job : stored) {
            Outcome outcome = job.outcome();
            if (outcome != null && job.round() > 0) {
                chore(() -> term.tidy(job.accepted().id(), outcome));
            }
        }
    }

    void see(ClusterView<ActorRef<WorkerCommand>> view, Duration now) {
        carryOut(queue.see(view, now));
    }

    void serve(QueueCommand.Request request) {
        ActorRef<Answer> replyTo = request.replyTo();
        if (request instanceof QueueCommand.Submit submit) {
            submit(submit.id(), JobRequest.parse(submit.requestJson()), replyTo);
        } else if (request instanceof QueueCommand.GetStatus get) {
            replyTo.tell(Answer.json(Answer.OK, queue.status(get.id())));
        } else if (request instanceof QueueCommand.Cancel cancel) {
            carryOut(queue.cancel(cancel.id()));
            afterWrites(() -> context.getSelf().tell(new QueueCommand.GetStatus(cancel.id(), replyTo)));
        } else if (request instanceof QueueCommand.ListJobs) {
            List<JobStatus> all = queue.statuses();
            replyTo.tell(Answer.json(
                    Answer.OK,
                    all.stream()
                            .skip(Math.max(0, all.size() - LISTED))
                            .map(JobStatus::summary)
                            .toList()));
        } else {
            replyTo.tell(new Answer(Answer.OK, Gauges.ofJobs(queue.statuses())));
        }
    }

    /** Writes the outcomes that a failing store would not take, and clears out what is abandoned. */
    void sweep() {
        unwritten.forEach((id, outcome) -> disk.run(
                () -> term.end(id, outcome),
                () -> {
                    unwritten.remove(id);
                    chore(() -> term.tidy(id, outcome));
                },
                fault -> {}));
        Set<String> unfinished = queue.unfinished();
        chore(() -> term.sweep(unfinished));
    }

    private void afterWrites(Runnable then) {
        disk.run(() -> {}, then, fault -> then.run());
    }

    private void submit(String id, JobRequest request, ActorRef<Answer> replyTo) {
        JobRecord job = queue.submit(id, request, Instant.now()).orElse(null);
        if (job == null) {
            replyTo.tell(Answer.json(Answer.OK, queue.status(id)));
            return;
        }
        disk.run(
                () -> {
                    JobFiles.locate(job, settings.store(), settings.dataRoot());
                    term.add(job);
                },
                () -> {
                    LOG.info("Job {} is queued", id);
                    carryOut(queue.accepted(job));
                    replyTo.tell(Answer.json(Answer.CREATED, queue.status(id)));
                },
                fault -> {
                    queue.notAccepted(id);
                    replyTo.tell(Answer.refusing(fault));
                });
    }

    private void carryOut(List<QueueEffect<ActorRef<WorkerCommand>>> effects) {
        for (QueueEffect<ActorRef<WorkerCommand>> effect : effects) {
            if (effect instanceof QueueEffect.Begin<?> begin) {
                begin(begin.job(), begin.attempt());
            } else if (effect instanceof QueueEffect.Run<ActorRef<WorkerCommand>> run) {
                run(requireNonNull(begun), run.workers());
            } else if (effect instanceof QueueEffect.Save<?> save) {
                disk.run(
                        () -> term.save(save.id(), save.attempt(), save.checkpoint()),
                        () -> queue.saved(save.id(), save.attempt(), null),
                        fault -> queue.saved(save.id(), save.attempt(), fault.reason()));
            } else if (effect instanceof QueueEffect.End<?> end) {
                end(end.id(), end.outcome(), end.result());
            } else if (effect instanceof QueueEffect.Forget<?> forget) {
                unwritten.remove(forget.id());
                chore(() -> term.forget(forget.id()));
            } else if (running != null) {
                context.stop(running);
                running = null;
            }
        }
    }

    private void begin(JobRecord job, int number) {
        disk.call(
                () -> {
                    Checkpoint checkpoint = term.begin(job.id(), number);
                    JobFiles files = JobFiles.locate(job, settings.store(), settings.dataRoot());
                    return new ReadyAttempt(files.job(), number, files, checkpoint);
                },
                attempt -> {
                    Checkpoint checkpoint = attempt.checkpoint();
                    begun = attempt;
                    carryOut(queue.begun(job.id(), number, checkpoint == null ? 0 : checkpoint.round()));
                    begun = null;
                },
                fault -> carryOut(queue.notBegun(
                        job.id(), number, new JobEvent.Failed(fault.reason(), fault.status() == Refusal.BAD_REQUEST))));
    }

    private void run(ReadyAttempt attempt, List<ActorRef<WorkerCommand>> workers) {
        String id = attempt.job().id();
        int number = attempt.number();
        ActorRef<QueueCommand> self = context.getSelf();
        LOG.info("Job {} starts attempt {} on {} nodes", id, number, workers.size());
        running = context.spawnAnonymous(attempt.on(
                workers, event -> self.tell(new QueueCommand.Resume(() -> carryOut(queue.heard(id, number, event))))));
    }

    private void end(String id, Outcome outcome, @Nullable Solution result) {
        disk.run(
                () -> {
                    if (result != null) {
                        term.saveResult(id, outcome.attempt(), result);
                    }
                    term.end(id, outcome);
                },
                () -> {
                    chore(() -> term.tidy(id, outcome));
                    ended(id, outcome);
                },
                fault -> {
                    if (result != null) {
                        end(id, outcome.failed("The result could not be saved. " + fault.reason(), false), null);
                    } else {
                        LOG.error("The end of job {} is not on record yet. {}", id, fault.reason());
                        unwritten.put(id, outcome);
                        ended(id, outcome);
                    }
                });
    }

    private void ended(String id, Outcome outcome) {
        LOG.info(
                "Job {} is over: {}{}",
                id,
                outcome.state().label(),
                outcome.error() == null ? "" : ". " + outcome.error());
        carryOut(queue.ended(id, outcome));
    }

    private void chore(StoreThread.Chore chore) {
        disk.run(chore, () -> {}, fault -> LOG.warn("Could not clean up. {}", fault.reason()));
    }
}
