package org.eigenpeel.node;

import static java.util.Objects.requireNonNull;

import java.util.List;
import org.apache.pekko.actor.typed.ActorRef;
import org.apache.pekko.actor.typed.Behavior;
import org.apache.pekko.actor.typed.pubsub.Topic;
import org.eigenpeel.protocol.Backoff;
import org.eigenpeel.protocol.Bulletin;
import org.eigenpeel.protocol.GroupCommand;
import org.eigenpeel.protocol.Handler;
import org.eigenpeel.protocol.OwnerCommand;
import org.eigenpeel.solver.linalg.Vectors;
import org.eigenpeel.solver.method.Deflation;
import org.eigenpeel.solver.method.Estimate;
import org.eigenpeel.solver.method.GroupRoutine;
import org.eigenpeel.solver.method.Orders;
import org.eigenpeel.solver.method.OwnerRoutine;
import org.eigenpeel.solver.method.Pair;
import org.eigenpeel.solver.result.Metrics;
import org.eigenpeel.solver.settings.Method;
import org.eigenpeel.solver.settings.Schedule;
import org.jspecify.annotations.Nullable;

/**
 * Owns one eigenvector. It takes the lower owners' estimates from the topic, deflates by them, applies its method's
 * update, and publishes its own estimate there.
 */
final class Owner implements Handler<OwnerCommand> {
    private final Group.Setup setup;
    private final int place;
    private final int index;
    private final Deflation deflation;
    private final ActorRef<Topic.Command<Bulletin>> topic;
    private final ActorRef<GroupCommand> group;
    private final Inbox inbox;
    private final Outbox outbox = new Outbox();
    private final Backoff backoff = new Backoff();
    private @Nullable OwnerRoutine routine;
    private @Nullable Orders waiting;
    private OwnerRoutine.@Nullable Turn turn;

    record Begin(Orders orders) implements OwnerCommand.Local {}

    /** The group's answer to a hand-in; {@code last} ends the round. */
    record Multiplied(@Nullable Pair pair, @Nullable List<Estimate> remeasured, boolean last)
            implements OwnerCommand.Local {}

    record Tick() implements OwnerCommand.Local {}

    private Owner(
            Group.Setup setup,
            int place,
            Deflation deflation,
            ActorRef<Topic.Command<Bulletin>> topic,
            ActorRef<GroupCommand> group) {
        this.setup = setup;
        this.place = place;
        this.deflation = deflation;
        this.topic = topic;
        this.group = group;
        index = setup.placement().first() + place;
        inbox = new Inbox(index);
    }

    static Behavior<OwnerCommand> create(
            Group.Setup setup,
            int place,
            Deflation deflation,
            ActorRef<Topic.Command<Bulletin>> topic,
            ActorRef<GroupCommand> group) {
        return new Owner(setup, place, deflation, topic, group).behavior();
    }

    @Override
    public void on(OwnerCommand command) {
        if (command instanceof Bulletin bulletin && !bulletin.run().equals(setup.run())) {
            return;
        }
        if (command instanceof Bulletin.Piece piece) {
            if (inbox.add(piece)) {
                startIfReady();
            }
        } else if (command instanceof Begin begin) {
            waiting = begin.orders();
            backoff.reset();
            startIfReady();
        } else if (command instanceof Multiplied multiplied) {
            onMultiplied(multiplied);
        } else if (command instanceof Tick && waiting != null && backoff.tick()) {
            int round = waiting.round() - 1;
            topic.tell(Topic.publish(new Bulletin.Lacking(setup.run(), round, inbox.lacking(round))));
        } else if (command instanceof Bulletin.Lacking lacking
                && lacking.owners().contains(index)) {
            publish(outbox.again(lacking.round(), System.nanoTime()));
        }
    }

    private void startIfReady() {
        if (waiting == null) {
            return;
        }
        List<Estimate> lower;
        if (waiting.opening()) {
            lower = List.of();
        } else if (setup.settings().schedule() == Schedule.ASYNC) {
            lower = inbox.newest();
        } else {
            lower = inbox.of(waiting.round() - 1);
        }
        if (lower != null) {
            turn = new OwnerRoutine.Turn(waiting, waiting.moves(index), lower);
            waiting = null;
            handIn(turn);
        }
    }

    private void handIn(OwnerRoutine.Turn now) {
        group.tell(new Group.HandedIn(place, new GroupRoutine.HandIn(routine().handIn(now), now.lower())));
    }

    private void onMultiplied(Multiplied answer) {
        OwnerRoutine.Turn now = requireNonNull(turn);
        if (answer.pair() != null) {
            List<Estimate> lower = answer.remeasured() == null
                    ? now.lower()
                    : answer.remeasured().subList(0, now.lower().size());
            routine().take(answer.pair(), new OwnerRoutine.Turn(now.orders(), now.moves(), lower));
        }
        if (!answer.last()) {
            handIn(now);
            return;
        }
        Pair pair = routine().pair();
        // On a stream Σv would be out of date by the next batch, and the group measures it afresh.
        boolean withProduct = setup.settings().method() == Method.EIGENGAME_ALPHA
                && setup.settings().batch() == null;
        List<Bulletin.Piece> pieces =
                Bulletin.piecesOf(setup.run(), index, now.orders().round(), pair, withProduct);
        outbox.keep(pieces, System.nanoTime());
        publish(pieces);
        List<double[]> truth = setup.placement().truth();
        Double error = place < truth.size() ? Metrics.squaredError(truth.get(place), pair.x()) : null;
        group.tell(new Group.Finished(place, pair, routine().standing(), error));
    }

    private void publish(List<Bulletin.Piece> pieces) {
        pieces.forEach(piece -> topic.tell(Topic.publish(piece)));
    }

    private OwnerRoutine routine() {
        if (routine == null) {
            List<double[]> starts = setup.placement().starts();
            double[] start = place < starts.size()
                    ? starts.get(place)
                    : Vectors.random(setup.settings().seed(), index, setup.size());
            routine = OwnerRoutine.of(setup.settings(), setup.launch().unit(), start, deflation);
        }
        return routine;
    }

    @Override
    public void onFault(Throwable fault) {
        group.tell(new Group.OwnerFailed(fault));
    }
}
