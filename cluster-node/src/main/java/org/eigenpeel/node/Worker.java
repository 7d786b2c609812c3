package org.eigenpeel.node;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.pekko.actor.typed.ActorRef;
import org.apache.pekko.actor.typed.Behavior;
import org.apache.pekko.actor.typed.javadsl.ActorContext;
import org.apache.pekko.actor.typed.javadsl.Behaviors;
import org.apache.pekko.actor.typed.pubsub.Topic;
import org.apache.pekko.actor.typed.receptionist.Receptionist;
import org.eigenpeel.formats.Input;
import org.eigenpeel.protocol.Attempt;
import org.eigenpeel.protocol.Bulletin;
import org.eigenpeel.protocol.Capacity;
import org.eigenpeel.protocol.Handler;
import org.eigenpeel.protocol.Reply;
import org.eigenpeel.protocol.ShardCommand;
import org.eigenpeel.protocol.WorkerCommand;
import org.eigenpeel.protocol.wire.Messenger;
import org.eigenpeel.solver.linalg.Lanes;
import org.eigenpeel.solver.linalg.Natives;
import org.eigenpeel.solver.settings.Resources;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** A node's one long-lived actor. It hosts the topic, and keeps a shard for each job for as long as its coordinator lives. */
public final class Worker implements Handler<WorkerCommand> {
    private static final Logger LOG = LoggerFactory.getLogger(Worker.class);

    private final ActorContext<WorkerCommand> context;
    private final Resources resources;
    private final Host host;
    private final Map<String, Posting> postings = new HashMap<>();

    /** Runs {@code action} once a job whose coordinator has stopped holds nothing here any more. */
    public record WhenFree(String job, Runnable action) implements WorkerCommand.Local {}

    private record CoordinatorGone(Attempt attempt) implements WorkerCommand.Local {}

    private record ShardGone(String job) implements WorkerCommand.Local {}

    private static final class Posting {
        final WorkerCommand.Enlist order;
        final ActorRef<ShardCommand> shard;
        final Lanes lanes;
        final List<Runnable> whenFree = new ArrayList<>();
        boolean ending;
        WorkerCommand.@Nullable Enlist successor;

        Posting(WorkerCommand.Enlist order, ActorRef<ShardCommand> shard, Lanes lanes) {
            this.order = order;
            this.shard = shard;
            this.lanes = lanes;
        }
    }

    private Worker(ActorContext<WorkerCommand> context, Resources resources, Host host) {
        this.context = context;
        this.resources = resources;
        this.host = host;
    }

    /** A cluster node's worker, which registers under {@link WorkerCommand#KEY}. */
    public static Behavior<WorkerCommand> create(Resources resources) {
        return Behaviors.setup(context -> {
            context.getSystem().receptionist().tell(Receptionist.register(WorkerCommand.KEY, context.getSelf()));
            return create(resources, Map.of(), Topic.create(Bulletin.class, Bulletin.TOPIC));
        });
    }

    /** A worker that finds a job's input in {@code given}, by the job's id, before it looks for files. */
    public static Behavior<WorkerCommand> create(
            Resources resources, Map<String, Input> given, Behavior<Topic.Command<Bulletin>> topicBehavior) {
        return Behaviors.setup(context -> {
            ActorRef<Topic.Command<Bulletin>> topic = context.spawn(topicBehavior, "topic");
            // Other nodes learn of a topic only while it has a subscriber, and a second late. This one is always there.
            topic.tell(Topic.subscribe(context.spawn(Behaviors.<Bulletin>ignore(), "anchor")));
            Host host = new Host(topic, Messenger.get(context.getSystem()), Natives.hold(), given);
            return new Worker(context, resources, host).behavior();
        });
    }

    @Override
    public void on(WorkerCommand command) {
        if (command instanceof WorkerCommand.Enlist enlist) {
            onEnlist(enlist);
        } else if (command instanceof CoordinatorGone gone) {
            Posting posting = postings.get(gone.attempt().job());
            if (posting != null && posting.order.attempt().equals(gone.attempt())) {
                end(posting);
            }
        } else if (command instanceof ShardGone gone) {
            Posting posting = requireNonNull(postings.remove(gone.job()));
            context.unwatch(posting.order.coordinator());
            posting.whenFree.forEach(Runnable::run);
            if (posting.successor != null) {
                onEnlist(posting.successor);
            }
        } else if (command instanceof WhenFree request) {
            Posting posting = postings.get(request.job());
            if (posting == null) {
                request.action().run();
            } else {
                posting.whenFree.add(request.action());
            }
        }
    }

    private void onEnlist(WorkerCommand.Enlist order) {
        Attempt attempt = order.attempt();
        Posting posting = postings.get(attempt.job());
        if (posting == null) {
            Lanes lanes = new Lanes(resources.threads());
            Station station = new Station(host, order, lanes);
            posting = new Posting(order, context.spawnAnonymous(Shard.create(station), BLOCKING), lanes);
            postings.put(attempt.job(), posting);
            context.watchWith(posting.shard, new ShardGone(attempt.job()));
            context.watchWith(order.coordinator(), new CoordinatorGone(attempt));
        }
        if (attempt.equals(posting.order.attempt()) && !posting.ending) {
            host.messenger()
                    .send(
                            order.coordinator(),
                            new Reply.Enlisted(attempt, order.node(), posting.shard, Capacity.of(resources)));
        } else if (attempt.number() > posting.order.attempt().number()) {
            // The old attempt's memory has to be free before the new one takes the same budget.
            posting.successor = order;
            end(posting);
        }
    }

    private void end(Posting posting) {
        posting.ending = true;
        posting.lanes.cancel();
        context.stop(posting.shard);
    }

    @Override
    public void onFault(Throwable fault) {
        LOG.error("The worker could not follow a command", fault);
    }

    @Override
    public void onStop() {
        host.natives().close();
    }
}
