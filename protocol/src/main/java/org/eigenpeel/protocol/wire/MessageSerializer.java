package org.eigenpeel.protocol.wire;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.NotSerializableException;
import java.util.List;
import org.apache.pekko.actor.ExtendedActorSystem;
import org.apache.pekko.actor.typed.javadsl.Adapter;
import org.apache.pekko.serialization.SerializerWithStringManifest;
import org.eigenpeel.protocol.Message;

/** Pekko's way in to the codec, for every {@link Message} that fits a frame. */
public final class MessageSerializer extends SerializerWithStringManifest {

    private final ExtendedActorSystem system;

    public MessageSerializer(ExtendedActorSystem system) {
        this.system = system;
    }

    @Override
    public int identifier() {
        return 0x45504C31;
    }

    @Override
    public String manifest(Object message) {
        return message instanceof Encoded encoded
                ? encoded.manifest()
                : message.getClass().getName();
    }

    @Override
    public byte[] toBinary(Object message) {
        List<byte[]> chunks =
                (message instanceof Encoded encoded ? encoded : wire().encode((Message) message)).chunks();
        if (chunks.size() > 1) {
            throw new IllegalArgumentException(
                    "A " + manifest(message) + " exceeds a frame, and has to go by Messenger");
        }
        return chunks.get(0);
    }

    @Override
    public Object fromBinary(byte[] bytes, String manifest) throws NotSerializableException {
        try {
            return wire().codec().read(manifest, new ByteArrayInputStream(bytes));
        } catch (IOException e) {
            // Pekko logs and drops a message on this exception, where any other would break the connection.
            throw new NotSerializableException(e.toString());
        }
    }

    private Wire wire() {
        return Wire.of(Adapter.toTyped(system));
    }
}
