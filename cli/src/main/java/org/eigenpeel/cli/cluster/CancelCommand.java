package org.eigenpeel.cli.cluster;

import org.eigenpeel.client.ClusterClient;
import org.eigenpeel.protocol.http.JobStatus;
import picocli.CommandLine.Command;

/** Cancels one job. */
@Command(
        name = "cancel",
        description = "Cancel a cluster's job, unless it is over, and show its status.",
        footer = {"%nExamples:", "  eigenpeel cancel 3f9c1a7b52e6d480 --to http://127.0.0.1:8070"})
public final class CancelCommand extends JobQuery {
    @Override
    JobStatus ask(ClusterClient client) {
        return client.cancel(id);
    }
}
