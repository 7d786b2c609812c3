package org.eigenpeel.protocol.wire;

import com.fasterxml.jackson.annotation.JsonAutoDetect;
import com.fasterxml.jackson.annotation.PropertyAccessor;
import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.databind.DeserializationContext;
import com.fasterxml.jackson.databind.JsonDeserializer;
import com.fasterxml.jackson.databind.JsonSerializer;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.SerializationFeature;
import com.fasterxml.jackson.databind.SerializerProvider;
import com.fasterxml.jackson.databind.module.SimpleModule;
import com.fasterxml.jackson.dataformat.cbor.CBORFactory;
import java.io.IOException;
import java.io.InputStream;
import java.io.NotSerializableException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.apache.pekko.actor.typed.ActorRef;
import org.apache.pekko.actor.typed.ActorRefResolver;
import org.apache.pekko.actor.typed.ActorSystem;
import org.eigenpeel.protocol.Message;

/** Records to CBOR and back. */
final class Codec {

    private final ObjectMapper mapper;
    private final Map<String, Class<? extends Message>> types = new ConcurrentHashMap<>();

    @SuppressWarnings({"rawtypes", "unchecked"}) // A reference is written the same whatever its message type.
    Codec(ActorSystem<?> system) {
        SimpleModule module = Numbers.module()
                .addSerializer(ActorRef.class, new JsonSerializer<ActorRef>() {
                    @Override
                    public void serialize(ActorRef ref, JsonGenerator out, SerializerProvider provider)
                            throws IOException {
                        out.writeString(ActorRefResolver.get(system).toSerializationFormat(ref));
                    }
                })
                .addDeserializer(ActorRef.class, new JsonDeserializer<ActorRef>() {
                    @Override
                    public ActorRef deserialize(JsonParser in, DeserializationContext context) throws IOException {
                        return ActorRefResolver.get(system).resolveActorRef(in.getText());
                    }
                });
        mapper = new ObjectMapper(new CBORFactory())
                .registerModule(module)
                .disable(SerializationFeature.FAIL_ON_EMPTY_BEANS)
                .setVisibility(PropertyAccessor.ALL, JsonAutoDetect.Visibility.NONE)
                .setVisibility(PropertyAccessor.FIELD, JsonAutoDetect.Visibility.ANY)
                .setVisibility(PropertyAccessor.CREATOR, JsonAutoDetect.Visibility.ANY);
    }

    void write(Message message, OutputStream out) {
        try {
            mapper.writeValue(out, message);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    Message read(String manifest, InputStream in) throws IOException {
        Class<? extends Message> type = types.get(manifest);
        if (type == null) {
            type = typeOf(manifest);
            types.put(manifest, type);
        }
        return mapper.readValue(in, type);
    }

    // The name comes from the network, so nothing is initialised until it has proved to be one of our messages.
    private static Class<? extends Message> typeOf(String manifest) throws NotSerializableException {
        try {
            Class<?> type = Class.forName(manifest, false, Codec.class.getClassLoader());
            if (manifest.startsWith("org.eigenpeel.") && Message.class.isAssignableFrom(type)) {
                return type.asSubclass(Message.class);
            }
            throw new NotSerializableException(manifest + " is not a message");
        } catch (ClassNotFoundException e) {
            throw new NotSerializableException(manifest + " is not a message of this version");
        }
    }
}
