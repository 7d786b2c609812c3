package org.eigenpeel.server.queue;

import static org.eigenpeel.coordinator.job.Demand.WHOLE;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.function.BiConsumer;
import java.util.stream.Stream;
import org.eigenpeel.coordinator.job.Demand;

/**
 * Shares out the nodes' memory. Jobs start in the order of their submission. One may pass an earlier job only with
 * memory that the earlier job will not need, so none is starved; a small job needs no free memory at all.
 */
final class Admission {
    /** So many small jobs fit in the heap that plans leave free. */
    private static final int EXTRA_JOBS = 2;

    private Admission() {}

    /** Calls {@code start} for each of {@code jobs} that can start now; it must record the allocation in the job. */
    static void admit(List<QueuedJob> jobs, ClusterView view, BiConsumer<QueuedJob, Allocation> start) {
        int mayPass = WHOLE;
        for (int i = 0; i < jobs.size(); i++) {
            QueuedJob job = jobs.get(i);
            if (!job.isWaiting()) {
                continue;
            }
            Demand demand = job.demandOn(view);
            if (demand == null) {
                mayPass = 0;
                continue;
            }
            List<WorkerNode> nodes = leastUsed(demand.nodes(), view.reachable(), jobs);
            if (demand.parts() <= mayPass
                    && nodes.stream().allMatch(node -> used(node, jobs) + demand.parts() <= WHOLE)) {
                start.accept(job, new Allocation(nodes, demand.parts(), false));
                mayPass -= demand.parts();
            } else if (demand.small()
                    && allocations(jobs).filter(Allocation::extra).count() < EXTRA_JOBS) {
                start.accept(job, new Allocation(nodes, demand.parts(), true));
            } else {
                int passed = parts(allocations(jobs.subList(i, jobs.size())));
                mayPass = Math.min(mayPass, WHOLE - demand.parts() - passed);
            }
        }
    }

    /** The job was sized for the first {@code count} nodes. Any node with as much memory can stand in for one. */
    private static List<WorkerNode> leastUsed(int count, List<WorkerNode> nodes, List<QueuedJob> jobs) {
        List<WorkerNode> chosen = new ArrayList<>();
        for (WorkerNode sized : nodes.subList(0, count)) {
            chosen.add(nodes.stream()
                    .filter(node -> !chosen.contains(node)
                            && node.capacity().memory() >= sized.capacity().memory())
                    .min(Comparator.comparingInt(node -> used(node, jobs)))
                    .orElseThrow());
        }
        return chosen;
    }

    private static int used(WorkerNode node, List<QueuedJob> jobs) {
        return parts(allocations(jobs).filter(held -> held.nodes().contains(node)));
    }

    private static int parts(Stream<Allocation> allocations) {
        return allocations
                .filter(held -> !held.extra())
                .mapToInt(Allocation::parts)
                .sum();
    }

    private static Stream<Allocation> allocations(List<QueuedJob> jobs) {
        return jobs.stream().map(job -> job.allocation).filter(Objects::nonNull);
    }
}
