package org.eigenpeel.protocol.wire;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.concurrent.CompletionStage;
import org.apache.pekko.actor.typed.ActorRef;
import org.apache.pekko.actor.typed.ActorSystem;
import org.apache.pekko.actor.typed.Behavior;
import org.apache.pekko.actor.typed.Props;
import org.apache.pekko.actor.typed.javadsl.Adapter;
import org.apache.pekko.actor.typed.javadsl.Behaviors;
import org.apache.pekko.stream.SourceRef;
import org.apache.pekko.stream.StreamRefResolver;
import org.apache.pekko.stream.javadsl.Sink;
import org.apache.pekko.stream.javadsl.Source;
import org.apache.pekko.stream.javadsl.StreamRefs;
import org.apache.pekko.util.ByteString;
import org.eigenpeel.protocol.Message;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import scala.jdk.javaapi.CollectionConverters;

/** Moves a large message as a back-pressured stream to a depot on the recipient's node, which delivers it whole. */
final class BulkTransfer {
    private static final Logger LOG = LoggerFactory.getLogger(BulkTransfer.class);
    private static final String DEPOT = "eigenpeel-depot";

    /** Tells a depot where to fetch a message, and who it is for. */
    record Waybill(ActorRef<Object> to, String manifest, String chunks) implements Message {}

    private BulkTransfer() {}

    static void open(ActorSystem<?> system, Messenger messenger) {
        Behavior<Waybill> depot = Behaviors.receiveMessage(waybill -> {
            fetch(system, messenger, waybill);
            return Behaviors.same();
        });
        system.systemActorOf(depot, DEPOT, Props.empty());
    }

    static void ship(ActorSystem<?> system, ActorRef<Object> to, Messenger.Encoded message) {
        SourceRef<ByteString> chunks = Source.fromIterator(
                        () -> CollectionConverters.asJava(message.bytes().grouped(Messenger.CHUNK_BYTES)))
                .runWith(StreamRefs.sourceRef(), system);
        Waybill waybill = new Waybill(
                to, message.manifest(), StreamRefResolver.get(system).toSerializationFormat(chunks));
        Adapter.toClassic(system)
                .actorSelection(to.path().root().child("system").child(DEPOT))
                .tell(waybill, org.apache.pekko.actor.ActorRef.noSender());
    }

    private static void fetch(ActorSystem<?> system, Messenger messenger, Waybill waybill) {
        SourceRef<ByteString> chunks = StreamRefResolver.get(system).resolveSourceRef(waybill.chunks());
        CompletionStage<ByteString> whole =
                chunks.getSource().runWith(Sink.fold(ByteString.emptyByteString(), ByteString::concat), system);
        whole.thenAccept(bytes -> deliver(messenger, waybill, bytes)).exceptionally(failure -> {
            LOG.warn("Lost a large {}, which will be asked for again: {}", waybill.manifest(), failure.toString());
            return null;
        });
    }

    private static void deliver(Messenger messenger, Waybill waybill, ByteString bytes) {
        try {
            waybill.to().tell(messenger.codec().read(waybill.manifest(), bytes.asInputStream()));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
