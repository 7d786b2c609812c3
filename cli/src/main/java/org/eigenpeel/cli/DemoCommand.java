package org.eigenpeel.cli;

import org.eigenpeel.Data;
import org.eigenpeel.Model;
import org.eigenpeel.Settings;
import org.eigenpeel.synthetic.Problem;
import org.eigenpeel.synthetic.Spectrum;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
        description = "Solve the paper's power-law problem, and check it against the truth.",
        footer = {"%nExamples:", "  eigenpeel demo", "  eigenpeel demo --method power --rounds 1200 --out model"})
final class DemoCommand extends Subcommand {
    private static final int SIZE = 1000;

    @Option(names = "-k", paramLabel = "N", description = "Components to find. Default: 30.")
    private int components = 30;

    @Mixin
    private final OutputOptions output = new OutputOptions();

    @Mixin
    private final MethodOptions method = new MethodOptions();

    @Mixin
    private final ResourceOptions resources = new ResourceOptions();

    @Override
    public Integer call() {
        Problem problem = new Problem(Spectrum.POWER_LAW, SIZE, 0);
        Settings settings = method.finish(
                Settings.builder().matrix(true).components(components).truth(Data.of(problem.truth(components))));
        output.check();
        err().println("A random symmetric " + SIZE + " x " + SIZE + " matrix whose eigenvalue i is 1/sqrt(i).");
        Model model = HeadStart.fit(resources.resources(), eigenpeel -> {
            try (ProgressDisplay display = new ProgressDisplay(err())) {
                return eigenpeel
                        .start(Data.of(problem.matrix()), settings, display)
                        .await();
            }
        });
        return output.deliver(model, null, out(), err());
    }
}
