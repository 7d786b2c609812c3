package org.eigenpeel.cli.cluster;

import java.util.ArrayList;
import java.util.List;
import org.eigenpeel.client.ClusterClient;
import org.eigenpeel.protocol.http.JobStatus;
import picocli.CommandLine.Command;

/** Lists the jobs. */
@Command(
        name = "jobs",
        description = "List a cluster's newest 500 jobs, oldest first.",
        footer = {"%nExamples:", "  eigenpeel jobs --to http://127.0.0.1:8070 --json"})
public final class JobsCommand extends Query<List<JobStatus.Summary>> {
    @Override
    List<JobStatus.Summary> ask(ClusterClient client) {
        return client.jobs();
    }

    @Override
    List<List<String>> rows(List<JobStatus.Summary> jobs) {
        List<List<String>> rows = new ArrayList<>(List.of(List.of("id", "state", "round", "submitted", "input")));
        jobs.forEach(job -> rows.add(
                List.of(job.id(), job.state().label(), String.valueOf(job.round()), job.submitted(), job.input())));
        return rows;
    }
}
