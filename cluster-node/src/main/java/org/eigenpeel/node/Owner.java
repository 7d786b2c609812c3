package org.eigenpeel.node;

import java.util.List;
import org.apache.pekko.actor.typed.ActorRef;
import org.eigenpeel.protocol.GroupCommand;
import org.eigenpeel.protocol.Handler;
import org.eigenpeel.protocol.Run;
import org.eigenpeel.protocol.TopicMessage;
import org.eigenpeel.solver.method.Estimate;
import org.eigenpeel.solver.method.GroupSetup;
import org.eigenpeel.solver.method.OwnerRoutine;
import org.eigenpeel.solver.method.OwnerTask;
import org.jspecify.annotations.Nullable;

/**
 * Owns one eigenvector. It gets its vector's product deflated by the lower owners' estimates, applies its method's update,
 * decides whether it locks, and publishes its own estimate.
 */
final class Owner implements Handler<Owner.Command> {

    private final Run run;
    private final GroupSetup setup;
    private final Topics topics;
    private final ActorRef<GroupCommand> group;
    private final Outbox outbox = new Outbox();
    private @Nullable OwnerRoutine routine;

    sealed interface Command {}

    record Do(OwnerTask task) implements Command {}

    record Repeat(TopicMessage.Lacking request) implements Command {}

    /** Its first task tells it which eigenvector is its own. */
    Owner(Run run, GroupSetup setup, Topics topics, ActorRef<GroupCommand> group) {
        this.run = run;
        this.setup = setup;
        this.topics = topics;
        this.group = group;
    }

    @Override
    public void on(Command command) {
        if (command instanceof Do order) {
            topics.node().lanes().cores().compute(() -> carryOut(order.task()));
        } else if (command instanceof Repeat repeat) {
            int asker = repeat.request().node();
            outbox.again(repeat.request().round(), asker, System.nanoTime())
                    .forEach(piece -> topics.publish(piece, node -> node == asker));
        }
    }

    private void carryOut(OwnerTask task) {
        if (routine == null) {
            routine = new OwnerRoutine(setup, task.owner());
        }
        group.tell(new Group.Answered(task.owner(), routine.run(task, this::publish)));
    }

    /** Higher owners are on this node and on later ones. */
    private void publish(Estimate estimate) {
        List<TopicMessage.Piece> pieces = TopicMessage.piecesOf(run, estimate);
        outbox.keep(pieces, System.nanoTime());
        pieces.forEach(
                piece -> topics.publish(piece, node -> node >= topics.node().node()));
    }

    @Override
    public void onFault(Throwable fault) {
        group.tell(new Group.Failed(fault));
    }
}
