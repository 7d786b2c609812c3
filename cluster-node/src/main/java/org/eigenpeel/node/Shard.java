package org.eigenpeel.node;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.apache.pekko.actor.typed.ActorRef;
import org.apache.pekko.actor.typed.Behavior;
import org.apache.pekko.actor.typed.javadsl.ActorContext;
import org.apache.pekko.actor.typed.javadsl.Behaviors;
import org.eigenpeel.protocol.GroupCommand;
import org.eigenpeel.protocol.Handler;
import org.eigenpeel.protocol.Reply;
import org.eigenpeel.protocol.Run;
import org.eigenpeel.protocol.ShardCommand;
import org.eigenpeel.solver.BadInputException;
import org.eigenpeel.solver.Operator;
import org.jspecify.annotations.Nullable;

/** Holds a node's rows for one attempt, multiplies by them for other nodes, and is the parent of the node's groups. */
final class Shard implements Handler<ShardCommand> {
    // Requests pile up behind a long pass. Each need not get its own copy of a large answer.
    private static final long REPEAT_NANOS = 1_000_000_000;

    private final ActorContext<ShardCommand> context;
    private final Station station;
    private final long bytesBefore;
    private final List<ActorRef<GroupCommand>> groups = new ArrayList<>();
    private final Map<ActorRef<ShardCommand.Product>, ShardCommand.Product> lastProducts = new HashMap<>();
    private Holding holding;
    private int pass = -1;
    private @Nullable Reply passReply;
    private long repliedAt;
    private @Nullable Run run;
    private Reply.@Nullable Fault fault;

    private Shard(ActorContext<ShardCommand> context, Station station) {
        this.context = context;
        this.station = station;
        bytesBefore = station.host().messenger().bytesSent();
        holding = new Holding(station.lanes());
    }

    static Behavior<ShardCommand> create(Station station) {
        return Behaviors.setup(context -> new Shard(context, station).behavior());
    }

    @Override
    public void on(ShardCommand command) {
        if (fault != null) {
            station.reply(fault);
        } else if (command instanceof ShardCommand.Count count) {
            onPass(count.pass(), count.portion(), loader -> loader.count(count));
        } else if (command instanceof ShardCommand.Load load) {
            onPass(load.pass(), load.portion(), loader -> loader.load(load));
        } else if (command instanceof ShardCommand.Launch launch) {
            onLaunch(launch);
        } else if (command instanceof ShardCommand.Multiply multiply) {
            onMultiply(multiply);
        } else if (command instanceof ShardCommand.Account) {
            long sent = station.host().messenger().bytesSent() - bytesBefore;
            station.reply(new Reply.Accounted(
                    station.attempt(), station.node(), sent, holding.streamSeconds(), holding.droppedFromPipe()));
        }
    }

    private void onPass(int number, ShardCommand.Portion portion, Function<Loader, Reply> work) {
        if (number > pass) {
            pass = number;
            holding.close();
            holding = new Holding(station.lanes());
            try {
                station.host().natives().awaitBlas();
                passReply = work.apply(new Loader(station, portion, holding));
            } catch (BadInputException e) {
                passReply = Reply.Fault.of(station.attempt(), pass, e);
            }
        } else if (number < pass || System.nanoTime() - repliedAt < REPEAT_NANOS) {
            return;
        }
        if (passReply != null) {
            station.reply(passReply);
            repliedAt = System.nanoTime();
        }
    }

    private void onLaunch(ShardCommand.Launch launch) {
        if (run == null || launch.run().stage() > run.stage()) {
            station.host().natives().awaitAll();
            run = launch.run();
            passReply = null;
            groups.forEach(context::stop);
            groups.clear();
            lastProducts.clear();
            Operator operator = holding.operator(launch);
            if (operator != null
                    && !launch.otherShards().isEmpty()
                    && !launch.groups().isEmpty()) {
                operator = new ShardedOperator(operator, launch, station, context);
            }
            for (ShardCommand.Placement placement : launch.groups()) {
                Group.Setup setup = operator == null
                        ? new Group.Setup(
                                launch, placement, holding.settings(), holding.size(), null, holding.batches())
                        : new Group.Setup(
                                launch,
                                placement,
                                holding.settings(),
                                holding.size(),
                                operator.inUnitsOf(launch.unit()),
                                null);
                groups.add(context.spawnAnonymous(Group.create(station, setup), BLAS));
            }
        } else {
            groups.forEach(group -> group.tell(new GroupCommand.Hail()));
        }
        station.reply(new Reply.Launched(run, station.node()));
    }

    private void onMultiply(ShardCommand.Multiply request) {
        ShardCommand.Product product = lastProducts.get(request.replyTo());
        if (!request.run().equals(run) || (product != null && request.ticket() < product.ticket())) {
            return;
        }
        if (product == null || request.ticket() > product.ticket()) {
            product = new ShardCommand.Product(request.ticket(), request.shard(), holding.multiply(request.vectors()));
            lastProducts.put(request.replyTo(), product);
        }
        station.host().messenger().send(request.replyTo(), product);
    }

    @Override
    public void onFault(Throwable thrown) {
        fault = Reply.Fault.of(station.attempt(), Reply.Fault.NO_PASS, thrown);
        station.reply(fault);
    }

    @Override
    public void onStop() {
        station.lanes().close();
        holding.close();
    }
}
