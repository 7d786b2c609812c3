package org.eigenpeel.cli;

import org.eigenpeel.Eigenpeel;
import org.eigenpeel.Model;
import org.eigenpeel.cli.cluster.ClusterOptions;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

@Command(
        description = "Get a cluster job's model, waiting for it if need be.",
        footer = {
            "%nExamples:",
            "  eigenpeel fetch ID --to http://127.0.0.1:8070 --out model",
            "  eigenpeel fetch ID --to http://127.0.0.1:8070 --json"
        })
final class FetchCommand extends Subcommand {
    @Parameters(paramLabel = "ID", description = "The id that submit printed.")
    private String id = "";

    @Mixin
    private final ClusterOptions cluster = new ClusterOptions();

    @Mixin
    private final OutputOptions output = new OutputOptions();

    @Override
    public Integer call() {
        output.check();
        Model model;
        try (Eigenpeel eigenpeel = Eigenpeel.cluster(cluster.urls(), cluster.token(), cluster.caCertificate());
                ProgressDisplay display = new ProgressDisplay(err())) {
            model = eigenpeel.attach(id, display).await();
        }
        return output.deliver(model, null, out(), err());
    }
}
