package org.eigenpeel.node;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.locks.ReentrantLock;
import org.apache.pekko.actor.typed.ActorRef;
import org.apache.pekko.actor.typed.Behavior;
import org.apache.pekko.actor.typed.javadsl.ActorContext;
import org.apache.pekko.actor.typed.javadsl.Behaviors;
import org.apache.pekko.actor.typed.pubsub.Topic;
import org.apache.pekko.actor.typed.receptionist.Receptionist;
import org.eigenpeel.formats.Input;
import org.eigenpeel.protocol.Attempt;
import org.eigenpeel.protocol.Capacity;
import org.eigenpeel.protocol.Handler;
import org.eigenpeel.protocol.Message;
import org.eigenpeel.protocol.NodeCores;
import org.eigenpeel.protocol.Reply;
import org.eigenpeel.protocol.ShardCommand;
import org.eigenpeel.protocol.WorkerCommand;
import org.eigenpeel.protocol.wire.Messenger;
import org.eigenpeel.solver.linalg.Cores;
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
    private final NodeServices services;
    private final Cores cores;
    private final Map<String, Hosted> hosted = new HashMap<>();

    /** Runs {@code action} once a job whose coordinator has stopped holds nothing here any more. */
    public record WhenFree(String job, Runnable action) implements WorkerCommand.Local {}

    private record CoordinatorGone(Attempt attempt) implements WorkerCommand.Local {}

    private record ShardGone(String job) implements WorkerCommand.Local {}

    private static final class Hosted {
        final WorkerCommand.Enlist order;
        final ActorRef<ShardCommand> shard;
        final NodeAttempt node;
        final List<Runnable> whenFree = new ArrayList<>();
        boolean ending;
        WorkerCommand.@Nullable Enlist successor;

        Hosted(NodeAttempt node, ActorRef<ShardCommand> shard) {
            order = node.order();
            this.shard = shard;
            this.node = node;
        }
    }

    private Worker(ActorContext<WorkerCommand> context, Resources resources, NodeServices services) {
        this.context = context;
        this.resources = resources;
        this.services = services;
        cores = NodeCores.of(context.getSystem()).open(resources.threads());
    }

    private static String topicOf(ActorContext<?> context) {
        return "eigenpeel-estimates-" + context.getSystem().address();
    }

    /** A cluster node's worker, which registers under {@link WorkerCommand#KEY}. */
    public static Behavior<WorkerCommand> create(Resources resources) {
        return Behaviors.setup(context -> {
            context.getSystem().receptionist().tell(Receptionist.register(WorkerCommand.KEY, context.getSelf()));
            return create(resources, Map.of(), Topic.create(Message.class, topicOf(context)));
        });
    }

    /** A worker that finds a job's input in {@code given}, by the job's id, before it looks for files. */
    public static Behavior<WorkerCommand> create(
            Resources resources, Map<String, Input> given, Behavior<Topic.Command<Message>> topicBehavior) {
        return Behaviors.setup(context -> {
            ActorRef<Topic.Command<Message>> topic = context.spawn(topicBehavior, "topic");
            // Other nodes learn of a topic only while it has a subscriber, and a second late. This one is always there.
            topic.tell(Topic.subscribe(context.spawn(Behaviors.<Message>ignore(), "anchor")));
            NodeServices services = new NodeServices(topic, Natives.hold(), given);
            return new Worker(context, resources, services).behavior();
        });
    }

    @Override
    public void on(WorkerCommand command) {
        if (command instanceof WorkerCommand.Enlist enlist) {
            onEnlist(enlist);
        } else if (command instanceof CoordinatorGone gone) {
            Hosted job = hosted.get(gone.attempt().job());
            if (job != null && job.order.attempt().equals(gone.attempt())) {
                end(job);
            }
        } else if (command instanceof ShardGone gone) {
            Hosted job = requireNonNull(hosted.remove(gone.job()));
            context.unwatch(job.order.coordinator());
            job.whenFree.forEach(Runnable::run);
            if (job.successor != null) {
                onEnlist(job.successor);
            }
        } else if (command instanceof WhenFree request) {
            Hosted job = hosted.get(request.job());
            if (job == null) {
                request.action().run();
            } else {
                job.whenFree.add(request.action());
            }
        }
    }

    private void onEnlist(WorkerCommand.Enlist order) {
        Attempt attempt = order.attempt();
        Hosted job = hosted.get(attempt.job());
        if (job == null) {
            NodeAttempt node = new NodeAttempt(
                    services, order, new Lanes(cores), new Messenger(context.getSystem()), new ReentrantLock());
            job = new Hosted(node, context.spawnAnonymous(Shard.create(node), OWN_THREAD));
            hosted.put(attempt.job(), job);
            context.watchWith(job.shard, new ShardGone(attempt.job()));
            context.watchWith(order.coordinator(), new CoordinatorGone(attempt));
        }
        if (attempt.equals(job.order.attempt()) && !job.ending) {
            job.node.reply(
                    new Reply.Enlisted(attempt, order.node(), job.shard, topicOf(context), Capacity.of(resources)));
        } else if (attempt.number() > job.order.attempt().number()) {
            // The old attempt's memory has to be free before the new one takes the same budget.
            job.successor = order;
            end(job);
        }
    }

    private void end(Hosted job) {
        job.ending = true;
        job.node.lanes().cancel();
        context.stop(job.shard);
    }

    @Override
    public void onFault(Throwable fault) {
        LOG.error("The worker could not follow a command", fault);
    }

    @Override
    public void onStop() {
        services.natives().close();
    }
}
