package org.eigenpeel.server.queue;

import java.time.Duration;
import java.util.List;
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
    private static final Duration LOOK = Duration.ofMillis(250);
    private static final Duration SWEEP = Duration.ofSeconds(20);

    private final QueueSettings settings;
    private final Consumer<String> quit;
    private final Members members;
    private final StoreThread disk;
    private final StoreThread leaseThread;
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
    public static ActorRef<QueueCommand> start(ActorSystem<?> system, QueueSettings settings, Consumer<String> quit) {
        Behavior<QueueCommand> singleton = Behaviors.setup(
                context -> Behaviors.withTimers(timers -> new QueueSingleton(context, timers, settings, quit)));
        return ClusterSingleton.get(system)
                .init(SingletonActor.of(singleton, "queue").withStopMessage(new QueueCommand.HandOver()));
    }

    private QueueSingleton(
            ActorContext<QueueCommand> context,
            TimerScheduler<QueueCommand> timers,
            QueueSettings settings,
            Consumer<String> quit) {
        super(context);
        this.settings = settings;
        this.quit = quit;
        members = new Members(context.getSystem());
        disk = new StoreThread("eigenpeel-store", context.getSelf());
        leaseThread = new StoreThread("eigenpeel-lease", context.getSelf());
        lease = new Lease(settings.store(), leaseThread, this::recover, quit);
        context.getSystem()
                .receptionist()
                .tell(Receptionist.subscribe(
                        WorkerCommand.KEY,
                        context.messageAdapter(
                                Receptionist.Listing.class,
                                listing -> new QueueCommand.Resume(
                                        () -> workers = listing.getAllServiceInstances(WorkerCommand.KEY)))));
        timers.startTimerWithFixedDelay("look", new QueueCommand.Resume(this::look), LOOK);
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
            if (look() == Health.OUT) {
                throw new Refusal(
                        Refusal.UNAVAILABLE, "The coordinator is leaving, or is cut off from the other nodes");
            }
            if (runner == null) {
                throw lease.obstacle();
            }
            runner.serve(request);
        } catch (Refusal | BadInputException e) {
            request.replyTo().tell(QueueCommand.Answer.refusing(Refusal.of(e)));
        }
        return this;
    }

    private Behavior<QueueCommand> onResume(QueueCommand.Resume resume) {
        resume.rest().run();
        return done ? Behaviors.stopped() : this;
    }

    private Health look() {
        ClusterView<ActorRef<WorkerCommand>> view = handingOver
                ? new ClusterView<>(List.of(), Health.OUT)
                : members.view(workers, settings.expectedNodes());
        Duration now = Duration.ofNanos(System.nanoTime() - born);
        if (view.health() != Health.OUT) {
            lease.keep(now);
        }
        if (runner != null) {
            runner.see(view, now);
        }
        return view.health();
    }

    private void sweep() {
        if (look() != Health.OUT && runner != null) {
            runner.sweep();
        }
    }

    private void recover(Term term) {
        disk.call(
                term::jobs,
                jobs -> runner = new QueueRunner(getContext(), settings, disk, term, jobs),
                fault -> quit.accept(fault.reason()));
    }

    private Behavior<QueueCommand> onHandOver() {
        handingOver = true;
        look();
        Runnable release = () -> lease.release(() -> done = true);
        disk.run(() -> {}, release, fault -> release.run());
        return this;
    }

    private Behavior<QueueCommand> onStop() {
        disk.close();
        leaseThread.close();
        if (!handingOver) {
            // Nothing would start another singleton while this node stays in the cluster.
            quit.accept("its coordinator has stopped");
        }
        return this;
    }
}
