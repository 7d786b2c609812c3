package org.eigenpeel.cli;

import static java.util.Objects.requireNonNull;

import java.io.PrintWriter;
import java.io.Writer;
import java.nio.file.Path;
import java.util.List;
import org.eigenpeel.Data;
import org.eigenpeel.Eigenpeel;
import org.eigenpeel.Fit;
import org.eigenpeel.Listener;
import org.eigenpeel.Model;
import org.eigenpeel.Settings;
import org.eigenpeel.cli.cluster.ClusterOptions;
import org.eigenpeel.solver.settings.Resources;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** What the Python package asks for. The options are those of the command line, and all fits share one engine. */
@Command
final class PipeCommands {
    private final Listener listener;
    private Resources resources = new ResourceOptions().resources();
    private Eigenpeel local = Eigenpeel.local(resources.memory(), resources.threads());
    private volatile @Nullable Fit running;

    @Spec
    private @Nullable CommandSpec spec;

    PipeCommands(Listener listener) {
        this.listener = listener;
    }

    /** Prints a line for each option: its command, its name, and whether it takes no value, one, or a list. */
    @Command
    void options() {
        requireNonNull(spec).subcommands().forEach((command, line) -> {
            for (OptionSpec option : line.getCommandSpec().options()) {
                String kind = option.arity().max() == 0 ? "flag" : option.isMultiValue() ? "list" : "value";
                for (String name : option.names()) {
                    out().println(command + " " + name + " " + kind);
                }
            }
        });
    }

    @Command
    void fit(
            @Option(names = "--result", required = true) Path result,
            @Option(names = "--explain") boolean explain,
            @Mixin JobOptions job,
            @Mixin ResourceOptions wanted) {
        job.checkOutputs(true);
        if (explain) {
            engine(wanted.resources()).explain(job.data(), job.settings()).forEach(out()::println);
        } else {
            run(engine(wanted.resources()), job, true, wanted.threads(), result);
        }
    }

    @Command
    void submit(
            @Option(names = "--result", required = true) Path result,
            @Mixin JobOptions job,
            @Mixin ResourceOptions here,
            @Mixin ClusterOptions cluster) {
        boolean rowsAreHere = requireNonNull(spec).commandLine().getParseResult().originalArgs().stream()
                .noneMatch(word -> word.matches("(--[a-z-]+=)?data:.*"));
        job.checkOutputs(rowsAreHere);
        try (Eigenpeel remote = Eigenpeel.cluster(cluster.urls(), cluster.token(), cluster.caCertificate())) {
            run(remote, job, rowsAreHere, here.threads(), result);
        }
    }

    @Command
    void transform(
            @Option(names = "--model", required = true) Path folder,
            @Option(names = "--result", required = true) Path result,
            @Option(names = "--whiten") boolean whiten,
            @Option(names = "--inverse") boolean inverse,
            @Mixin ThreadsOption threads,
            @Mixin InputOptions reading,
            @Parameters(arity = "1..*") List<String> inputs) {
        Model model = Model.load(folder);
        (inverse ? model.fromScores(whiten) : model.toScores(whiten))
                .threads(threads.count())
                .write(reading.data(inputs), result, listener);
    }

    /** Checks a model folder and writes it again, with a new report that plots the inputs' scores if there are any. */
    @Command
    void copy(
            @Option(names = "--model", required = true) Path folder,
            @Option(names = "--result", required = true) Path result,
            @Mixin InputOptions reading,
            @Parameters(arity = "0..*") @Nullable List<String> inputs) {
        if (inputs == null) {
            Model.load(folder).save(result);
        } else {
            Model.load(folder).save(result, reading.data(inputs));
        }
    }

    private void run(Eigenpeel eigenpeel, JobOptions job, boolean rowsAreHere, int threads, Path result) {
        Data data = job.data();
        Settings settings = job.settings();
        Model model;
        try {
            Fit fit = eigenpeel.start(data, settings, listener);
            running = fit;
            model = fit.await();
        } finally {
            running = null;
        }
        model.save(result);
        if (job.wantsResult()) {
            PrintWriter nowhere = new PrintWriter(Writer.nullWriter());
            job.deliver(model, rowsAreHere, threads, nowhere, nowhere);
        }
    }

    private synchronized Eigenpeel engine(Resources wanted) {
        if (!wanted.equals(resources)) {
            Eigenpeel next = Eigenpeel.local(wanted.memory(), wanted.threads());
            local.close();
            local = next;
            resources = wanted;
        }
        return local;
    }

    private PrintWriter out() {
        return requireNonNull(spec).commandLine().getOut();
    }

    /** Cancels the running fit, on a cluster too. */
    synchronized void close() {
        Given.pass(running, Fit::cancel);
        local.close();
    }
}
