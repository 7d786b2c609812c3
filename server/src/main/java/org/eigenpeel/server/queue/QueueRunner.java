package org.eigenpeel.server.queue;

import java.time.Duration;
import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.apache.pekko.actor.typed.ActorRef;
import org.apache.pekko.actor.typed.Behavior;
import org.apache.pekko.actor.typed.DispatcherSelector;
import org.apache.pekko.actor.typed.javadsl.ActorContext;
import org.apache.pekko.actor.typed.javadsl.Behaviors;
import org.eigenpeel.coordinator.job.Demand;
import org.eigenpeel.coordinator.job.Job;
import org.eigenpeel.coordinator.job.JobCoordinator;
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
import org.eigenpeel.solver.BadInputException;
import org.eigenpeel.solver.result.Checkpoint;
import org.eigenpeel.solver.result.Solution;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Carries out what the {@link JobQueue} decides, on the store and in actors, and feeds the outcomes back to it. */
final class QueueRunner {
    private static final Logger LOG = LoggerFactory.getLogger(QueueRunner.class);

    /** This many summaries fit in a frame. */
    private static final int LISTED = 500;

    private final ActorContext<QueueCommand> context;
    private final QueueSettings settings;
    private final StoreTasks tasks;
    private final Term term;
    private final JobTable jobs;
    private final JobQueue queue;
    private final Map<String, ActorRef<JobEvent>> running = new HashMap<>();

    private record Prepared(
            JobFiles files, Job job, @Nullable Checkpoint checkpoint) {}

    QueueRunner(
            ActorContext<QueueCommand> context,
            QueueSettings settings,
            StoreTasks tasks,
            Term term,
            List<StoredJob> stored) {
        this.context = context;
        this.settings = settings;
        this.tasks = tasks;
        this.term = term;
        jobs = new JobTable(stored, settings.maxQueued(), settings.keepFinished());
        queue = new JobQueue(jobs, this::carryOut);
        LOG.info(
                "Coordinating in term {}, with {} unfinished jobs",
                term.number(),
                jobs.unfinished().size());
        for (StoredJob job : stored) {
            Outcome outcome = job.outcome();
            if (outcome != null && job.round() > 0) {
                cleanUp(job.accepted().id(), () -> term.tidy(job.accepted().id(), outcome));
            }
        }
    }

    void update(ClusterView view, Duration uptime) {
        Refusal fault = settings.store().fault();
        queue.update(view, fault == null ? null : fault.reason(), uptime, Instant.now());
    }

    void serve(QueueCommand.Request request) {
        ActorRef<Answer> replyTo = request.replyTo();
        if (request instanceof QueueCommand.Submit submit) {
            submit(submit.id(), JobRequest.parse(submit.requestJson()), replyTo);
        } else if (request instanceof QueueCommand.GetStatus get) {
            replyTo.tell(Answer.json(Answer.OK, queue.status(get.id())));
        } else if (request instanceof QueueCommand.Cancel cancel) {
            queue.cancel(cancel.id());
            Runnable answer = () -> context.getSelf().tell(new QueueCommand.GetStatus(cancel.id(), replyTo));
            tasks.run(cancel.id(), () -> {}, answer, fault -> answer.run());
        } else if (request instanceof QueueCommand.Delete delete) {
            delete(queue.status(delete.id()), replyTo);
        } else if (request instanceof QueueCommand.ListJobs) {
            List<JobStatus.Summary> newest = jobs.all().stream()
                    .skip(Math.max(0, jobs.all().size() - LISTED))
                    .map(QueuedJob::summary)
                    .toList();
            replyTo.tell(Answer.json(Answer.OK, newest));
        } else {
            replyTo.tell(new Answer(Answer.OK, Gauges.ofJobs(jobs.all())));
        }
    }

    /** Clears out abandoned uploads and drafts. */
    void sweep() {
        Set<String> unfinished = jobs.unfinishedIds();
        if (settings.store().fault() == null) {
            cleanUp("/sweep", () -> term.sweep(unfinished));
        }
    }

    private void submit(String id, JobRequest request, ActorRef<Answer> replyTo) {
        JobRecord job = jobs.submit(id, request, Instant.now()).orElse(null);
        if (job == null) {
            replyTo.tell(Answer.json(Answer.OK, queue.status(id)));
            return;
        }
        tasks.run(
                id,
                () -> {
                    locate(job);
                    term.add(job);
                },
                () -> {
                    LOG.info("Job {} is queued", id);
                    jobs.accepted(job);
                    replyTo.tell(Answer.json(Answer.CREATED, queue.status(id)));
                },
                fault -> {
                    jobs.remove(id);
                    replyTo.tell(Answer.refusing(fault));
                });
    }

    private void delete(JobStatus job, ActorRef<Answer> replyTo) {
        if (!job.state().over()) {
            throw new Refusal(
                    Refusal.CONFLICT, "Job " + job.id() + " is " + job.state().label() + "; cancel it first");
        }
        QueuedJob deleted = jobs.find(job.id());

        tasks.run(
                job.id(),
                () -> term.forget(job.id()),
                () -> {
                    // A repeated request may come back after a new job has taken the id.
                    if (jobs.get(job.id()) == deleted) {
                        jobs.remove(job.id());
                    }
                    replyTo.tell(Answer.json(Answer.OK, job));
                },
                fault -> replyTo.tell(Answer.refusing(fault)));
    }

    private void carryOut(QueueEffect effect) {
        if (effect instanceof QueueEffect.Size size) {
            tasks.call(
                    "/size/" + size.job().id(),
                    () -> demand(size),
                    demand -> queue.sized(size, demand),
                    fault -> queue.notSized(size, failure(fault)));
        } else if (effect instanceof QueueEffect.Begin begin) {
            begin(begin);
        } else if (effect instanceof QueueEffect.Save save) {
            tasks.run(
                    save.id(),
                    () -> term.save(save.id(), save.attempt(), save.checkpoint()),
                    () -> queue.saved(save, null),
                    fault -> queue.saved(save, fault.reason()));
        } else if (effect instanceof QueueEffect.End end) {
            end(end);
        } else if (effect instanceof QueueEffect.Forget forget) {
            cleanUp(forget.id(), () -> term.forget(forget.id()));
        } else if (effect instanceof QueueEffect.Stop stop && running.containsKey(stop.id())) {
            context.stop(running.remove(stop.id()));
        }
    }

    private JobFiles locate(JobRecord job) {
        return JobFiles.locate(job, settings.store(), settings.dataRoot());
    }

    private Demand demand(QueueEffect.Size size) {
        JobFiles files = locate(size.job());
        try {
            return Demand.of(
                    files.inputs(), files.readOptions(), size.job().request().settings(), size.cluster());
        } catch (RuntimeException e) {
            boolean badInput = e instanceof BadInputException;
            String reason = files.inUsersTerms(badInput ? String.valueOf(e.getMessage()) : e.toString());
            throw new Refusal(badInput ? Refusal.BAD_REQUEST : Refusal.INTERNAL, reason);
        }
    }

    private static JobEvent.Failed failure(Refusal fault) {
        return new JobEvent.Failed(fault.reason(), fault.status() == Refusal.BAD_REQUEST);
    }

    private void begin(QueueEffect.Begin begin) {
        String id = begin.job().id();
        int attempt = begin.attempt();
        tasks.call(
                id,
                () -> {
                    Checkpoint checkpoint = term.begin(id, attempt);
                    JobFiles files = locate(begin.job());
                    return new Prepared(files, files.job(), checkpoint);
                },
                prepared -> run(prepared, attempt),
                fault -> {
                    if (fault.status() == Refusal.STORE_FAILED) {
                        queue.notStored(id, begin, fault.reason());
                    } else {
                        queue.notBegun(id, attempt, failure(fault));
                    }
                });
    }

    private void run(Prepared prepared, int attempt) {
        Checkpoint checkpoint = prepared.checkpoint();
        String id = prepared.job().id();
        Allocation allocation = queue.begun(id, attempt, checkpoint);
        if (allocation == null) {
            return;
        }
        LOG.info(
                "Job {} starts attempt {} on {} nodes",
                id,
                attempt,
                allocation.nodes().size());
        List<ActorRef<WorkerCommand>> workers =
                allocation.nodes().stream().map(WorkerNode::worker).toList();
        ActorRef<QueueCommand> singleton = context.getSelf();
        Behavior<JobEvent> relay = Behaviors.setup(own -> {
            own.watchWith(
                    own.spawn(
                            JobCoordinator.create(
                                    prepared.job(), attempt, workers, allocation.parts(), checkpoint, own.getSelf()),
                            "job"),
                    new JobEvent.Failed("The job's coordinator crashed; see the log of the coordinator's node", false));
            return Behaviors.receiveMessage(event -> {
                JobEvent told = prepared.files().inUsersTerms(event);
                singleton.tell(new QueueCommand.Resume(() -> queue.heard(id, attempt, told), false));
                return event instanceof JobEvent.Finished || event instanceof JobEvent.Failed
                        ? Behaviors.stopped()
                        : Behaviors.same();
            });
        });
        // Checking the last event against the job's files may block.
        running.put(id, context.spawnAnonymous(relay, DispatcherSelector.blocking()));
    }

    private void end(QueueEffect.End end) {
        String id = end.id();
        Solution result = end.result();
        tasks.call(
                id,
                () -> {
                    if (result != null) {
                        term.saveResult(id, end.outcome().attempt(), result);
                    }
                    return term.end(id, end.outcome());
                },
                outcome -> {
                    LOG.info(
                            "Job {} is over: {}{}",
                            id,
                            outcome.state().label(),
                            outcome.error() == null ? "" : ". " + outcome.error());
                    cleanUp(id, () -> term.tidy(id, outcome));
                    queue.ended(id, outcome);
                },
                fault -> {
                    if (result == null || fault.status() == Refusal.STORE_FAILED) {
                        queue.notStored(id, end, fault.reason());
                    } else {
                        queue.unwritable(end, fault.reason());
                    }
                });
    }

    private void cleanUp(String key, StoreTasks.Action action) {
        tasks.run(key, action, () -> {}, fault -> LOG.warn("Could not clean up. {}", fault.reason()));
    }
}
