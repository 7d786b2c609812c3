package org.eigenpeel.cli.cluster;

import org.eigenpeel.client.ClusterClient;
import org.eigenpeel.protocol.http.JobStatus;
import picocli.CommandLine.Command;

/** Deletes one job. */
@Command(
        name = "delete",
        description = "Delete a cluster's ended job with its result, and show its last status.",
        footer = {"%nExamples:", "  eigenpeel delete 3f9c1a7b52e6d480 --to http://127.0.0.1:8070"})
public final class DeleteCommand extends JobQuery {
    @Override
    JobStatus ask(ClusterClient client) {
        return client.delete(id);
    }
}
