package org.eigenpeel.node;

import static java.util.concurrent.CompletableFuture.completedFuture;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.concurrent.CompletableFuture;
import org.apache.pekko.actor.Props;
import org.apache.pekko.actor.typed.ActorRef;
import org.apache.pekko.actor.typed.javadsl.ActorContext;
import org.apache.pekko.actor.typed.javadsl.Adapter;
import org.eigenpeel.protocol.GroupCommand;
import org.eigenpeel.protocol.Handler;
import org.eigenpeel.protocol.Run;
import org.eigenpeel.protocol.TopicMessage;
import org.eigenpeel.solver.method.GroupSetup;
import org.eigenpeel.solver.method.OwnerStatus;
import org.eigenpeel.solver.method.OwnerTask;
import org.eigenpeel.solver.method.Owners;

/** A group's {@link Owner} actors. Each starts with its first task. Only the group's own thread uses this. */
final class OwnerActors implements Owners {

    private final ActorContext<GroupCommand> group;
    private final NodeAttempt node;
    // Made once, as that is a quarter of the work of starting an actor.
    private final Props props;
    private final Map<Integer, ActorRef<Owner.Command>> started = new HashMap<>();
    private final SortedMap<Integer, OwnerStatus> answers = new TreeMap<>();
    private CompletableFuture<List<OwnerStatus>> allAnswered = new CompletableFuture<>();
    private int asked;

    OwnerActors(ActorContext<GroupCommand> group, Run run, GroupSetup setup, Topics topics) {
        this.group = group;
        node = topics.node();
        ActorRef<GroupCommand> self = group.getSelf();
        props = Adapter.props(() -> new Owner(run, setup, topics, self).behavior(), Handler.BLAS);
    }

    @Override
    public CompletableFuture<List<OwnerStatus>> run(List<? extends OwnerTask> tasks) {
        asked = tasks.size();
        allAnswered = tasks.isEmpty() ? completedFuture(List.of()) : new CompletableFuture<>();
        tasks.forEach(task -> started.computeIfAbsent(task.owner(), this::spawn).tell(new Owner.Do(task)));
        return allAnswered;
    }

    private ActorRef<Owner.Command> spawn(int owner) {
        return Adapter.toTyped(Adapter.actorOf(group, props, "owner-" + (owner + 1)));
    }

    void onAnswer(Group.Answered answered) {
        answers.put(answered.owner(), answered.status());
        if (answers.size() == asked) {
            List<OwnerStatus> all = List.copyOf(answers.values());
            answers.clear();
            node.compute(() -> allAnswered.complete(all));
        }
    }

    /** Has those of the lacking owners that are here publish again. */
    void repeat(TopicMessage.Lacking lacking) {
        lacking.owners().stream()
                .map(started::get)
                .filter(Objects::nonNull)
                .forEach(owner -> owner.tell(new Owner.Repeat(lacking)));
    }
}
