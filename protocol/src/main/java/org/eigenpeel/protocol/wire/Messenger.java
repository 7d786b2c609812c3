package org.eigenpeel.protocol.wire;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;
import org.apache.pekko.actor.typed.ActorRef;
import org.apache.pekko.actor.typed.ActorSystem;
import org.apache.pekko.actor.typed.pubsub.Topic;
import org.eigenpeel.protocol.Message;

/**
 * Sends one attempt's messages from one node, and counts their bytes. Pekko silently drops a message that exceeds a frame,
 * so a large one goes as a stream of chunks instead. Like any message between nodes it may be lost, and it may overtake or
 * fall behind others.
 */
public final class Messenger {

    private final Wire wire;
    private final AtomicLong bytesSent = new AtomicLong();

    /** A message that has been sent. */
    public interface Delivery {

        /** Sends it again, unless it cannot have been lost or is still on its way. */
        void repeat();
    }

    /** A node can receive large messages only once it has made a messenger. */
    public Messenger(ActorSystem<?> system) {
        wire = Wire.of(system);
    }

    public static boolean isHere(ActorRef<?> actor) {
        return actor.path().address().hasLocalScope();
    }

    /** Sends {@code message}, which has to be a {@link Message} if the recipient is on another node. It is then copied at once. */
    public <T> Delivery send(ActorRef<T> to, T message) {
        return sendAll(List.of(to), message).get(0);
    }

    /** Sends one message to several actors. It is encoded once. */
    public <T> List<Delivery> sendAll(List<ActorRef<T>> recipients, T message) {
        Encoded encoded = null;
        List<Delivery> deliveries = new ArrayList<>();
        for (ActorRef<T> to : recipients) {
            if (isHere(to)) {
                to.tell(message);
                deliveries.add(() -> {});
            } else {
                encoded = encoded == null ? wire.encode((Message) message) : encoded;
                deliveries.add(deliver(to.unsafeUpcast(), encoded));
            }
        }
        return deliveries;
    }

    private Delivery deliver(ActorRef<Object> to, Encoded encoded) {
        Runnable count = () -> bytesSent.addAndGet(encoded.size());
        Delivery delivery = encoded.chunks().size() > 1
                ? new BulkTransfer(wire.system(), to, encoded, count)
                : () -> {
                    count.run();
                    to.tell(encoded);
                };
        delivery.repeat();
        return delivery;
    }

    /** Publishes a message that fits a frame on other nodes' topics. It is encoded once. */
    public void publish(List<ActorRef<Topic.Command<Message>>> topics, Message message) {
        if (!topics.isEmpty()) {
            Encoded encoded = wire.encode(message);
            bytesSent.addAndGet(encoded.size() * topics.size());
            topics.forEach(topic -> topic.tell(Topic.publish(encoded)));
        }
    }

    public long bytesSent() {
        return bytesSent.get();
    }
}
