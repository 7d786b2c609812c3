package org.eigenpeel.node;

import static java.util.Objects.requireNonNull;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import org.apache.pekko.actor.typed.ActorRef;
import org.apache.pekko.actor.typed.Behavior;
import org.apache.pekko.actor.typed.javadsl.ActorContext;
import org.apache.pekko.actor.typed.javadsl.Behaviors;
import org.apache.pekko.actor.typed.pubsub.Topic;
import org.eigenpeel.protocol.Backoff;
import org.eigenpeel.protocol.GroupCommand;
import org.eigenpeel.protocol.Handler;
import org.eigenpeel.protocol.Reply;
import org.eigenpeel.protocol.Run;
import org.eigenpeel.protocol.ShardCommand;
import org.eigenpeel.protocol.ShardCommand.Request.Task;
import org.eigenpeel.protocol.TopicMessage;
import org.eigenpeel.protocol.wire.Messenger;
import org.eigenpeel.solver.Operator;
import org.eigenpeel.solver.linalg.Arena;
import org.eigenpeel.solver.linalg.Columns;
import org.eigenpeel.solver.linalg.Lanes;
import org.eigenpeel.solver.linalg.TallProducts;
import org.eigenpeel.solver.linalg.Tile;
import org.eigenpeel.solver.method.Deflation;
import org.eigenpeel.solver.method.Estimate;
import org.eigenpeel.solver.method.GroupContext;
import org.eigenpeel.solver.method.GroupRoutine;
import org.eigenpeel.solver.method.GroupSetup;
import org.eigenpeel.solver.method.Orders;
import org.eigenpeel.solver.method.OwnerStatus;
import org.eigenpeel.solver.method.Products;
import org.eigenpeel.solver.moments.Moments;
import org.eigenpeel.solver.operator.BatchStream;
import org.eigenpeel.solver.operator.Matrix;
import org.eigenpeel.solver.settings.Method;
import org.eigenpeel.solver.settings.Schedule;
import org.jspecify.annotations.Nullable;
import org.nd4j.linalg.api.ndarray.INDArray;

/**
 * Consecutive owners on one node. It takes the estimates from the topic once for them all, and at each step makes
 * a single block product for them. While it waits for owners or for other nodes, its round is a future and holds no thread.
 */
final class Group implements Handler<GroupCommand> {

    private final ActorContext<GroupCommand> context;
    private final NodeAttempt node;
    private final Run run;
    private final GroupSetup setup;
    private final Topics topics;
    private final ShardData data;
    private final ActorRef<ShardCommand> shard;
    private final Arena arena = new Arena();
    private final Inbox inbox = new Inbox();
    private final Backoff backoff = new Backoff();
    private final OwnerActors owners;
    private @Nullable GroupRoutine routine;
    private @Nullable BatchStream stream;
    private @Nullable Orders waiting;
    private GroupCommand.@Nullable Gather gathering;
    private boolean busy;
    private int round = -1;
    private int locked;
    private int heard;
    private int ticket;
    private Messenger.@Nullable Delivery report;
    private Messenger.@Nullable Delivery gathered;
    private Reply.@Nullable Fault fault;

    /** Start, if need be, and tell the coordinator. */
    record Hail() implements GroupCommand.Local {}

    record Answered(int owner, OwnerStatus status) implements GroupCommand.Local {}

    /** The shards' product has come; {@code resume} takes it and goes on with the round. */
    record Multiplied(Runnable resume) implements GroupCommand.Local {}

    record Failed(Throwable cause) implements GroupCommand.Local {}

    private record Tick() implements GroupCommand.Local {}

    private Group(
            ActorContext<GroupCommand> context,
            Run run,
            GroupSetup setup,
            Topics topics,
            ShardData data,
            ActorRef<ShardCommand> shard) {
        this.context = context;
        this.run = run;
        this.setup = setup;
        this.topics = topics;
        this.data = data;
        this.shard = shard;
        node = topics.node();
        owners = new OwnerActors(context, run, setup, topics);
    }

    static Behavior<GroupCommand> create(
            Run run, GroupSetup setup, Topics topics, ShardData data, ActorRef<ShardCommand> shard) {
        return Behaviors.setup(context -> Behaviors.withTimers(timers -> {
            timers.startTimerWithFixedDelay(new Tick(), Backoff.TICK);
            // Sent before the group says that it has joined, and so before anything is published.
            topics.node()
                    .services()
                    .topic()
                    .tell(Topic.subscribe(context.getSelf().unsafeUpcast()));
            context.getSelf().tell(new Hail());
            return new Group(context, run, setup, topics, data, shard).behavior();
        }));
    }

    @Override
    public void on(GroupCommand command) {
        if (fault != null) {
            if (command instanceof GroupCommand.Play
                    || command instanceof GroupCommand.Gather
                    || command instanceof Hail) {
                node.reply(fault);
            }
        } else if (command instanceof Hail) {
            if (routine == null) {
                node.compute(this::start);
            }
            node.reply(new Reply.Joined(run, setup.placement().group(), context.getSelf()));
        } else if (command instanceof GroupCommand.Play play && play.run().equals(run)) {
            onPlay(play.orders());
        } else if (command instanceof GroupCommand.Gather gather && gather.run().equals(run)) {
            onGather(gather);
        } else if (command instanceof TopicMessage message && message.run().equals(run)) {
            onTopic(message);
        } else if (command instanceof Answered answered) {
            owners.onAnswer(answered);
        } else if (command instanceof Multiplied multiplied) {
            node.compute(multiplied.resume());
        } else if (command instanceof Tick && waiting != null && !busy && backoff.tick()) {
            askAgain(waiting);
        } else if (command instanceof Failed failed) {
            onFault(failed.cause());
        }
        advance();
    }

    private void start() {
        Lanes lanes = node.lanes();
        GroupContext tools =
                new GroupContext(setup, owners, data.estimates(), new Deflation(new TallProducts(lanes)), lanes, arena);
        if (setup.settings().batch() != null) {
            stream = data.stream(setup, arena);
            routine = tools.over(stream);
        } else if (setup.iteration().wholeSpace()) {
            routine = tools.overWholeSpace((Matrix) data.operator());
        } else {
            Operator operator = data.operator();
            Operator rough = operator.rough();
            routine = tools.over(
                    productsBy(operator, Task.MULTIPLY),
                    rough == null ? null : productsBy(rough, Task.MULTIPLY_ROUGHLY));
        }
    }

    private Products productsBy(Operator own, Task ofAll) {
        return data.isWhole() ? Products.by(own) : (x, out) -> multiplyOnAllShards(ofAll, x, out);
    }

    private CompletableFuture<?> multiplyOnAllShards(Task task, INDArray x, INDArray out) {
        CompletableFuture<Boolean> done = new CompletableFuture<>();
        ActorRef<GroupCommand> self = context.getSelf();
        shard.tell(new Shard.Multiply(
                task,
                Columns.copyOf(x),
                product -> self.tell(new Multiplied(() -> {
                    Tile.of(out).set(Tile.of(product));
                    product.close();
                    done.complete(true);
                }))));
        return done;
    }

    private void onPlay(Orders orders) {
        if (orders.round() > round) {
            round = orders.round();
            waiting = orders;
            report = null;
            heard = 0;
            backoff.reset();
        } else if (orders.round() == round && report != null) {
            report.repeat();
        }
    }

    private void onGather(GroupCommand.Gather gather) {
        if (gather.ticket() > ticket) {
            ticket = gather.ticket();
            gathering = gather;
            gathered = null;
        } else if (gather.ticket() == ticket && gathered != null) {
            gathered.repeat();
        }
    }

    private void onTopic(TopicMessage message) {
        if (message instanceof TopicMessage.Piece piece && piece.owner() < setup.end()) {
            inbox.add(piece);
        } else if (message instanceof TopicMessage.Lacking lacking) {
            owners.repeat(lacking);
        }
    }

    /** Begins whatever has been asked for and can begin. */
    @SuppressWarnings("FutureReturnValueIgnored") // The last stage hands on any fault.
    private void advance() {
        while (!busy && fault == null && (gathering != null || (waiting != null && hasEstimates(waiting)))) {
            busy = true;
            GroupCommand.Gather gather = gathering;
            gathering = null;
            node.compute(() -> (gather != null ? gather(gather) : play(requireNonNull(waiting)))
                    .whenComplete((done, thrown) -> {
                        busy = false;
                        if (thrown != null) {
                            onFault(thrown);
                        }
                    }));
        }
    }

    private CompletableFuture<?> gather(GroupCommand.Gather request) {
        return requireNonNull(routine)
                .pairs(request.upTo(), request.forResult())
                .thenAccept(pairs -> {
                    Moments seen = stream == null ? Moments.NONE : stream.seen();
                    Messenger.Delivery sent = node.reply(
                            new Reply.Gathered(run, setup.placement().group(), request.ticket(), pairs, seen), pairs);
                    gathered = request.ticket() == ticket ? sent : null;
                });
    }

    private CompletableFuture<?> play(Orders orders) {
        waiting = null;
        Map<Integer, Estimate> estimates = new HashMap<>();
        for (int owner = 0;
                owner < Math.min(setup.end(), Math.max(locked, isAsync() ? orders.firstWaiting() : orders.published()));
                owner++) {
            Estimate estimate =
                    isAsync() ? inbox.newest(owner, Integer.MAX_VALUE) : inbox.of(owner, orders.round() - 1);
            if (estimate != null) {
                estimates.put(owner, estimate);
            }
        }
        return requireNonNull(routine).play(orders, estimates).thenAccept(played -> {
            int count =
                    (int) played.owners().stream().filter(OwnerStatus::isLocked).count();
            locked = count == 0 ? 0 : setup.placement().first() + count;
            report = node.reply(new Reply.Report(run, setup.placement().group(), played));
        });
    }

    private boolean hasEstimates(Orders orders) {
        while (heard < awaited(orders) && !lacks(heard, orders)) {
            heard++;
        }
        return heard >= awaited(orders);
    }

    /** Under the async schedule only a locked estimate is waited for, since it is published once. */
    private int awaited(Orders orders) {
        int lockedAnywhere = setup.settings().method() == Method.DAVIDSON ? Math.max(locked, orders.firstMoving()) : 0;
        return Math.min(setup.end(), isAsync() ? lockedAnywhere : orders.published());
    }

    private boolean lacks(int owner, Orders orders) {
        return inbox.of(owner, isAsync() ? Integer.MAX_VALUE : orders.round() - 1) == null;
    }

    private void askAgain(Orders orders) {
        List<Integer> lacking = IntStream.range(0, awaited(orders))
                .filter(owner -> lacks(owner, orders))
                .boxed()
                .toList();
        topics.publish(
                new TopicMessage.Lacking(run, isAsync() ? Integer.MAX_VALUE : orders.round() - 1, lacking, node.node()),
                number -> topics.hostsAny(number, lacking));
    }

    private boolean isAsync() {
        return setup.settings().schedule() == Schedule.ASYNC;
    }

    @Override
    public void onFault(Throwable thrown) {
        fault = Reply.Fault.of(node.attempt(), Reply.Fault.NO_PASS, thrown);
        node.reply(fault);
    }

    @Override
    public void onStop() {
        // Another group may be loading estimates.
        node.compute(arena::close);
    }
}
