package org.eigenpeel.node;

import java.util.List;
import java.util.Map;
import java.util.function.IntPredicate;
import org.apache.pekko.actor.typed.ActorRef;
import org.apache.pekko.actor.typed.pubsub.Topic;
import org.eigenpeel.protocol.Message;
import org.eigenpeel.protocol.ShardCommand;
import org.eigenpeel.protocol.TopicMessage;

/**
 * The topics that a node publishes on. Each node has one of its own, so that estimates go only to the nodes whose owners
 * deflate by them.
 *
 * @param others by node, for those that host owners
 */
record Topics(NodeAttempt node, List<ShardCommand.Peer> peers, Map<Integer, ActorRef<Topic.Command<Message>>> others) {

    /** Publishes on the topics of the nodes that {@code to} picks by their number. */
    void publish(TopicMessage message, IntPredicate to) {
        if (to.test(node.node())) {
            node.services().topic().tell(Topic.publish(message));
        }
        if (!others.isEmpty()) {
            List<ActorRef<Topic.Command<Message>>> picked =
                    others.keySet().stream().filter(to::test).map(others::get).toList();
            node.messenger().publish(picked, message);
        }
    }

    boolean hostsAny(int number, List<Integer> owners) {
        return owners.stream()
                .anyMatch(owner -> owner >= peers.get(number).firstOwner()
                        && owner < peers.get(number).endOwner());
    }
}
