package org.eigenpeel.cli;

import static java.util.Objects.requireNonNull;

import java.util.stream.Stream;
import org.eigenpeel.Data;
import org.eigenpeel.Eigenpeel;
import org.eigenpeel.Fit;
import org.eigenpeel.Model;
import org.eigenpeel.Settings;
import org.eigenpeel.cli.cluster.ClusterOptions;
import org.eigenpeel.solver.BadInputException;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParseResult;
import picocli.CommandLine.Spec;

@Command(
        description = {
            "Run fit on a cluster.",
            "A local file is uploaded; data:PATH names one under the nodes' --data-root. This holds for INPUT, --labels, --weights and --column-weights."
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

    @Spec
    private @Nullable CommandSpec command;

    @Override
    public Integer call() {
        Data data = job.data();
        Settings settings = job.settings();
        if (detach && job.wantsResult()) {
            throw new BadInputException(
                    "--detach does not wait for the result, so it cannot use --out, --scores or --json; get the model later with fetch");
        }
        ParseResult given = requireNonNull(command).commandLine().getParseResult();
        boolean rowsAreHere = Stream.concat(
                        job.inputs().stream(),
                        Stream.of("--labels", "--weights", "--column-weights")
                                .map(option -> String.valueOf(given.<Object>matchedOptionValue(option, ""))))
                .noneMatch(name -> name.startsWith("data:"));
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
        return job.deliver(model, rowsAreHere, resources.threads(), out(), err());
    }
}
