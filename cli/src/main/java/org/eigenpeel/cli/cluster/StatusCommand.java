package org.eigenpeel.cli.cluster;

import org.eigenpeel.client.ClusterClient;
import org.eigenpeel.protocol.http.JobStatus;
import picocli.CommandLine.Command;

/** Shows one job. */
@Command(
        name = "status",
        description = "Show how far a cluster's job is.",
        footer = {"%nExamples:", "  eigenpeel status 3f9c1a7b52e6d480 --to http://127.0.0.1:8070"})
public final class StatusCommand extends JobQuery {
    @Override
    JobStatus ask(ClusterClient client) {
        return client.status(id);
    }
}
