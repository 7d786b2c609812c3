package org.eigenpeel.protocol.wire;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.NotSerializableException;
import org.apache.pekko.actor.ExtendedActorSystem;
import org.apache.pekko.actor.typed.javadsl.Adapter;
import org.apache.pekko.serialization.SerializerWithStringManifest;
import org.eigenpeel.protocol.Message;

/** Pekko's way in to the codec, for every {@link Message}. */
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
        return message instanceof Messenger.Encoded encoded
                ? encoded.manifest()
                : message.getClass().getName();
    }

    @Override
    public byte[] toBinary(Object message) {
        return (message instanceof Messenger.Encoded encoded
                        ? encoded
                        : messenger().encode((Message) message))
                .bytes()
                .toArrayUnsafe();
    }

    @Override
    public Object fromBinary(byte[] bytes, String manifest) throws NotSerializableException {
        try {
            return messenger().codec().read(manifest, new ByteArrayInputStream(bytes));
        } catch (IOException e) {
            // Pekko logs and drops a message on this exception, where any other would break the connection.
            throw new NotSerializableException(e.toString());
        }
    }

    private Messenger messenger() {
        return Messenger.get(Adapter.toTyped(system));
    }
}
