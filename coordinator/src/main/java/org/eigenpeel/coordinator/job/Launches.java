package org.eigenpeel.coordinator.job;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.eigenpeel.protocol.Reply;
import org.eigenpeel.protocol.Run;
import org.eigenpeel.protocol.ShardCommand;
import org.eigenpeel.solver.rounds.OwnerRange;
import org.eigenpeel.solver.rounds.RunSetup;

/** Which groups of a run each node hosts, and the command that starts them. */
record Launches(PlannedAttempt planned, RunSetup setup, List<double[]> starts, double[] savedValues) {

    IntStream groupsOn(int node) {
        int count = setup.groups().size();
        int hosts = Math.min(planned.plan().nodes(), count);
        return IntStream.range(0, count).filter(group -> (long) group * hosts / count == node);
    }

    ShardCommand.Launch commandFor(int node, Run run, ShardCommand.Operand operand) {
        List<ShardCommand.Peer> peers = new ArrayList<>();
        for (Reply.Enlisted peer : planned.nodes()) {
            List<OwnerRange> ranges =
                    groupsOn(peer.node()).mapToObj(setup.groups()::get).toList();
            int end = ranges.isEmpty() ? 0 : ranges.get(ranges.size() - 1).end();
            peers.add(new ShardCommand.Peer(
                    peer.shard(),
                    peer.topic(),
                    ranges.isEmpty() ? 0 : ranges.get(0).first(),
                    end == setup.iteration().components() ? Integer.MAX_VALUE : end));
        }
        List<double[]> truth = planned.plan().route().isShortSide()
                ? List.of()
                : planned.starts().truth();
        return new ShardCommand.Launch(
                run,
                operand,
                setup.iteration(),
                groupsOn(node)
                        .mapToObj(group -> setup.placement(group, starts, truth, savedValues))
                        .toList(),
                peers);
    }
}
