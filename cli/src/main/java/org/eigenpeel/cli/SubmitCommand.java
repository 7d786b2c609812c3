package org.eigenpeel.cli;

import org.eigenpeel.Data;
import org.eigenpeel.Eigenpeel;
import org.eigenpeel.Fit;
import org.eigenpeel.Model;
import org.eigenpeel.Settings;
import org.eigenpeel.cli.cluster.ClusterOptions;
import org.eigenpeel.solver.BadInputException;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
        description = {
            "Run fit on a cluster.",
            "A local INPUT is uploaded; data:PATH names one under the nodes' --data-root."
        },
        footer = {
            "%nExamples:",
            "  eigenpeel submit iris.csv -k 2 --to http://127.0.0.1:8070 --out model",
            "  eigenpeel submit data:images/ -k 30 --to http://127.0.0.1:8070 --detach"
        })
final class SubmitCommand extends Subcommand {
    @Mixin
    private final ClusterOptions cluster = new ClusterOptions();

    @Option(names = "--detach", description = "Print only the job's id, and do not wait.")
    private boolean detach;

    @Mixin
    private final JobOptions job = new JobOptions();

    @Mixin
    private final ResourceOptions resources = new ResourceOptions();

    @Override
    public Integer call() {
        Data data = job.data();
        Settings settings = job.settings();
        if (detach && job.wantsResult()) {
            throw new BadInputException(
                    "--detach does not wait for the result, so it cannot use --out, --scores or --json; get the model later with fetch");
        }
        boolean rowsAreHere = job.inputs().stream().noneMatch(name -> name.startsWith("data:"));
        job.checkOutputs(rowsAreHere);
        if (resources.given()) {
            err().println("--memory and --threads do not reach the cluster: each node has its own.");
        }
        Model model;
        try (Eigenpeel eigenpeel = Eigenpeel.cluster(cluster.urls(), cluster.token(), cluster.caCertificate());
                ProgressDisplay display = new ProgressDisplay(err())) {
            Fit fit = eigenpeel.start(data, settings, display);
            if (detach) {
                out().println(fit.id());
                return ExitStatus.DONE;
            }
            display.notice("Submitted job " + fit.id() + ". It goes on if this command ends: see fetch and cancel.");
            model = fit.await();
        }
        return job.deliver(model, rowsAreHere, out(), err());
    }
}
