package org.eigenpeel.protocol.wire;

import static java.util.concurrent.CompletableFuture.completedFuture;

import java.io.IOException;
import java.io.InputStream;
import java.io.SequenceInputStream;
import java.io.UncheckedIOException;
import java.time.Duration;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import org.apache.pekko.Done;
import org.apache.pekko.actor.typed.ActorRef;
import org.apache.pekko.actor.typed.ActorSystem;
import org.apache.pekko.actor.typed.Behavior;
import org.apache.pekko.actor.typed.Props;
import org.apache.pekko.actor.typed.javadsl.Adapter;
import org.apache.pekko.actor.typed.javadsl.Behaviors;
import org.apache.pekko.japi.Pair;
import org.apache.pekko.stream.SourceRef;
import org.apache.pekko.stream.StreamRefAttributes;
import org.apache.pekko.stream.StreamRefResolver;
import org.apache.pekko.stream.javadsl.Keep;
import org.apache.pekko.stream.javadsl.Sink;
import org.apache.pekko.stream.javadsl.Source;
import org.apache.pekko.stream.javadsl.StreamRefs;
import org.apache.pekko.util.ByteString;
import org.eigenpeel.protocol.Message;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import scala.jdk.javaapi.DurationConverters;

/** Moves a large message as a back-pressured stream to a receiver on the recipient's node, which delivers it whole. */
final class BulkTransfer implements Messenger.Delivery {

    private static final Logger LOG = LoggerFactory.getLogger(BulkTransfer.class);
    private static final String RECEIVER = "eigenpeel-bulk";
    private static final Duration PICK_UP = Duration.ofSeconds(10);

    private final ActorSystem<?> system;
    private final ActorRef<Object> to;
    private final Encoded message;
    private final Runnable count;
    private CompletableFuture<Long> worthRepeatingAt = completedFuture(System.nanoTime());
    // A stream that was sent to its end has nearly always arrived, and its recipient is busy with it.
    private long quietNanos = Duration.ofSeconds(15).toNanos();

    /** Tells a receiver where to fetch a message, and who it is for. */
    record Offer(ActorRef<Object> to, String manifest, String chunks) implements Message {}

    /** {@code count} runs each time that the message is sent. */
    BulkTransfer(ActorSystem<?> system, ActorRef<Object> to, Encoded message, Runnable count) {
        this.system = system;
        this.to = to;
        this.message = message;
        this.count = count;
    }

    @Override
    public void repeat() {
        if (!worthRepeatingAt.isDone() || System.nanoTime() - worthRepeatingAt.join() < 0) {
            return;
        }
        count.run();
        quietNanos *= 2;
        long quiet = quietNanos;
        Pair<CompletionStage<Done>, SourceRef<ByteString>> stream = Source.from(message.chunks())
                .map(ByteString::fromArrayUnsafe)
                .watchTermination(Keep.right())
                .toMat(
                        StreamRefs.<ByteString>sourceRef()
                                .withAttributes(
                                        StreamRefAttributes.subscriptionTimeout(DurationConverters.toScala(PICK_UP))),
                        Keep.both())
                .run(system);
        worthRepeatingAt = stream.first()
                .toCompletableFuture()
                .handle((done, failure) -> System.nanoTime() + (failure == null ? quiet : 0));
        Offer offer =
                new Offer(to, message.manifest(), StreamRefResolver.get(system).toSerializationFormat(stream.second()));
        Adapter.toClassic(system)
                .actorSelection(to.path().root().child("system").child(RECEIVER))
                .tell(offer, org.apache.pekko.actor.ActorRef.noSender());
    }

    static void openReceiver(ActorSystem<?> system, Wire wire) {
        Behavior<Offer> receiver = Behaviors.receiveMessage(offer -> {
            SourceRef<ByteString> chunks = StreamRefResolver.get(system).resolveSourceRef(offer.chunks());
            chunks.getSource()
                    .runWith(Sink.seq(), system)
                    .thenAccept(all -> deliver(wire, offer, all))
                    .exceptionally(failure -> {
                        LOG.warn(
                                "Lost a large {}, which will be asked for again: {}",
                                offer.manifest(),
                                failure.toString());
                        return null;
                    });
            return Behaviors.same();
        });
        system.systemActorOf(receiver, RECEIVER, Props.empty());
    }

    private static void deliver(Wire wire, Offer offer, List<ByteString> chunks) {
        try (InputStream in = new SequenceInputStream(Collections.enumeration(
                chunks.stream().map(ByteString::asInputStream).toList()))) {
            offer.to().tell(wire.codec().read(offer.manifest(), in));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
