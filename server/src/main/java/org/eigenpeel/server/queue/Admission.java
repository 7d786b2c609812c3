package org.eigenpeel.server.queue;

import static org.eigenpeel.coordinator.job.Demand.WHOLE;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import org.eigenpeel.coordinator.job.Demand;

/**
 * Shares out the nodes' memory. Jobs start in the order of their submission. One may pass an earlier job only with
 * memory that the earlier job will not need, so none is starved; a small job needs no free memory at all.
 */
final class Admission {
    /** This many small jobs fit in the heap that plans leave free. */
    private static final int EXTRA_JOBS = 2;

    private final List<WorkerNode> nodes;
    private final Map<WorkerNode, Integer> usedParts = new HashMap<>();
    private int extraJobs;

    private Admission(List<WorkerNode> nodes) {
        this.nodes = nodes;
    }

    /** Calls {@code start} for each of the unfinished {@code jobs} that can start now. */
    static void admit(List<QueuedJob> jobs, ClusterView view, BiConsumer<QueuedJob, Allocation> start) {
        Admission memory = new Admission(view.reachable());
        int heldByLaterJobs = 0;
        for (QueuedJob job : jobs) {
            if (job.allocation != null) {
                memory.book(job.allocation);
                heldByLaterJobs += job.allocation.reservedParts();
            }
        }
        int mayPass = WHOLE;
        for (QueuedJob job : jobs) {
            heldByLaterJobs -= job.allocation == null ? 0 : job.allocation.reservedParts();
            if (!job.isWaiting()) {
                continue;
            }
            Demand demand = job.demandOn(view);
            if (demand == null) {
                mayPass = 0;
                continue;
            }
            boolean fits = demand.parts() <= mayPass && memory.hasRoom(demand);
            if (fits || (demand.small() && memory.extraJobs < EXTRA_JOBS)) {
                Allocation allocation = new Allocation(memory.leastUsed(demand.nodes()), demand.parts(), !fits);
                memory.book(allocation);
                mayPass -= allocation.reservedParts();
                start.accept(job, allocation);
            } else {
                mayPass = Math.min(mayPass, WHOLE - demand.parts() - heldByLaterJobs);
            }
        }
    }

    private void book(Allocation allocation) {
        extraJobs += allocation.extra() ? 1 : 0;
        allocation.nodes().forEach(node -> usedParts.merge(node, allocation.reservedParts(), Integer::sum));
    }

    private boolean hasRoom(Demand demand) {
        return leastUsed(demand.nodes()).stream().allMatch(node -> used(node) + demand.parts() <= WHOLE);
    }

    /** The job was sized for the first {@code count} nodes. Any node with as much memory can stand in for one. */
    private List<WorkerNode> leastUsed(int count) {
        List<WorkerNode> others = new ArrayList<>(nodes);
        others.sort(Comparator.comparingInt(this::used));
        List<WorkerNode> chosen = new ArrayList<>();
        for (WorkerNode sized : nodes.subList(0, count)) {
            int at = 0;
            while (others.get(at).capacity().memory() < sized.capacity().memory()) {
                at++;
            }
            chosen.add(others.remove(at));
        }
        return chosen;
    }

    private int used(WorkerNode node) {
        return usedParts.getOrDefault(node, 0);
    }
}
