package org.eigenpeel.protocol.wire;

import java.io.ByteArrayOutputStream;
import java.util.ArrayList;
import java.util.List;
import org.apache.pekko.actor.typed.ActorSystem;
import org.apache.pekko.actor.typed.Extension;
import org.apache.pekko.actor.typed.ExtensionId;
import org.eigenpeel.protocol.Message;
import org.jspecify.annotations.Nullable;

/** An actor system's codec, and its end of large transfers. */
final class Wire implements Extension {

    /** Leaves room for the envelope in Artery's 256 KiB frame. */
    private static final int CHUNK_BYTES = 250_000;

    private static final ExtensionId<Wire> ID = new ExtensionId<>() {
        @Override
        public Wire createExtension(ActorSystem<?> system) {
            return new Wire(system);
        }
    };

    private final ActorSystem<?> system;
    private @Nullable Codec codec;

    private Wire(ActorSystem<?> system) {
        this.system = system;
        if (system.address().hasGlobalScope()) {
            BulkTransfer.openReceiver(system, this);
        }
    }

    static Wire of(ActorSystem<?> system) {
        return ID.apply(system);
    }

    ActorSystem<?> system() {
        return system;
    }

    Encoded encode(Message message) {
        List<byte[]> chunks = new ArrayList<>();
        ByteArrayOutputStream last = new ByteArrayOutputStream() {
            @Override
            public synchronized void write(byte[] bytes, int from, int length) {
                for (int done = 0, part; done < length; done += part) {
                    if (count >= CHUNK_BYTES) {
                        chunks.add(toByteArray());
                        reset();
                    }
                    part = Math.min(length - done, CHUNK_BYTES - count);
                    super.write(bytes, from + done, part);
                }
            }
        };
        codec().write(message, last);
        chunks.add(last.toByteArray());
        return new Encoded(message.getClass().getName(), chunks);
    }

    // Made on first use: a single JVM serializes nothing, and should not pay for starting Jackson.
    synchronized Codec codec() {
        if (codec == null) {
            codec = new Codec(system);
        }
        return codec;
    }
}
