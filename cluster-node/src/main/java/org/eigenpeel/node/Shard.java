package org.eigenpeel.node;

import static java.util.Objects.requireNonNull;
import static java.util.concurrent.CompletableFuture.completedFuture;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import java.util.function.Function;
import org.apache.pekko.actor.typed.ActorRef;
import org.apache.pekko.actor.typed.Behavior;
import org.apache.pekko.actor.typed.javadsl.ActorContext;
import org.apache.pekko.actor.typed.javadsl.Behaviors;
import org.apache.pekko.actor.typed.pubsub.Topic;
import org.eigenpeel.protocol.Backoff;
import org.eigenpeel.protocol.GroupCommand;
import org.eigenpeel.protocol.Handler;
import org.eigenpeel.protocol.Message;
import org.eigenpeel.protocol.Reply;
import org.eigenpeel.protocol.ShardCommand;
import org.eigenpeel.protocol.ShardCommand.Request;
import org.eigenpeel.protocol.wire.Messenger;
import org.eigenpeel.solver.BadInputException;
import org.eigenpeel.solver.linalg.Arena;
import org.eigenpeel.solver.linalg.Columns;
import org.eigenpeel.solver.linalg.Tile;
import org.eigenpeel.solver.linalg.Triangles;
import org.eigenpeel.solver.method.Futures;
import org.eigenpeel.solver.method.GroupSetup;
import org.eigenpeel.solver.method.LongVectorMaker;
import org.eigenpeel.solver.method.Placement;
import org.jspecify.annotations.Nullable;
import org.nd4j.linalg.api.ndarray.INDArray;

/** Holds a node's data for one attempt, works on it together with the other nodes, and is the parent of the node's groups. */
final class Shard implements Handler<ShardCommand>, Exchange.Port {

    private final ActorContext<ShardCommand> context;
    private final NodeAttempt node;
    private final List<ActorRef<GroupCommand>> groups = new ArrayList<>();
    private final Map<Integer, ActorRef<Topic.Command<Message>>> otherTopics = new HashMap<>();
    // Slices from nodes that heard of the launch sooner.
    private final List<ShardCommand> early = new ArrayList<>();
    private @Nullable ShardData data;
    private @Nullable CountedRows counted;
    private @Nullable Exchanges exchanges;
    private ShardCommand.@Nullable Launch launch;
    private int pass = -1;
    private boolean lengthening;
    private Messenger.Delivery lastReply = () -> {};
    private Reply.@Nullable Fault fault;

    /** Multiply on all shards. The shard closes {@code x}, and {@code reply} gets a product to close. */
    record Multiply(Request.Task task, INDArray x, Consumer<INDArray> reply) implements ShardCommand.Local {}

    private record Tick() implements ShardCommand.Local {}

    private Shard(ActorContext<ShardCommand> context, NodeAttempt node) {
        this.context = context;
        this.node = node;
    }

    static Behavior<ShardCommand> create(NodeAttempt node) {
        return Behaviors.setup(context -> Behaviors.withTimers(timers -> {
            timers.startTimerWithFixedDelay(new Tick(), Backoff.TICK);
            return new Shard(context, node).behavior();
        }));
    }

    @Override
    public void on(ShardCommand command) {
        if (fault != null) {
            if (!(command instanceof ShardCommand.Local)) {
                node.reply(fault);
            }
        } else if (command instanceof ShardCommand.Count count) {
            onPass(count.pass(), count.portion(), loader -> count(loader, count));
        } else if (command instanceof ShardCommand.Load load) {
            onPass(load.pass(), load.portion(), loader -> load(loader, load));
        } else if (command instanceof ShardCommand.Launch given) {
            onLaunch(given);
        } else if (command instanceof ShardCommand.Hail) {
            groups.forEach(group -> group.tell(new Group.Hail()));
        } else if (command instanceof ShardCommand.Account) {
            node.reply(requireNonNull(data).account());
        } else if (exchanges == null) {
            if (!(command instanceof Tick)) {
                early.add(command);
            }
        } else if (command instanceof Tick) {
            exchanges.tick();
        } else if (command instanceof ShardCommand.SliceLacking lacking) {
            exchanges.on(lacking);
        } else {
            Exchanges open = exchanges;
            node.compute(() -> work(command, open));
        }
    }

    private void onPass(int number, ShardCommand.Portion portion, Function<Loader, Reply> work) {
        if (number == pass) {
            lastReply.repeat();
        } else if (number > pass) {
            pass = number;
            // A pass follows a run only on one node, whose group is idle by then.
            stopGroups();
            Optional.ofNullable(exchanges).ifPresent(Exchanges::close);
            exchanges = null;
            Optional.ofNullable(data).ifPresent(ShardData::close);
            ShardData fresh = new ShardData(node);
            data = fresh;
            node.services().natives().awaitBlas();
            try {
                node.compute(() -> lastReply = node.reply(work.apply(new Loader(node, portion, fresh))));
            } catch (BadInputException e) {
                lastReply = node.reply(Reply.Fault.of(node.attempt(), pass, e));
            }
        }
    }

    private Reply count(Loader loader, ShardCommand.Count order) {
        Optional.ofNullable(counted).ifPresent(CountedRows::close);
        counted = new CountedRows(order.portion(), order.budget());
        return loader.count(order, counted);
    }

    private Reply load(Loader loader, ShardCommand.Load order) {
        try (CountedRows kept = counted) {
            counted = null;
            return loader.load(order, kept != null && kept.holds(order.portion()) ? kept : null);
        }
    }

    private void onLaunch(ShardCommand.Launch given) {
        node.reply(new Reply.Launched(given.run(), node.node()));
        if (launch != null && given.run().number() <= launch.run().number()) {
            return;
        }
        launch = given;
        lastReply = () -> {};
        stopGroups();
        ShardData held = requireNonNull(data);
        if (exchanges != null) {
            startGroups();
            return;
        }
        List<ShardCommand.Peer> peers = given.peers();
        for (int other = 0; other < peers.size() && !given.groups().isEmpty(); other++) {
            if (other != node.node() && peers.get(other).endOwner() > 0) {
                otherTopics.put(
                        other,
                        context.spawnAnonymous(
                                Topic.create(Message.class, peers.get(other).topic())));
            }
        }
        Exchanges open = held.isShare() ? new Exchanges(node.node(), peers.size(), this) : new Exchanges(0, 1, this);
        exchanges = open;
        node.compute(() -> held.prepare(given.operand()));
        node.services().natives().awaitAll();
        if (!held.formsMatrix() || !held.isShare()) {
            startGroups();
        } else if (node.node() == 0) {
            node.compute(() -> sumMatrix(held, open));
        }
        early.forEach(this::on);
        early.clear();
    }

    /** The first node gets the sum of the nodes' parts, and passes it on if others have owners too. */
    private void sumMatrix(ShardData held, Exchanges open) {
        Arena arena = held.temporary();
        Tile sum = Triangles.folded(requireNonNull(launch).operand().size(), arena);
        Tile none = sum.rows(0, 0);
        CompletableFuture<?> summed = open.request(Request.Task.SUM_MATRIX, none, sum);
        report(Futures.then(summed, () -> {
                    if (otherTopics.isEmpty()) {
                        compute(Request.Task.SHARE_MATRIX, sum, none);
                        return completedFuture(true);
                    }
                    return open.request(Request.Task.SHARE_MATRIX, sum, none).thenApply(done -> true);
                })
                .thenRun(arena::close));
    }

    private void stopGroups() {
        groups.forEach(context::stop);
        groups.clear();
    }

    private void startGroups() {
        ShardCommand.Launch now = requireNonNull(launch);
        ShardData held = requireNonNull(data);
        Topics topics = new Topics(node, now.peers(), otherTopics);
        held.beginRun(now);
        for (Placement placement : now.groups()) {
            GroupSetup setup = new GroupSetup(
                    held.settings(),
                    now.iteration(),
                    placement,
                    now.operand().size(),
                    now.operand().unit());
            groups.add(context.spawnAnonymous(
                    Group.create(now.run(), setup, topics, held, context.getSelf()), OWN_THREAD));
        }
    }

    private void work(ShardCommand command, Exchanges open) {
        if (command instanceof ShardCommand.Slice slice) {
            open.on(slice);
        } else if (command instanceof Multiply multiply) {
            Tile x = Tile.of(multiply.x());
            INDArray product = Columns.detached(x.rows(), x.columns(), x.single());
            report(open.request(multiply.task(), x, Tile.of(product)).thenRun(() -> {
                multiply.x().close();
                multiply.reply().accept(product);
            }));
        } else if (command instanceof ShardCommand.Lengthen lengthen) {
            if (lengthening) {
                lastReply.repeat();
                return;
            }
            lengthening = true;
            ShardData held = requireNonNull(data);
            INDArray u = Columns.detached(lengthen.vectors());
            LongVectorMaker.Factors factors = new LongVectorMaker.Factors(
                    held.formsMatrix() ? held.operator() : null,
                    (x, out) -> open.request(Request.Task.COMBINE_ROWS, Tile.of(x), Tile.of(out)),
                    (x, out) -> open.request(Request.Task.SCORES, Tile.of(x), Tile.of(out)),
                    held.columns());
            report(new LongVectorMaker(u, lengthen.values(), lengthen.scored(), factors)
                    .make(held.settings().seed(), node.lanes())
                    .thenAccept(found -> {
                        u.close();
                        lastReply = node.reply(new Reply.Lengthened(found), found.pairs());
                    }));
        }
    }

    private void report(CompletableFuture<?> work) {
        work.exceptionally(thrown -> {
            onFault(thrown);
            return null;
        });
    }

    @Override
    public void compute(Request.Task task, Tile in, Tile out) {
        requireNonNull(data).compute(task, in, out);
        if (task == Request.Task.SHARE_MATRIX) {
            startGroups();
        }
    }

    @Override
    public List<Messenger.Delivery> send(List<Integer> to, ShardCommand message) {
        List<ShardCommand.Peer> peers = requireNonNull(launch).peers();
        return node.messenger()
                .sendAll(to.stream().map(number -> peers.get(number).shard()).toList(), message);
    }

    @Override
    public void onFault(Throwable thrown) {
        fault = Reply.Fault.of(node.attempt(), Reply.Fault.NO_PASS, thrown);
        node.reply(fault);
    }

    @Override
    public void onStop() {
        node.lanes().close();
        Optional.ofNullable(counted).ifPresent(CountedRows::close);
        Optional.ofNullable(exchanges).ifPresent(Exchanges::close);
        Optional.ofNullable(data).ifPresent(ShardData::close);
    }
}
