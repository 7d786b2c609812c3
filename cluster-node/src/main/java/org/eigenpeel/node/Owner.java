package org.eigenpeel.node;

import java.util.List;
import org.apache.pekko.actor.typed.ActorRef;
import org.eigenpeel.protocol.GroupCommand;
import org.eigenpeel.protocol.Handler;
import org.eigenpeel.protocol.Run;
import org.eigenpeel.protocol.TopicMessage;
import org.eigenpeel.solver.method.Estimate;
import org.eigenpeel.solver.method.OwnerRoutine;
import org.eigenpeel.solver.method.OwnerTask;

/**
 * Owns one eigenvector. It gets its vector's product deflated by the lower owners' estimates, applies its method's update,
 * decides whether it locks, and publishes its own estimate.
 */
final class Owner implements Handler<Owner.Command> {

    private final Run run;
    private final OwnerRoutine routine;
    private final Topics topics;
    private final ActorRef<GroupCommand> group;
    private final Outbox outbox = new Outbox();

    sealed interface Command {}

    record Do(OwnerTask task) implements Command {}

    record Repeat(TopicMessage.Lacking request) implements Command {}

    Owner(Run run, OwnerRoutine routine, Topics topics, ActorRef<GroupCommand> group) {
        this.run = run;
        this.routine = routine;
        this.topics = topics;
        this.group = group;
    }

    @Override
    public void on(Command command) {
        if (command instanceof Do order) {
            topics.node()
                    .lanes()
                    .cores()
                    .compute(() -> group.tell(
                            new Group.Answered(order.task().owner(), routine.run(order.task(), this::publish))));
        } else if (command instanceof Repeat repeat) {
            int asker = repeat.request().node();
            outbox.again(repeat.request().round(), asker, System.nanoTime())
                    .forEach(piece -> topics.publish(piece, node -> node == asker));
        }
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
