package org.eigenpeel.server.queue;

import java.time.Duration;
import java.util.Set;
import java.util.function.Consumer;
import org.apache.pekko.actor.typed.ActorRef;
import org.apache.pekko.actor.typed.ActorSystem;
import org.apache.pekko.actor.typed.Behavior;
import org.apache.pekko.actor.typed.PostStop;
import org.apache.pekko.actor.typed.javadsl.AbstractBehavior;
import org.apache.pekko.actor.typed.javadsl.ActorContext;
import org.apache.pekko.actor.typed.javadsl.Behaviors;
import org.apache.pekko.actor.typed.javadsl.Receive;
import org.apache.pekko.actor.typed.javadsl.TimerScheduler;
import org.apache.pekko.actor.typed.receptionist.Receptionist;
import org.apache.pekko.cluster.typed.ClusterSingleton;
import org.apache.pekko.cluster.typed.SingletonActor;
import org.eigenpeel.protocol.WorkerCommand;
import org.eigenpeel.protocol.http.Refusal;
import org.eigenpeel.server.queue.ClusterView.Health;
import org.eigenpeel.server.store.Term;
import org.eigenpeel.solver.BadInputException;
import org.jspecify.annotations.Nullable;

/** The coordinator. It starts with nothing, and finds the jobs in the store once it holds the {@link Lease}. */
public final class QueueSingleton extends AbstractBehavior<QueueCommand> {
    private static final Duration UPDATE = Duration.ofMillis(100);
    private static final Duration SWEEP = Duration.ofSeconds(20);

    private final QueueSettings settings;
    private final Consumer<String> quit;
    private final Members members;
    private final StoreTasks tasks;
    private final Lease lease;
    private final long born = System.nanoTime();
    private Set<ActorRef<WorkerCommand>> workers = Set.of();
    private @Nullable QueueRunner runner;
    private boolean handingOver;
    private boolean done;

    /**
     * Makes this node a candidate, and gives the way to whichever node is the coordinator.
     *
     * @param quit ends this node, for the reason given
     */
    public static ActorRef<QueueCommand> start(
            ActorSystem<?> system, Members members, QueueSettings settings, Consumer<String> quit) {
        Behavior<QueueCommand> singleton = Behaviors.setup(context ->
                Behaviors.withTimers(timers -> new QueueSingleton(context, timers, members, settings, quit)));
        return ClusterSingleton.get(system)
                .init(SingletonActor.of(singleton, "queue").withStopMessage(new QueueCommand.HandOver()));
    }

    private QueueSingleton(
            ActorContext<QueueCommand> context,
            TimerScheduler<QueueCommand> timers,
            Members members,
            QueueSettings settings,
            Consumer<String> quit) {
        super(context);
        this.settings = settings;
        this.quit = quit;
        this.members = members;
        tasks = new StoreTasks(context.getSelf());
        lease = new Lease(settings.store(), tasks, this::recover, quit);
        context.getSystem()
                .receptionist()
                .tell(Receptionist.subscribe(
                        WorkerCommand.KEY,
                        context.messageAdapter(
                                Receptionist.Listing.class,
                                listing -> new QueueCommand.Resume(
                                        () -> workers = listing.getAllServiceInstances(WorkerCommand.KEY)))));
        timers.startTimerWithFixedDelay("update", new QueueCommand.Resume(() -> {}), UPDATE);
        timers.startTimerWithFixedDelay("sweep", new QueueCommand.Resume(this::sweep), SWEEP);
    }

    @Override
    public Receive<QueueCommand> createReceive() {
        return newReceiveBuilder()
                .onMessage(QueueCommand.Request.class, this::onRequest)
                .onMessage(QueueCommand.Resume.class, this::onResume)
                .onMessage(QueueCommand.HandOver.class, message -> onHandOver())
                .onSignal(PostStop.class, signal -> onStop())
                .build();
    }

    private Behavior<QueueCommand> onRequest(QueueCommand.Request request) {
        try {
            if (!update().mayCoordinate()) {
                throw new Refusal(
                        Refusal.UNAVAILABLE, "The coordinator is leaving, or is cut off from the other nodes");
            }
            if (runner == null) {
                // A client that is only waiting for its job should hold on through a fault of the store.
                throw request instanceof QueueCommand.Submit
                        ? lease.obstacle()
                        : new Refusal(Refusal.UNAVAILABLE, lease.obstacle().reason());
            }
            runner.serve(request);
        } catch (Refusal | BadInputException e) {
            request.replyTo().tell(QueueCommand.Answer.refusing(Refusal.of(e)));
        }
        return this;
    }

    private Behavior<QueueCommand> onResume(QueueCommand.Resume resume) {
        resume.rest().run();
        if (resume.mayStartJobs()) {
            update();
        }
        return done ? Behaviors.stopped() : this;
    }

    private Health update() {
        ClusterView view = handingOver ? ClusterView.LEAVING : members.view(workers);
        Duration now = Duration.ofNanos(System.nanoTime() - born);
        if (view.health().mayCoordinate()) {
            lease.keep(now);
        }
        if (runner != null) {
            runner.update(view, now);
        }
        return view.health();
    }

    private void sweep() {
        if (update().mayCoordinate() && runner != null) {
            runner.sweep();
        }
    }

    private void recover(Term term) {
        tasks.call(
                "/jobs",
                term::jobs,
                jobs -> runner = new QueueRunner(getContext(), settings, tasks, term, jobs),
                fault -> quit.accept(fault.reason()));
    }

    private Behavior<QueueCommand> onHandOver() {
        handingOver = true;
        update();
        tasks.afterAll(() -> lease.release(() -> done = true));
        return this;
    }

    private Behavior<QueueCommand> onStop() {

        if (!handingOver) {
            // Nothing would start another singleton while this node stays in the cluster.
            quit.accept("its coordinator has stopped");
        }
        return this;
    }
}
