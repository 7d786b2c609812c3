package org.eigenpeel.protocol.wire;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.typesafe.config.Config;
import com.typesafe.config.ConfigFactory;
import java.time.Duration;
import java.util.Arrays;
import java.util.Random;
import org.apache.pekko.actor.testkit.typed.javadsl.ActorTestKit;
import org.apache.pekko.actor.testkit.typed.javadsl.TestProbe;
import org.apache.pekko.actor.typed.ActorRef;
import org.apache.pekko.actor.typed.ActorRefResolver;
import org.eigenpeel.protocol.ShardCommand;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

/** Two actor systems that talk over loopback. */
class MessengerTest {
    private static final Duration PATIENCE = Duration.ofSeconds(60);
    private static final Config CONFIG = ConfigFactory.parseString("""
            pekko.actor.provider = remote
            pekko.remote.artery.canonical { hostname = "127.0.0.1", port = 0 }
            pekko.remote.warn-about-direct-use = off
            pekko.remote.use-unsafe-remote-features-outside-cluster = on
            pekko.log-dead-letters = off
            pekko.loglevel = ERROR
            """).withFallback(ConfigFactory.defaultReference());

    private final ActorTestKit here = ActorTestKit.create("here", CONFIG);
    private final ActorTestKit there = ActorTestKit.create("there", CONFIG);
    private final Messenger messenger = new Messenger(here.system());
    private final TestProbe<ShardCommand> probe = there.createTestProbe();
    private final ActorRef<ShardCommand> remote = ActorRefResolver.get(here.system())
            .resolveActorRef(ActorRefResolver.get(there.system()).toSerializationFormat(probe.ref()));

    @AfterEach
    void stop() {
        ActorTestKit.shutdown(here.system(), PATIENCE);
        ActorTestKit.shutdown(there.system(), PATIENCE);
    }

    private static ShardCommand.Lengthen of(int numbers) {
        return new ShardCommand.Lengthen(
                new double[0][], new Random(numbers).doubles(numbers).toArray(), new int[0]);
    }

    private void assertArrives(ShardCommand.Lengthen message) {
        double[] values =
                probe.expectMessageClass(ShardCommand.Lengthen.class, PATIENCE).values();
        assertThat(Arrays.mismatch(values, message.values())).isEqualTo(-1);
    }

    @Test
    void messagesOfAnySizeArriveAndAreCounted() {
        Wire.of(there.system());
        for (int numbers : new int[] {1, 31_000, 31_245, 31_250, 33_000, 1_000_000}) {
            long before = messenger.bytesSent();
            messenger.send(remote, of(numbers));
            assertArrives(of(numbers));
            assertThat(messenger.bytesSent() - before).isBetween(8L * numbers, 8L * numbers + 1000);
        }

        TestProbe<ShardCommand> near = here.createTestProbe();
        ShardCommand message = of(50_000);
        long before = messenger.bytesSent();
        messenger.send(near.ref(), message).repeat();
        assertThat(near.receiveMessage(PATIENCE)).isSameAs(message);
        assertThat(messenger.bytesSent()).isEqualTo(before);
    }

    /** The other node has no receiver for chunks at first, so none of them is picked up. */
    @Test
    void lostChunksAreSentAgainButNotWhileTheyMayBeOnTheirWay() {
        ShardCommand.Lengthen large = of(200_000);
        Messenger.Delivery delivery = messenger.send(remote, large);
        long once = messenger.bytesSent();
        delivery.repeat();
        assertThat(messenger.bytesSent()).isEqualTo(once);

        // Once this has come, so has the offer that went before it.
        messenger.send(remote, of(1));
        assertArrives(of(1));
        Wire.of(there.system());
        long before = messenger.bytesSent();
        await().atMost(PATIENCE).until(() -> {
            delivery.repeat();
            return messenger.bytesSent() == before + once;
        });
        assertArrives(large);
    }
}
