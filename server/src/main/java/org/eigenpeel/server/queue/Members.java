package org.eigenpeel.server.queue;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.apache.pekko.actor.Address;
import org.apache.pekko.actor.typed.ActorRef;
import org.apache.pekko.actor.typed.ActorSystem;
import org.apache.pekko.actor.typed.Behavior;
import org.apache.pekko.actor.typed.Props;
import org.apache.pekko.actor.typed.javadsl.Behaviors;
import org.apache.pekko.cluster.ClusterEvent;
import org.apache.pekko.cluster.Member;
import org.apache.pekko.cluster.MemberStatus;
import org.apache.pekko.cluster.typed.Cluster;
import org.apache.pekko.cluster.typed.Subscribe;
import org.eigenpeel.protocol.Capacity;
import org.eigenpeel.protocol.WorkerCommand;
import org.eigenpeel.protocol.http.NodeStatus;
import org.eigenpeel.server.queue.ClusterView.Health;

/** The cluster's membership as this node sees it. */
public final class Members {

    private static final String CAPACITY = "capacity-";

    private final ActorSystem<?> system;
    private final Cluster cluster;
    private final int expectedNodes;
    private final long waitSeconds;
    private volatile boolean anyHasLeft;

    /** A cluster that has just started waits a little for {@code expectedNodes}, unless it has lost a member already. */
    public Members(ActorSystem<?> system, int expectedNodes) {
        this.system = system;
        this.expectedNodes = expectedNodes;
        waitSeconds = system.settings()
                .config()
                .getDuration("eigenpeel.wait-for-seeds")
                .toSeconds();
        cluster = Cluster.get(system);
        Behavior<ClusterEvent.MemberEvent> listener = Behaviors.receiveMessage(event -> {
            if (event instanceof ClusterEvent.MemberJoined || event instanceof ClusterEvent.MemberUp) {
                return Behaviors.same();
            }
            anyHasLeft = true;
            return Behaviors.stopped();
        });
        cluster.subscriptions()
                .tell(Subscribe.create(
                        system.systemActorOf(listener, "departures", Props.empty()), ClusterEvent.MemberEvent.class));
    }

    /** A member's capacity travels as one of its roles, so that every node knows it without asking. */
    public static String role(Capacity capacity) {
        return CAPACITY + capacity.memory() + "-" + capacity.heap() + "-" + capacity.threads();
    }

    private static Capacity capacity(Member member) {
        String role = member.getRoles().stream()
                .filter(name -> name.startsWith(CAPACITY))
                .findAny()
                .orElseThrow();
        String[] words = role.split("-", -1);
        return new Capacity(Long.parseLong(words[1]), Long.parseLong(words[2]), Integer.parseInt(words[3]));
    }

    public boolean selfIsUp() {
        return isUp(cluster.selfMember());
    }

    /** The members that are up, oldest first. */
    public List<NodeStatus> up() {
        ClusterEvent.CurrentClusterState state = cluster.state();
        List<NodeStatus> nodes = new ArrayList<>();
        for (Member member : upByAge(state)) {
            Capacity capacity = capacity(member);
            boolean reachable = !state.getUnreachable().contains(member);
            nodes.add(new NodeStatus(name(member), nodes.isEmpty(), reachable, capacity.memory(), capacity.threads()));
        }
        return nodes;
    }

    ClusterView view(Set<ActorRef<WorkerCommand>> workers) {
        if (!selfIsUp()) {
            return ClusterView.LEAVING;
        }
        ClusterEvent.CurrentClusterState state = cluster.state();
        Set<Member> silent = state.getUnreachable();
        List<Member> up = upByAge(state);
        List<WorkerNode> reachable = new ArrayList<>();
        List<WorkerNode> unreachable = new ArrayList<>();
        boolean growing = up.size() < expectedNodes && !anyHasLeft && system.uptime() < waitSeconds;
        for (Member member : up) {
            Optional<WorkerNode> node = workers.stream()
                    .filter(worker -> home(worker).equals(member.address()))
                    .findAny()
                    .map(worker -> new WorkerNode(name(member), capacity(member), worker));
            node.ifPresent((silent.contains(member) ? unreachable : reachable)::add);
            growing |= node.isEmpty() && !silent.contains(member);
        }
        // No member comes up while another is unreachable.
        for (Member member : state.getMembers()) {
            growing |= silent.isEmpty() && member.status().equals(MemberStatus.joining());
        }
        reachable.sort(Comparator.comparingLong(node -> -node.capacity().memory()));
        return new ClusterView(
                reachable,
                unreachable,
                isMinority(up, silent) ? Health.CUT_OFF : growing ? Health.GROWING : Health.STEADY);
    }

    /** The split brain resolver's rule: of exact halves, the one with the lowest address stays. */
    private static boolean isMinority(List<Member> up, Set<Member> silent) {
        long lost = up.stream().filter(silent::contains).count();
        return 2 * lost > up.size()
                || (2 * lost == up.size()
                        && up.stream()
                                .min(Member.ordering())
                                .map(silent::contains)
                                .orElse(true));
    }

    private Address home(ActorRef<WorkerCommand> worker) {
        Address address = worker.path().address();
        return address.hasLocalScope() ? cluster.selfMember().address() : address;
    }

    private static String name(Member member) {
        return member.address().getHost().orElseThrow() + ":"
                + member.address().getPort().orElseThrow();
    }

    private static List<Member> upByAge(ClusterEvent.CurrentClusterState state) {
        List<Member> members = new ArrayList<>();
        state.getMembers().forEach(members::add);
        return members.stream()
                .filter(Members::isUp)
                .sorted(Member.ageOrdering())
                .toList();
    }

    private static boolean isUp(Member member) {
        return member.status().equals(MemberStatus.up());
    }
}
