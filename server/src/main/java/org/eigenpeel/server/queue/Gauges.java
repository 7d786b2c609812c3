package org.eigenpeel.server.queue;

import java.lang.management.ManagementFactory;
import java.util.Collection;
import java.util.List;
import java.util.Optional;
import org.eigenpeel.protocol.http.JobState;
import org.eigenpeel.protocol.http.NodeStatus;

/** Gauges in Prometheus's text format. */
public final class Gauges {
    private Gauges() {}

    static String ofJobs(Collection<QueuedJob> jobs) {
        StringBuilder text = new StringBuilder(head("jobs", "Jobs on record, by state."));
        for (JobState state : JobState.values()) {
            text.append("eigenpeel_jobs{state=\"" + state.label() + "\"} "
                    + jobs.stream()
                            .filter(job -> job.summary().state() == state)
                            .count() + "\n");
        }
        Optional<QueuedJob> running = jobs.stream()
                .filter(job -> job.summary().state() == JobState.RUNNING)
                .findFirst();
        return text
                + gauge(
                        "job_round",
                        "The oldest running job's round.",
                        running.map(job -> job.log.round()).orElse(0))
                + gauge(
                        "job_attempt",
                        "The oldest running job's attempt.",
                        running.map(job -> job.attempt).orElse(0));
    }

    public static String ofNode(
            List<NodeStatus> up, boolean coordinatorAnswers, long freeStoreBytes, boolean storeWritable) {
        return gauge("members_up", "Members that are up.", up.size())
                + gauge(
                        "members_unreachable",
                        "Members that are up and do not answer.",
                        up.stream().filter(node -> !node.reachable()).count())
                + gauge("coordinator_up", "Whether the coordinator answers this node.", coordinatorAnswers ? 1 : 0)
                + gauge("store_free_bytes", "Free space in the store.", freeStoreBytes)
                + gauge("store_writable", "Whether the store takes this node's writes.", storeWritable ? 1 : 0)
                + gauge(
                        "heap_used_bytes",
                        "This node's Java heap in use.",
                        ManagementFactory.getMemoryMXBean().getHeapMemoryUsage().getUsed())
                + gauge(
                        "threads",
                        "This node's Java threads.",
                        ManagementFactory.getThreadMXBean().getThreadCount());
    }

    private static String gauge(String name, String help, long value) {
        return head(name, help) + "eigenpeel_" + name + " " + value + "\n";
    }

    private static String head(String name, String help) {
        return "# HELP eigenpeel_" + name + " " + help + "\n# TYPE eigenpeel_" + name + " gauge\n";
    }
}
