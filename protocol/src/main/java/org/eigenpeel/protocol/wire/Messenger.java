package org.eigenpeel.protocol.wire;

import java.io.OutputStream;
import java.util.concurrent.atomic.AtomicLong;
import org.apache.pekko.actor.typed.ActorRef;
import org.apache.pekko.actor.typed.ActorSystem;
import org.apache.pekko.actor.typed.Extension;
import org.apache.pekko.actor.typed.ExtensionId;
import org.apache.pekko.util.ByteString;
import org.apache.pekko.util.ByteStringBuilder;
import org.eigenpeel.protocol.Message;
import org.jspecify.annotations.Nullable;

/**
 * Sends a message of any size. Pekko silently drops one that exceeds a frame, so a large one goes as a stream of chunks
 * instead. Like any message between nodes it may be lost, and it may overtake or fall behind others.
 */
public final class Messenger implements Extension {
    /** Leaves room for the envelope in Artery's 256 KiB frame. */
    static final int CHUNK_BYTES = 240_000;

    private static final ExtensionId<Messenger> ID = new ExtensionId<>() {
        @Override
        public Messenger createExtension(ActorSystem<?> system) {
            return new Messenger(system);
        }
    };

    private final ActorSystem<?> system;
    private final AtomicLong bytesSent = new AtomicLong();
    private @Nullable Codec codec;

    /** A message that is already bytes, and arrives as the message itself. */
    record Encoded(String manifest, ByteString bytes) implements Message {}

    private Messenger(ActorSystem<?> system) {
        this.system = system;
        if (system.address().hasGlobalScope()) {
            BulkTransfer.open(system, this);
        }
    }

    /** The system's messenger. A node can receive large messages only once it has called this. */
    public static Messenger get(ActorSystem<?> system) {
        return ID.apply(system);
    }

    /** Sends {@code message}, which has to be a {@link Message} if the recipient is on another node. */
    public <T> void send(ActorRef<T> to, T message) {
        if (to.path().address().hasLocalScope()) {
            to.tell(message);
            return;
        }
        Encoded encoded = encode((Message) message);
        if (encoded.bytes().size() <= CHUNK_BYTES) {
            to.unsafeUpcast().tell(encoded);
        } else {
            BulkTransfer.ship(system, to.unsafeUpcast(), encoded);
        }
    }

    /** The size of all messages that this node has serialized. */
    public long bytesSent() {
        return bytesSent.get();
    }

    Encoded encode(Message message) {
        ByteStringBuilder builder = ByteString.createBuilder();
        // The builder's own stream would copy a large message again each time that it grows.
        codec().write(message, new OutputStream() {
            @Override
            public void write(int value) {
                builder.putByte((byte) value);
            }

            @Override
            public void write(byte[] bytes, int from, int count) {
                builder.append(ByteString.fromArray(bytes, from, count));
            }
        });
        ByteString bytes = builder.result();
        bytesSent.addAndGet(bytes.size());
        return new Encoded(message.getClass().getName(), bytes);
    }

    // Made on first use: a single JVM serializes nothing, and should not pay for starting Jackson.
    synchronized Codec codec() {
        if (codec == null) {
            codec = new Codec(system);
        }
        return codec;
    }
}
