package org.eigenpeel.node;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.apache.pekko.actor.typed.ActorRef;
import org.apache.pekko.actor.typed.Behavior;
import org.apache.pekko.actor.typed.javadsl.ActorContext;
import org.apache.pekko.actor.typed.javadsl.Behaviors;
import org.apache.pekko.actor.typed.pubsub.Topic;
import org.eigenpeel.protocol.Backoff;
import org.eigenpeel.protocol.Bulletin;
import org.eigenpeel.protocol.GroupCommand;
import org.eigenpeel.protocol.Handler;
import org.eigenpeel.protocol.OwnerCommand;
import org.eigenpeel.protocol.Reply;
import org.eigenpeel.protocol.Run;
import org.eigenpeel.protocol.ShardCommand;
import org.eigenpeel.solver.Operator;
import org.eigenpeel.solver.linalg.Arena;
import org.eigenpeel.solver.method.Deflation;
import org.eigenpeel.solver.method.GroupRoutine;
import org.eigenpeel.solver.method.Orders;
import org.eigenpeel.solver.method.Pair;
import org.eigenpeel.solver.method.Seat;
import org.eigenpeel.solver.method.Standing;
import org.eigenpeel.solver.moments.Moments;
import org.eigenpeel.solver.moments.Standardisation;
import org.eigenpeel.solver.operator.BatchStream;
import org.eigenpeel.solver.rows.RowBlock;
import org.eigenpeel.solver.settings.SolverSettings;
import org.jspecify.annotations.Nullable;

/** A run of consecutive owners on one node. At each step it makes a single block product for them all. */
final class Group implements Handler<GroupCommand> {
    private final ActorContext<GroupCommand> context;
    private final Station station;
    private final Setup setup;
    private final Arena arena = new Arena();
    private final List<ActorRef<OwnerCommand>> owners = new ArrayList<>();
    private final Map<Integer, GroupRoutine.HandIn> handIns = new TreeMap<>();
    private final Map<Integer, Finished> finished = new TreeMap<>();
    private @Nullable GroupRoutine routine;
    private @Nullable BatchStream stream;
    private @Nullable Orders orders;
    private int steps;
    private List<Pair> pairs = List.of();
    private Reply.@Nullable Report report;
    private Reply.@Nullable Fault fault;

    /** A group multiplies by either an {@code operator} or its {@code batches}. */
    record Setup(
            ShardCommand.Launch launch,
            ShardCommand.Placement placement,
            SolverSettings settings,
            int size,
            @Nullable Operator operator,
            @Nullable Supplier<Optional<List<RowBlock>>> batches) {
        Run run() {
            return launch.run();
        }
    }

    record HandedIn(int place, GroupRoutine.HandIn handIn) implements GroupCommand.Local {}

    /** An owner has published its estimate. */
    record Finished(
            int place,
            Pair pair,
            Standing standing,
            @Nullable Double squaredError) implements GroupCommand.Local {}

    record OwnerFailed(Throwable cause) implements GroupCommand.Local {}

    private record Tick() implements GroupCommand.Local {}

    private Group(ActorContext<GroupCommand> context, Station station, Setup setup) {
        this.context = context;
        this.station = station;
        this.setup = setup;
    }

    static Behavior<GroupCommand> create(Station station, Setup setup) {
        return Behaviors.setup(context -> Behaviors.withTimers(timers -> {
            timers.startTimerWithFixedDelay(new Tick(), Backoff.TICK);
            context.getSelf().tell(new GroupCommand.Hail());
            return new Group(context, station, setup).behavior();
        }));
    }

    @Override
    public void on(GroupCommand command) {
        if (fault != null) {
            if (!(command instanceof GroupCommand.Local)) {
                station.reply(fault);
            }
        } else if (command instanceof GroupCommand.Hail) {
            onHail();
        } else if (command instanceof GroupCommand.Go go && go.run().equals(setup.run())) {
            onGo(go.orders());
        } else if (command instanceof HandedIn handed) {
            onHandedIn(handed);
        } else if (command instanceof Finished owner) {
            onFinished(owner);
        } else if (command instanceof GroupCommand.Gather gather && gather.run().equals(setup.run())) {
            Moments seen = stream == null ? Moments.NONE : stream.seen();
            station.reply(new Reply.Gathered(setup.run(), setup.placement().group(), gather.ticket(), pairs, seen));
        } else if (command instanceof Tick) {
            owners.forEach(owner -> owner.tell(new Owner.Tick()));
        } else if (command instanceof OwnerFailed failed) {
            onFault(failed.cause());
        }
    }

    private void onHail() {
        if (routine == null) {
            start();
        }
        station.reply(new Reply.Joined(setup.run(), setup.placement().group(), context.getSelf()));
    }

    private void start() {
        ShardCommand.Placement placement = setup.placement();
        Deflation deflation = new Deflation(setup.size(), placement.first() + placement.owners() - 1, arena);
        Seat seat = new Seat(
                setup.settings(),
                setup.size(),
                placement.first(),
                placement.owners(),
                deflation,
                station.lanes(),
                arena);
        if (setup.operator() != null) {
            routine = seat.routineOver(setup.operator());
        } else {
            Standardisation standard = requireNonNull(setup.launch().standard());
            stream = new BatchStream(
                    requireNonNull(setup.batches()),
                    standard,
                    setup.settings().center(),
                    setup.launch().unit(),
                    station.lanes(),
                    arena);
            routine = seat.routineOver(stream);
        }
        ActorRef<Topic.Command<Bulletin>> topic = station.host().topic();
        for (int place = 0; place < placement.owners(); place++) {
            ActorRef<OwnerCommand> owner = context.spawn(
                    Owner.create(setup, place, deflation, topic, context.getSelf()),
                    "owner-" + (placement.first() + place + 1),
                    BLAS);
            // Sent before the group says that it has joined, and so before anything is published.
            topic.tell(Topic.subscribe(owner.narrow()));
            owners.add(owner);
        }
    }

    private void onGo(Orders given) {
        if (orders == null || given.round() > orders.round()) {
            orders = given;
            steps = 0;
            owners.forEach(owner -> owner.tell(new Owner.Begin(given)));
        } else if (report != null && given.round() == report.round()) {
            station.reply(report);
        }
    }

    private void onHandedIn(HandedIn handed) {
        handIns.put(handed.place(), handed.handIn());
        if (handIns.size() < owners.size()) {
            return;
        }
        Orders now = requireNonNull(orders);
        GroupRoutine.Answer answer = requireNonNull(routine).step(List.copyOf(handIns.values()), now);
        handIns.clear();
        steps += answer.exhausted() ? 0 : 1;
        // A group that stands still has no use for more steps, unless it has to keep pace with a stream.
        int first = setup.placement().first();
        boolean busy =
                stream != null || IntStream.range(first, first + owners.size()).anyMatch(now::moves);
        boolean last = answer.exhausted() || !busy || steps == setup.settings().localSteps();
        for (int place = 0; place < owners.size(); place++) {
            owners.get(place).tell(new Owner.Multiplied(answer.pairs().get(place), answer.remeasured(), last));
        }
    }

    private void onFinished(Finished owner) {
        finished.put(owner.place(), owner);
        if (finished.size() < owners.size()) {
            return;
        }
        pairs = finished.values().stream().map(Finished::pair).toList();
        report = new Reply.Report(
                setup.run(),
                setup.placement().group(),
                requireNonNull(orders).round(),
                finished.values().stream().map(Finished::standing).toList(),
                requireNonNull(routine).outlook(),
                finished.values().stream()
                        .map(Finished::squaredError)
                        .filter(Objects::nonNull)
                        .mapToDouble(Double::doubleValue)
                        .toArray(),
                routine.products(),
                steps);
        finished.clear();
        station.reply(report);
    }

    @Override
    public void onFault(Throwable thrown) {
        fault = Reply.Fault.of(station.attempt(), Reply.Fault.NO_PASS, thrown);
        station.reply(fault);
    }

    @Override
    public void onStop() {
        arena.close();
    }
}
