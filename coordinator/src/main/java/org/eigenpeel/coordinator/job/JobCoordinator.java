package org.eigenpeel.coordinator.job;

import java.util.List;
import java.util.function.Consumer;
import java.util.function.Function;
import org.apache.pekko.actor.typed.ActorRef;
import org.apache.pekko.actor.typed.Behavior;
import org.apache.pekko.actor.typed.Terminated;
import org.apache.pekko.actor.typed.javadsl.Behaviors;
import org.eigenpeel.formats.Input;
import org.eigenpeel.formats.Table;
import org.eigenpeel.formats.Tables;
import org.eigenpeel.protocol.Attempt;
import org.eigenpeel.protocol.Backoff;
import org.eigenpeel.protocol.Handler;
import org.eigenpeel.protocol.NodeCores;
import org.eigenpeel.protocol.Reply;
import org.eigenpeel.protocol.WorkerCommand;
import org.eigenpeel.protocol.wire.Messenger;
import org.eigenpeel.solver.linalg.Arena;
import org.eigenpeel.solver.result.Checkpoint;
import org.jspecify.annotations.Nullable;

/** Runs one attempt at a job: opens the input, plans, has the rows read, leads the rounds, and reports the result. */
public final class JobCoordinator implements Handler<Reply> {
    private final AttemptSetup setup;
    private final Backoff backoff = new Backoff();
    private final Arena resources = new Arena();
    private final ActorRef<Reply> self;
    private final NodeCores cores;
    private @Nullable Phase phase;
    private boolean done;

    private record Tick() implements Reply.Local {}

    private JobCoordinator(AttemptSetup setup, ActorRef<Reply> self, NodeCores cores) {
        this.cores = cores;
        this.setup = setup;
        this.self = self;
    }

    /** An attempt on a cluster, which offers checkpoints. Stopping it frees everything on the workers. */
    public static Behavior<Reply> create(
            Job job,
            int attempt,
            List<ActorRef<WorkerCommand>> workers,
            @Nullable Checkpoint resumeFrom,
            ActorRef<JobEvent> listener) {
        return create(job, attempt, workers, Demand.WHOLE, resumeFrom, listener);
    }

    /** The same, within {@code parts} of each node's memory. */
    public static Behavior<Reply> create(
            Job job,
            int attempt,
            List<ActorRef<WorkerCommand>> workers,
            int parts,
            @Nullable Checkpoint resumeFrom,
            ActorRef<JobEvent> listener) {
        return create(messenger -> new AttemptSetup(
                job,
                new Attempt(job.id(), attempt),
                workers,
                parts,
                null,
                true,
                resumeFrom,
                listener::tell,
                messenger));
    }

    /** An attempt on an input that is already open in this JVM, and that the workers have too. */
    public static Behavior<Reply> create(
            Job job, Input input, List<ActorRef<WorkerCommand>> workers, Consumer<JobEvent> listener) {
        return create(messenger -> new AttemptSetup(
                job, new Attempt(job.id(), 1), workers, Demand.WHOLE, input, false, null, listener, messenger));
    }

    // The work blocks on files and calls BLAS, so a child does it on a thread of its own.
    private static Behavior<Reply> create(Function<Messenger, AttemptSetup> setup) {
        Behavior<Reply> child = Behaviors.setup(context -> Behaviors.withTimers(timers -> {
            timers.startTimerWithFixedDelay(new Tick(), Backoff.TICK);
            context.getSelf().tell(new Tick());
            return new JobCoordinator(
                            setup.apply(new Messenger(context.getSystem())),
                            context.getSelf(),
                            NodeCores.of(context.getSystem()))
                    .behavior();
        }));
        return Behaviors.setup(context -> {
            context.watch(context.spawn(child, "rounds", OWN_THREAD));
            return Behaviors.receive(Reply.class)
                    .onSignal(Terminated.class, signal -> Behaviors.stopped())
                    .build();
        });
    }

    @Override
    public void on(Reply reply) {
        if (phase == null) {
            enter(new Enlisting(setup, open(), self, resources, cores));
        } else if (reply instanceof Tick) {
            phase.tick();
            if (backoff.tick()) {
                phase.ask();
            }
        } else if (reply instanceof Reply.Fault fault && fault.pass() == Reply.Fault.NO_PASS) {
            fail(fault);
        } else {
            if (!(reply instanceof Reply.RowsRead)) {
                backoff.reset();
            }
            enter(phase.on(reply));
        }
    }

    private Input open() {
        if (setup.given() != null) {
            return setup.given();
        }
        Table table = Tables.open(setup.job().inputs(), setup.job().readOptions());
        resources.onClose(table::close);
        return table;
    }

    private void enter(@Nullable Phase next) {
        if (next == null) {
            done = true;
        } else if (next != phase) {
            phase = next;
            backoff.reset();
            next.ask();
        }
    }

    private void fail(Reply.Fault fault) {
        setup.tell(new JobEvent.Failed(fault.message(), fault.badInput()));
        done = true;
    }

    @Override
    public void onFault(Throwable fault) {
        fail(Reply.Fault.of(setup.attempt(), Reply.Fault.NO_PASS, fault));
    }

    @Override
    public boolean isDone() {
        return done;
    }

    @Override
    public void onStop() {
        resources.close();
    }
}
