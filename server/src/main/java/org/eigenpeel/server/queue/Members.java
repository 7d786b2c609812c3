package org.eigenpeel.server.queue;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.apache.pekko.actor.Address;
import org.apache.pekko.actor.typed.ActorRef;
import org.apache.pekko.actor.typed.ActorSystem;
import org.apache.pekko.cluster.ClusterEvent;
import org.apache.pekko.cluster.Member;
import org.apache.pekko.cluster.MemberStatus;
import org.apache.pekko.cluster.typed.Cluster;
import org.eigenpeel.protocol.WorkerCommand;
import org.eigenpeel.protocol.http.NodeStatus;
import org.eigenpeel.server.queue.ClusterView.Health;

/** The cluster's membership as this node sees it. */
public final class Members {
    /** Nodes that are started together are up within this time; a resumed job should have them all. */
    private static final long START_UP_SECONDS = 30;

    private final ActorSystem<?> system;
    private final Cluster cluster;

    public Members(ActorSystem<?> system) {
        this.system = system;
        cluster = Cluster.get(system);
    }

    public boolean selfIsUp() {
        return isUp(cluster.selfMember());
    }

    /** The members that are up, oldest first. */
    public List<NodeStatus> up() {
        ClusterEvent.CurrentClusterState state = cluster.state();
        List<NodeStatus> nodes = new ArrayList<>();
        for (Member member : byAge(state)) {
            if (isUp(member)) {
                Address address = member.address();
                nodes.add(new NodeStatus(
                        address.getHost().orElseThrow() + ":"
                                + address.getPort().orElseThrow(),
                        nodes.isEmpty(),
                        !state.getUnreachable().contains(member)));
            }
        }
        return nodes;
    }

    ClusterView<ActorRef<WorkerCommand>> view(Set<ActorRef<WorkerCommand>> registered, int expectedNodes) {
        ClusterEvent.CurrentClusterState state = cluster.state();
        List<ActorRef<WorkerCommand>> workers = new ArrayList<>();
        boolean growing = false;
        int silent = 0;
        int up = 0;
        for (Member member : byAge(state)) {
            if (isUp(member)) {
                Optional<ActorRef<WorkerCommand>> worker = registered.stream()
                        .filter(ref -> home(ref).equals(member.address()))
                        .findAny();
                worker.ifPresent(workers::add);
                growing |= worker.isEmpty();
                silent += state.getUnreachable().contains(member) ? 1 : 0;
                up++;
            } else {
                growing |= member.status().equals(MemberStatus.joining());
            }
        }
        if (!selfIsUp() || 2 * silent >= up) {
            return new ClusterView<>(workers, Health.OUT);
        }
        if (silent > 0) {
            return new ClusterView<>(workers, Health.SUSPECT);
        }
        growing |= up < expectedNodes && system.uptime() < START_UP_SECONDS;
        return new ClusterView<>(workers, growing ? Health.GROWING : Health.STEADY);
    }

    private Address home(ActorRef<WorkerCommand> worker) {
        Address address = worker.path().address();
        return address.hasLocalScope() ? cluster.selfMember().address() : address;
    }

    private static List<Member> byAge(ClusterEvent.CurrentClusterState state) {
        List<Member> members = new ArrayList<>();
        state.getMembers().forEach(members::add);
        members.sort(Member.ageOrdering());
        return members;
    }

    private static boolean isUp(Member member) {
        return member.status().equals(MemberStatus.up());
    }
}
