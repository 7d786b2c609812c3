package org.eigenpeel.cli;

import org.eigenpeel.Data;
import org.eigenpeel.Eigenpeel;
import org.eigenpeel.Fit;
import org.eigenpeel.Model;
import org.eigenpeel.Settings;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
        description = "Find the top components of a data set, in this JVM.",
        footer = {
            "%nExamples:",
            "  eigenpeel fit iris.csv -k 2 --label species --out model",
            "  eigenpeel fit survey.xlsx --scale --missing mean --scores scores.csv",
            "  eigenpeel fit parts/ --variance 0.95 --memory 2g --json",
            "  eigenpeel fit graph.mtx --matrix --which magnitude -k 4",
            "  eigenpeel generate --rows 100000 | eigenpeel fit - --batch 1000"
        })
final class FitCommand extends Subcommand {
    @Mixin
    private final JobOptions job = new JobOptions();

    @Mixin
    private final ResourceOptions resources = new ResourceOptions();

    @Option(names = "--explain", description = "Print the plan and its estimates, and run nothing.")
    private boolean explain;

    @Override
    public Integer call() {
        Data data = job.data();
        Settings settings = job.settings();
        job.checkOutputs(true);
        if (explain) {
            try (Eigenpeel eigenpeel = HeadStart.take(resources.resources())) {
                eigenpeel.explain(data, settings).forEach(out()::println);
                return ExitStatus.DONE;
            }
        }
        Model model = HeadStart.fit(resources.resources(), eigenpeel -> fit(eigenpeel, data, settings));
        return job.deliver(model, true, resources.threads(), out(), err());
    }

    private Model fit(Eigenpeel eigenpeel, Data data, Settings settings) {
        try (ProgressDisplay display = new ProgressDisplay(err())) {
            Fit fit = eigenpeel.start(data, settings, display);
            if (!job.streams()) {
                return fit.await();
            }
            try (StreamEnd unused = new StreamEnd(fit, display)) {
                return fit.await();
            }
        }
    }
}
