package org.eigenpeel.cli.cluster;

import java.util.ArrayList;
import java.util.List;
import org.eigenpeel.client.ClusterClient;
import org.eigenpeel.protocol.http.NodeStatus;
import picocli.CommandLine.Command;

/** Lists the members that are up. */
@Command(
        name = "nodes",
        description = "List a cluster's nodes.",
        footer = {"%nExamples:", "  eigenpeel nodes --to http://127.0.0.1:8070"})
public final class NodesCommand extends Query<List<NodeStatus>> {
    @Override
    List<NodeStatus> ask(ClusterClient client) {
        return client.nodes();
    }

    @Override
    List<List<String>> rows(List<NodeStatus> nodes) {
        List<List<String>> rows = new ArrayList<>(List.of(List.of("node", "state", "role")));
        nodes.forEach(node -> rows.add(List.of(
                node.address(),
                node.reachable() ? "up" : "unreachable",
                node.coordinator() ? "worker, coordinator" : "worker")));
        return rows;
    }
}
