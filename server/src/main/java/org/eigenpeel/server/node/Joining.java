package org.eigenpeel.server.node;

import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.stream.Stream;
import org.apache.pekko.actor.Address;
import org.apache.pekko.actor.AddressFromURIString;
import org.apache.pekko.actor.typed.ActorSystem;
import org.apache.pekko.actor.typed.DispatcherSelector;
import org.apache.pekko.cluster.MemberStatus;
import org.apache.pekko.cluster.typed.Cluster;
import org.apache.pekko.cluster.typed.JoinSeedNodes;
import org.eigenpeel.server.store.Presence;
import org.eigenpeel.server.store.Store;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Picks whom a node joins. Left to itself, a first seed that restarts founds a second cluster whenever the others are slow
 * to answer, cut off or not listed. So it may found one only while the store shows no member of another.
 */
final class Joining implements Runnable {
    private static final Logger LOG = LoggerFactory.getLogger(Joining.class);

    private final Cluster cluster;
    private final Presence presence;
    private final String self;
    private final List<String> seeds;
    private List<String> tried = List.of();

    private Joining(Cluster cluster, Presence presence, String self, List<String> seeds) {
        this.cluster = cluster;
        this.presence = presence;
        this.self = self;
        this.seeds = seeds;
    }

    static void start(ActorSystem<?> system, Network network, Store store) {
        system.scheduler()
                .scheduleWithFixedDelay(
                        Duration.ZERO,
                        Duration.ofSeconds(1),
                        new Joining(
                                Cluster.get(system), new Presence(store), network.address(), network.seedAddresses()),
                        system.dispatchers().lookup(DispatcherSelector.blocking()));
    }

    /** Pekko lets a node found a cluster only if it comes first in the list. */
    static List<String> contacts(String self, List<String> seeds, List<String> members) {
        if (members.stream().allMatch(self::equals)) {
            return seeds;
        }
        return Stream.concat(seeds.stream(), members.stream())
                .distinct()
                .filter(node -> !node.equals(self))
                .toList();
    }

    @Override
    public void run() {
        try {
            // Until it has joined, a node counts itself as removed.
            if (!cluster.selfMember().status().equals(MemberStatus.removed())) {
                presence.mark(self);
            } else if (!cluster.isTerminated()) {
                join(contacts(self, seeds, presence.members()));
            }

        } catch (IOException e) {
            LOG.debug("Members are not on record", e); // The store's probe reports such a fault, once.
        }
    }

    private void join(List<String> contacts) {
        if (!contacts.equals(tried)) {
            tried = contacts;
            LOG.info("Joining by way of {}", String.join(", ", contacts));
            List<Address> addresses = contacts.stream()
                    .map(node -> AddressFromURIString.parse("pekko://" + Network.SYSTEM + "@" + node))
                    .toList();
            cluster.manager().tell(new JoinSeedNodes(addresses));
        }
    }
}
