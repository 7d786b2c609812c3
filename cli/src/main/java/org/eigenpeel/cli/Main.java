package org.eigenpeel.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.PrintWriter;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.eigenpeel.cli.cluster.CancelCommand;
import org.eigenpeel.cli.cluster.CertsCommand;
import org.eigenpeel.cli.cluster.DeleteCommand;
import org.eigenpeel.cli.cluster.JobsCommand;
import org.eigenpeel.cli.cluster.NodeCommand;
import org.eigenpeel.cli.cluster.NodesCommand;
import org.eigenpeel.cli.cluster.StatusCommand;
import picocli.CommandLine;
import picocli.CommandLine.Command;

/** Parses a command line, runs its command, and turns whatever happens into an exit status. */
@Command(
        name = "eigenpeel",
        description = "Principal components of a data set, or top eigenpairs of a symmetric matrix.",
        synopsisSubcommandLabel = "COMMAND",
        footer = {
            "%nExamples:",
            "  eigenpeel demo",
            "  eigenpeel fit iris.csv -k 2 --out model",
            "  eigenpeel fit --help",
            "%nExit status: 0 done, 2 bad options or input, 3 tolerance not reached,",
            "1 anything else."
        })
public final class Main {
    private Main() {}

    /** Each command under its name, in the order of the help. */
    private static Map<String, Class<?>> commands() {
        Map<String, Class<?>> commands = new LinkedHashMap<>();
        commands.put("demo", DemoCommand.class);
        commands.put("fit", FitCommand.class);
        commands.put("transform", TransformCommand.class);
        commands.put("generate", GenerateCommand.class);
        commands.put("submit", SubmitCommand.class);
        commands.put("fetch", FetchCommand.class);
        commands.put("node", NodeCommand.class);
        commands.put("nodes", NodesCommand.class);
        commands.put("jobs", JobsCommand.class);
        commands.put("status", StatusCommand.class);
        commands.put("cancel", CancelCommand.class);
        commands.put("delete", DeleteCommand.class);
        commands.put("certs", CertsCommand.class);
        commands.put("completion", CompletionCommand.class);
        return commands;
    }

    public static void main(String[] arguments) {
        boolean node = arguments.length > 0 && arguments[0].equals("node");
        Logging.configure(node);
        if (!node) {
            SafeExit.install();
        }
        System.setProperty("eigenpeel.command", "true");
        HeadStart.consider(List.of(arguments));
        // Not System.out, which would swallow a failed write.
        PrintWriter out = new PrintWriter(new FileOutputStream(FileDescriptor.out), true, UTF_8);
        PrintWriter err = new PrintWriter(new FileOutputStream(FileDescriptor.err), true, UTF_8);
        int status = run(out, err, arguments);
        HeadStart.discard();
        System.exit(status);
    }

    /** Runs one command line in this JVM and returns its exit status. */
    public static int run(PrintWriter out, PrintWriter err, String... arguments) {
        try {
            CommandLine line = commandLine(arguments.length == 0 ? "" : arguments[0])
                    .setOut(out)
                    .setErr(err);
            if (arguments.length == 0) {
                line.usage(err);
                return ExitStatus.BAD_INPUT;
            }
            int status = line.execute(arguments);
            if (out.checkError()) {
                throw new IOException("the result could not be written to standard output");
            }
            return status;
        } catch (IOException | RuntimeException | OutOfMemoryError | LinkageError fault) {
            return ExitStatus.explain(fault, err);
        } finally {
            err.flush();
        }
    }

    /** The model of one command, or of all when none has that name: building a model takes much of a short run. */
    static CommandLine commandLine(String name) {
        CommandLine line = withHelp(new CommandLine(new Main()));
        Map<String, Class<?>> commands = commands();
        for (Map.Entry<String, Class<?>> command : commands.entrySet()) {
            if (command.getKey().equals(name) || !commands.containsKey(name)) {
                line.addSubcommand(command.getKey(), withHelp(new CommandLine(command.getValue())));
            }
        }
        return line.setExpandAtFiles(false)
                .setParameterExceptionHandler((fault, arguments) -> ExitStatus.explainUsage(fault))
                .setExecutionExceptionHandler((fault, failed, parsed) -> ExitStatus.explain(fault, failed.getErr()));
    }

    private static CommandLine withHelp(CommandLine line) {
        String version = Objects.toString(Main.class.getPackage().getImplementationVersion(), "(unpackaged)");
        if (line.getCommandSpec().findOption("--help") == null) {
            line.getCommandSpec().mixinStandardHelpOptions(true);
        }
        line.getCommandSpec()
                .version("eigenpeel " + version)
                .usageMessage()
                .sortOptions(false)
                .abbreviateSynopsis(true);
        return line;
    }
}
